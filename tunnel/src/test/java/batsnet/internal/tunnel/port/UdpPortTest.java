package batsnet.internal.tunnel.port;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.BadInputException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No datagram here leaves loopback. */
class UdpPortTest {
  @ParameterizedTest
  @CsvSource({
    "192.0.2.7, 192.0.2.7, true",
    "192.0.2.7, 192.0.2.8, false",
    "192.0.2.127, 192.0.2.8, true",
    "192.0.2.127, 192.0.2.200, false",
    "192.0.2.127, 2001:db8::1, false",
    "192.0.2.255, 192.0.2.8, false",
    "255.255.255.255, 192.0.2.8, true",
    "255.255.255.255, 203.0.113.1, false",
    "198.51.100.1, 198.51.100.0, false",
    "233.252.0.1, 203.0.113.1, true",
    "127.0.0.1, 127.0.0.2, true",
    "2001:db8::1, 192.0.2.8, false"
  })
  void onlyAHostThatCanHaveGotADatagramMayAnswer(InetAddress to, InetAddress from, boolean may)
      throws Exception {
    var subnets =
        List.of(
            new Repliers.Subnet(InetAddress.getByName("192.0.2.1"), 25),
            new Repliers.Subnet(InetAddress.getByName("198.51.100.0"), 31));

    assertThat(new Repliers(to, subnets).includes(from)).isEqualTo(may);
  }

  @Test
  @Timeout(60)
  void aDatagramAgesInTheSocketWhileTheReaderIsHeldUp() throws Exception {
    var anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    var waitsNs = new LinkedBlockingQueue<Long>();
    var thawed = new CompletableFuture<Void>();
    ListeningPort port = new ListeningPort("", anyPort, null);
    try (DatagramSocket program = new DatagramSocket(anyPort)) {
      port.start(
          datagrams -> {
            datagrams.forEach(each -> each.offerTo((bytes, waitedNs) -> waitsNs.add(waitedNs)));
            thawed.join();
          });
      program.send(new DatagramPacket(new byte[1], 1, port.address()));
      waitsNs.take();

      program.send(new DatagramPacket(new byte[1], 1, port.address()));
      Thread.sleep(300);
      thawed.complete(null);

      assertThat(waitsNs.take()).isGreaterThan(300_000_000 - ArrivalClock.IDLE_POLL_NS);
    } finally {
      port.close();
    }
  }

  @Test
  void withoutIpv6AnIpv6DestinationIsRefusedAtTheStart() throws Exception {
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Djava.net.preferIPv4Stack=true",
                "-cp",
                System.getProperty("java.class.path"),
                OpenAndClose.class.getName())
            .redirectErrorStream(true)
            .start();

    assertThat(new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
        .contains(BadInputException.class.getName())
        .contains("cannot use UDP [2001:db8::1]:5600: IPv6 is not available");
  }

  static final class OpenAndClose {
    private OpenAndClose() {}

    public static void main(String[] args) {
      new DeliveringPort(new InetSocketAddress("2001:db8::1", 5600), null, 0).close();
    }
  }
}
