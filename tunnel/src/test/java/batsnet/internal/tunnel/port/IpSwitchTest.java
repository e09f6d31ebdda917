package batsnet.internal.tunnel.port;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.wire.HostAddress;
import batsnet.internal.wire.IpHeader;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IpSwitchTest {
  private static final String SINK = "10.9.0.1";

  /** A source, and the destinations of the packets that it has been given. */
  private final class Source implements LocalPort.Intake {
    final List<String> given = new ArrayList<>();
    final LocalPort port = sources.open(this);
    boolean known = true;

    Source(String address) {
      port.announce(List.of(new HostAddress(parse(address), 24)));
    }

    @Override
    public void offer(byte[] packet, long waitedNs) {
      given.add(Objects.requireNonNull(IpHeader.read(packet)).destination().getHostAddress());
    }

    @Override
    public boolean isKnown() {
      return known;
    }
  }

  private final List<byte[]> device = new ArrayList<>();
  private final IpSwitch sources = new IpSwitch(device::add);

  @Test
  void aPacketGoesToTheSourceThatHasItsAddressAndABroadcastToAll() {
    Source first = new Source("10.9.0.2");
    Source second = new Source("10.9.0.3");

    sendTo("10.9.0.3", "10.9.0.2", "10.9.0.4", "10.9.0.255", "239.1.1.1");

    assertThat(first.given).containsExactly("10.9.0.2", "10.9.0.255", "239.1.1.1");
    assertThat(second.given).containsExactly("10.9.0.3", "10.9.0.255", "239.1.1.1");
  }

  @Test
  void aLoneSourceGetsWhatIsRoutedBeyondItButNothingForAnAbsentNeighbour() {
    Source only = new Source("10.9.0.2");

    sendTo("192.168.5.7", "10.9.0.3");

    assertThat(only.given).containsExactly("192.168.5.7");
  }

  @Test
  void aHostBehindOneOfSeveralSourcesIsKnownOnceItHasSent() {
    Source first = new Source("10.9.0.2");
    Source second = new Source("10.9.0.3");
    sendTo("192.168.5.7");

    second.port.deliver(packet("192.168.5.7", SINK));
    sendTo("192.168.5.7");

    assertThat(first.given).isEmpty();
    assertThat(second.given).hasSize(1);
  }

  @Test
  void anAddressStaysWithItsSourceUntilThatIsForgotten() {
    Source first = new Source("10.9.0.2");
    Source second = new Source("10.9.0.2");
    second.port.deliver(packet("10.9.0.2", SINK));
    sendTo("10.9.0.2");
    assertThat(device).isEmpty();
    assertThat(second.given).isEmpty();

    first.known = false;
    second.port.deliver(packet("10.9.0.2", SINK));
    sendTo("10.9.0.2");
    assertThat(device).hasSize(1);
    assertThat(first.given).hasSize(1);
    assertThat(second.given).hasSize(1);
  }

  @Test
  void onlyTheLatestAddressesThatASourceHasSentFromAreKept() {
    new Source("10.9.0.2");
    Source busy = new Source("10.9.0.3");
    for (int i = 0; i <= IpSwitch.MAX_LEARNED; i++) {
      busy.port.deliver(packet("172.16." + i / 200 + "." + i % 200, SINK));
    }

    sendTo("172.16.0.0", "172.16.0.1");

    assertThat(busy.given).containsExactly("172.16.0.1");
  }

  private void sendTo(String... destinations) {
    Stream.of(destinations).forEach(to -> sources.offer(packet(SINK, to), 0));
  }

  private static byte[] packet(String from, String to) {
    ByteBuffer header = ByteBuffer.allocate(20).put((byte) 0x45).position(12);
    return header.put(parse(from).getAddress()).put(parse(to).getAddress()).array();
  }

  private static InetAddress parse(String address) {
    return NetUtil.createInetAddressFromIpAddressString(address);
  }
}
