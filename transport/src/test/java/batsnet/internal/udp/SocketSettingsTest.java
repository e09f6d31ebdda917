package batsnet.internal.udp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SocketSettingsTest {
  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "127.0.0.1", "::1", "localhost", "239.77.0.1"})
  void aListenerThatHearsWhatItsUserMeantDrawsNoWarning(String host) {
    assertThat(listening(new InetSocketAddress(host, 7700)).listenWarning()).isEmpty();
  }

  @Test
  void oneAddressHearsNoBroadcast() {
    assertThat(listening(new InetSocketAddress("10.0.0.3", 7700)).listenWarning().orElseThrow())
        .contains("10.0.0.3", "broadcast");
  }

  @Test
  void aHostsOwnNameMayStandForLoopback() throws UnknownHostException {
    InetAddress own = InetAddress.getByAddress("pi", new byte[] {127, 0, 1, 1});

    assertThat(listening(new InetSocketAddress(own, 7700)).listenWarning().orElseThrow())
        .contains("pi is 127.0.1.1");
  }

  @Test
  void anInterfaceWithoutAGroupJoinsNothing() {
    var sink = new SocketSettings(new InetSocketAddress(7700), null, List.of(), "wlan0", null);

    assertThat(sink.listenWarning().orElseThrow()).contains("--group");
  }

  @Test
  void listeningOnAGroupJoinsIt() {
    var address = new InetSocketAddress("239.77.0.1", 9);

    assertThat(listening(address).group()).isEqualTo(address.getAddress());
    assertThat(listening(address).listen()).isEqualTo(new InetSocketAddress(9));
  }

  @Test
  void aNodeCannotSendFromThePortThatItListensOn() {
    var listen = new InetSocketAddress(7700);
    var to = List.of(new InetSocketAddress("127.0.0.1", 7701));

    assertThatThrownBy(() -> SocketSettings.ofRelay(listen, null, to, 7700, List.of(), null))
        .hasMessageContaining("--port 7700");
  }

  private static SocketSettings listening(InetSocketAddress address) {
    return new SocketSettings(address, null, List.of(), null, null);
  }
}
