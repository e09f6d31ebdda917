package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.testbed.medium.Host;
import batsnet.internal.testbed.medium.WifiSettings;
import batsnet.relay.RelaySettings;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Nodes, pings and TCP on the 802.11n medium. */
class WifiTransferTest {
  private static final WifiSettings CHANNEL = WifiSettings.of(18, 18, 8);

  @ParameterizedTest
  @CsvSource({"0, UNICAST", "1, UNICAST", "3, UNICAST", "1, BROADCAST"})
  void aFileCrossesAChain(int relays, Addressing addressing) {
    TestNetwork net = TestNetwork.overWifi(CHANNEL).relays(relays).build();
    Content content = net.content("file", 3000 * PAYLOAD_BYTES);
    net.sink();
    for (int hop = 1; hop <= relays; hop++) {
      net.relay(hop, RelaySettings.atRate(Transmitter.NO_CAP));
    }
    var source = net.source(content, TestNetwork.sending(16, PAYLOAD_BYTES, Transmitter.NO_CAP));
    if (addressing == Addressing.UNICAST) {
      net.network.unicastHopByHop();
    }
    net.expectDelivery(source, content);
    assertThat(net.wifi().framesPerTransmission(source.host()) > 1)
        .as("the source's packets are aggregated")
        .isEqualTo(addressing == Addressing.UNICAST);
  }

  /** Linux's TCP on ns-3's channel reaches 27.5 Mbit/s over one hop, and 12.9 over two. */
  @ParameterizedTest
  @CsvSource({"0, 27.5", "1, 12.9"})
  void tcpIsAboutAsFastAsOnNs3AndFillsTheQueue(int relays, double megabits) {
    TestNetwork net = TestNetwork.overWifi(CHANNEL).relays(relays).build();
    Host[] path =
        IntStream.range(0, relays + 2).mapToObj(net.network::newHost).toArray(Host[]::new);
    Ping ping = new Ping(net.network, path);
    net.run(SECOND);
    assertThat(ping.takeMedianNs()).isLessThan(2 * MS);

    TcpFlow tcp = new TcpFlow(net.network, path);
    net.run(25 * SECOND);
    assertThat(tcp.deliveredBytes() * 8 / 25e6).isCloseTo(megabits, withinPercentage(15));
    assertThat(ping.takeMedianNs()).isGreaterThan(40 * MS);
  }

  @Test
  void theRadioOfAKilledNodeGoesOnAcknowledging() {
    TestNetwork net = TestNetwork.overWifi(WifiSettings.of(40, 40, 40)).relays(0).build();
    var sink = net.sink();
    var source = net.source(net.content("file", 1000));
    net.network.unicastHopByHop();
    net.network.kill(sink);
    net.run(2 * SECOND);
    assertThat(source.host().frames()).isPositive();
    assertThat(source.host().queueDrops()).isZero();
  }
}
