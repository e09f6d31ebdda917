package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.overWifi;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.Link;
import batsnet.internal.testbed.medium.WifiSettings;
import batsnet.internal.transport.DropReason;
import batsnet.internal.wire.PacketType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Relays and sinks that overhear unicast on the 802.11n medium. */
class OverhearingTest {
  private static final int PACKETS = 4000;

  /** Each copy counts. */
  private final List<Datagram> sent = new ArrayList<>();

  @Test
  void aRelayMeasuresWhatTheSinkOverhearsAndLeavesThatOut() {
    ScoredPath path = overhearing(overWifi(WifiSettings.of(18, 18, 14)));
    path.with(each -> each.net.network.unicastHopByHop());

    assertThat(path.file(PACKETS).goodput()).isPositive();

    assertThat(sentBy(path.relays.get(0))).isLessThan(PACKETS * 3 / 4);
    assertThat(path.relays.get(0).node().status().measuredLoss().get(Link.SD)).isLessThan(0.9);
  }

  @Test
  void aRelayStaysInChargeThoughTheSinkOverhearsAllForAWhile() {
    ScoredPath path = overhearing(overWifi(WifiSettings.of(18, 18, 12)));
    path.with(each -> each.net.network.unicastHopByHop()).file(2 * PACKETS);

    assertThat(count(PacketType.RELAY_HOP_REPORT, path.sources.get(0)))
        .isGreaterThan(sentBy(path.sources.get(0)) / 32);
    assertThat(count(PacketType.SINK_HOP_REPORT, path.sources.get(0))).isLessThan(10);
  }

  @Test
  void routineReceiptsKeepOffALinkThatIsBarelyOverheard() {
    ScoredPath path = overhearing(overWifi(WifiSettings.of(18, 18, 8)));
    path.with(each -> each.net.network.unicastHopByHop()).file(2 * PACKETS);

    assertThat(count(PacketType.SINK_RECEIPT, path.sources.get(0)))
        .isBetween(1L, count(PacketType.SINK_RECEIPT, path.relays.get(0)) / 2);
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

  @Test
  void aRouteThatIsFoundServesAllSinksWithOneStream() {
    ScoredPath path = Star.shape(overhearing(Star.plan())).found();

    assertThat(path.file(PACKETS).goodput()).isPositive();

    assertThat(sentBy(path.relays.get(0))).isBetween(PACKETS / 2, 2 * PACKETS);
    assertThat(sent)
        .filteredOn(each -> each.type.isData() && each.to == null)
        .hasSizeLessThan(PACKETS / 4);
  }

  @Test
  void soDoesThatOfATunnel() {
    assertThat(
            LongStream.rangeClosed(1, 4)
                .mapToObj(seed -> Star.shape(overhearing(Star.plan(), seed)).found())
                .mapToDouble(path -> path.stream(3 * MBIT, 200, 4).share())
                .average()
                .orElseThrow())
        .isGreaterThan(0.95);
  }

  private ScoredPath overhearing(NetworkBuilder plan) {
    return overhearing(plan, 1);
  }

  private ScoredPath overhearing(NetworkBuilder plan, long seed) {
    ScoredPath path = new ScoredPath(plan, seed);
    path.net.network.setOverhearing(true);
    path.net.tap = sent::add;
    return path;
  }

  private int sentBy(FaultyEndpoint<?> node) {
    return (int)
        sent.stream()
            .filter(each -> each.type.isData() && each.from.equals(node.address()))
            .count();
  }

  private long count(PacketType type, FaultyEndpoint<?> to) {
    return sent.stream().filter(each -> each.type == type && to.address().equals(each.to)).count();
  }
}
