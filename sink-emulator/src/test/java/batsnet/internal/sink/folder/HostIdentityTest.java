package batsnet.internal.sink.folder;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HostIdentityTest {
  private static final String BOOT_ID = "proc/sys/kernel/random/boot_id";

  @TempDir Path root;

  @BeforeEach
  void boot() throws IOException {
    write(BOOT_ID, "first");
    write("proc/sys/kernel/hostname", "raspberrypi");
  }

  @Test
  void itOutlastsARebootAndANewAdapterButIsNotSharedByAClone() throws IOException {
    plug("eth0", 2, "b8:27:eb:00:00:01", 0);
    String identity = HostIdentity.read(root);

    write(BOOT_ID, "second");
    plug("wlan1", 10, "00:c0:ca:00:00:07", 0);
    assertThat(HostIdentity.read(root)).isEqualTo(identity);

    plug("eth0", 2, "b8:27:eb:00:00:02", 0);
    assertThat(HostIdentity.read(root)).isNotEqualTo(identity);
  }

  @Test
  void withoutAPermanentAddressItIsTheBoots() throws IOException {
    assertThat(HostIdentity.read(root)).isEqualTo("first");
    plug("can0", 2, "", 0);
    plug("wlan0", 3, "02:11:22:33:44:55", 3);
    assertThat(HostIdentity.read(root)).isEqualTo("first");
  }

  private void plug(String name, int index, String address, int assignType) throws IOException {
    String folder = "sys/class/net/" + name;
    write(folder + "/device", "");
    write(folder + "/ifindex", index);
    write(folder + "/address", address);
    write(folder + "/addr_assign_type", assignType);
  }

  private void write(String name, Object line) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.writeString(root.resolve(name), line + "\n");
  }
}
