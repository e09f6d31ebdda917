package batsnet.internal.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.cli.LauncherTest;
import batsnet.internal.cli.Run;
import batsnet.internal.text.KeyFile;
import batsnet.internal.wire.EndpointKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class KeygenCommandTest {
  @TempDir Path dir;

  private static Run keygen(Path folder) {
    return Run.batsnet("keygen", folder.toString());
  }

  @Test
  void writesAMatchingPairThatOnlyTheOwnerCanRead() throws IOException {
    Path endpoint = dir.resolve("new/keys/endpoint.key");
    Path relay = dir.resolve("new/keys/relay.key");
    assertThat(keygen(endpoint.getParent()).result()).contains("endpoint.key", "relay.key");
    assertThat(KeyFile.read(relay).secret())
        .isEqualTo(EndpointKey.of(KeyFile.read(endpoint).secret()).relaySecret());
    assertThat(Files.getPosixFilePermissions(endpoint))
        .isEqualTo(Files.getPosixFilePermissions(relay))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void everyPairIsNew() {
    keygen(dir.resolve("a"));
    keygen(dir.resolve("b"));
    assertThat(KeyFile.read(dir.resolve("a/endpoint.key")).secret())
        .isNotEqualTo(KeyFile.read(dir.resolve("b/endpoint.key")).secret());
  }

  @Test
  void writesNeitherKeyIfOneExists() throws IOException {
    Path relay = Files.writeString(dir.resolve("relay.key"), "old");
    assertThat(keygen(dir).refusal()).contains("relay.key already exists");
    assertThat(relay).hasContent("old");
    assertThat(dir.resolve("endpoint.key")).doesNotExist();
    assertThat(keygen(relay).refusal()).endsWith("not a folder");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aFolderNameOutsideAsciiWorksInTheCLocale() throws Exception {
    String script =
        """
        name=$(printf 'cl\\303\\251s')
        LC_ALL=C "$0/bin/java" -cp "$1" batsnet.internal.cli.Main keygen "$name/a b" >/dev/null
        ls "$name/a b"
        """;
    String[] command = {
      "sh", "-c", script, System.getProperty("java.home"), System.getProperty("java.class.path")
    };
    Run run = LauncherTest.finish(new ProcessBuilder(command).directory(dir.toFile()).start());
    assertThat(run.result()).isEqualTo("endpoint.key\nrelay.key\n");
  }
}
