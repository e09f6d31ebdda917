package batsnet.internal.udp;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class LinuxHostTest {
  private static final long FIRST = 0x8123456789ABCDEFL;
  private static final long SECOND = 0x0FEDCBA987654321L;

  @Test
  @EnabledOnOs(OS.LINUX)
  void anAnnouncementLastsUntilTheNextOrTheSourcesEnd() {
    try (var sink = new LinuxHost(new SocketSettings(null, null, List.of(), null, null))) {
      try (var source = new LinuxHost(new SocketSettings(null, null, List.of(), null, null))) {
        source.announce(FIRST);
        assertThat(List.of(FIRST, ~FIRST, SECOND))
            .filteredOn(sink::isAnnounced)
            .containsExactly(FIRST, ~FIRST);
        source.announce(SECOND);
        assertThat(List.of(FIRST, SECOND)).filteredOn(sink::isAnnounced).containsExactly(SECOND);
      }
      assertThat(sink.isAnnounced(SECOND)).isFalse();
    }
  }

  @Test
  void onlyAnAddressOfThisHostIsUnicastToIt() {
    List<InetSocketAddress> to =
        List.of(
            new InetSocketAddress("127.0.1.1", 1),
            new InetSocketAddress("255.255.255.255", 2),
            new InetSocketAddress("239.77.0.1", 3),
            InetSocketAddress.createUnresolved("base", 4));
    try (var host = new LinuxHost(new SocketSettings(null, null, to, null, null))) {
      assertThat(List.of(1, 2, 3, 4, 5)).filteredOn(host::unicastsToOwnPort).containsExactly(1);
    }
  }
}
