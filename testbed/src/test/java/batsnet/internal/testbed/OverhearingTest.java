package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.overWifi;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.Link;
import batsnet.internal.testbed.medium.WifiSettings;
import batsnet.internal.transport.DropReason;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Relays and sinks that overhear unicast on the 802.11n medium. */
class OverhearingTest {
  private static final int PACKETS = 4000;

  /** The packets of data that each port has sent, each copy counted. */
  private final Map<Integer, Integer> sent = new HashMap<>();

  @Test
  void aRelayMeasuresWhatTheSinkOverhearsAndLeavesThatOut() {
    ScoredPath path = overhearing(overWifi(WifiSettings.of(18, 18, 14)));
    path.with(each -> each.net.network.unicastHopByHop());

    assertThat(path.file(PACKETS).goodput()).isPositive();

    assertThat(sentBy(path.relays.get(0))).isLessThan(PACKETS * 3 / 4);
    assertThat(path.relays.get(0).node().status().measuredLoss().get(Link.SD)).isLessThan(0.9);
  }

  @Test
  void retriesAndOthersRepliesAreNotCountedAsDrops() {
    ScoredPath path = overhearing(overWifi(WifiSettings.of(14, 25, 25)));
    path.with(each -> each.net.network.unicastHopByHop()).file(PACKETS);

    assertThat(TestNetwork.dropped(path.sinks.get(0), DropReason.UNEXPECTED)).isZero();
    assertThat(TestNetwork.dropped(path.sinks.get(0), DropReason.REPLAYED)).isZero();
  }

  @Test
  void aFileForTheWeakestSinkReachesAll() {
    ScoredPath path = overhearing(Star.plan()).with(Star::toWeakestSink);

    assertThat(Star.shape(path).file(PACKETS).goodput()).isPositive();

    assertThat(sentBy(path.relays.get(0))).isLessThan(PACKETS * 3 / 2);
  }

  @Test
  void soDoesATunnel() {
    ScoredPath path = overhearing(Star.plan()).with(Star::toWeakestSink);

    assertThat(Star.shape(path).stream(MBIT, 200, 4).share()).isGreaterThan(0.98);
  }

  private ScoredPath overhearing(NetworkBuilder plan) {
    ScoredPath path = new ScoredPath(plan, 1);
    path.net.network.setOverhearing(true);
    path.net.tap =
        datagram ->
            sent.merge(datagram.from.getPort(), datagram.type.isData() ? 1 : 0, Integer::sum);
    return path;
  }

  private int sentBy(FaultyEndpoint<?> node) {
    return sent.get(node.address().getPort());
  }
}
