package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static batsnet.internal.testbed.TestNetwork.over;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.relay.FlowSnapshot;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.relay.RelaySnapshot;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.wire.PacketType;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import batsnet.tunnel.TunnelStatus;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a tunnel delivers, and what that costs, while all its nodes are well. */
class TunnelTest {
  private TestNetwork net;
  private TestTunnel source;
  private TestTunnel sink;
  private VirtualEndpoint<RelayNode> relay;
  private final List<Datagram> sent = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({"1, 6, 50, 3.0", "3, 4, 100, 6.0"})
  void aStreamMeetsItsDeadlineOnThePapersChannel(int relays, int mbit, int deadline, double air) {
    start(over(PAPER).relays(relays).lines(10 * MBIT).skewedClocks(), deadline);
    warmUp(mbit * MBIT);

    int count = source.streamAndWait(mbit * MBIT, 1200, 4 * SECOND);

    assertThat(sink.shareWithin(deadline, count)).isGreaterThan(0.999);
    assertThat(sink.numbers()).isSorted().doesNotHaveDuplicates();
    assertThat(frameBytes() / (1200.0 * count)).isLessThan(air);
  }

  @Test
  void aStreamRidesOutBurstsOfLosses() {
    int seeds = 10;
    double share = 0;
    for (int seed = 0; seed < seeds; seed++) {
      start(over(PAPER.withBurst(8)).lines(10 * MBIT).skewedClocks().seed(seed), 100);
      warmUp(4 * MBIT);
      int count = source.streamAndWait(4 * MBIT, 1200, 5 * SECOND);
      share += sink.shareWithin(100, count) / seeds;
    }

    assertThat(share).isGreaterThan(0.998);
  }

  @ParameterizedTest
  @CsvSource({"24, 4000, 3980", "6, 1400, 1380", "6, 3000, 1300"})
  void aSharedChannelCarriesAStreamOrStaysFullOfIt(int mbit, int offeredKbit, double leastKbit) {
    start(over(PAPER).shared(mbit * MBIT), 100);
    warmUp(offeredKbit * 1000L);

    int count = source.streamAndWait(offeredKbit * 1000L, 1200, 4 * SECOND);

    assertThat(offeredKbit * sink.shareWithin(100, count)).isGreaterThan(leastKbit);
  }

  @Test
  void reportsDoNotClogASlowChannel() {
    int seeds = 4;
    double share = 0;
    long delayNs = 0;
    for (int seed = 0; seed < seeds; seed++) {
      start(over(PAPER).sinks(3).shared(MBIT).seed(seed), 130);
      TestTunnel.sink(net, 1, Ordering.ORDERED);
      TestTunnel.sink(net, 2, Ordering.ORDERED);
      source.streamAndWait(80_000, 200, 4 * SECOND);
      sink.arrivals.clear();

      int count = source.streamAndWait(80_000, 200, 8 * SECOND);
      share += sink.shareWithin(130, count) / seeds;
      delayNs += sink.medianDelayNs() / seeds;
    }

    assertThat(share).isGreaterThan(0.98);
    assertThat(delayNs).isLessThan(25 * MS);
  }

  @Test
  void aCleanPathAddsAlmostNothing() {
    start(over(losing(0, 0, 1)).lines(10 * MBIT), 50);
    warmUp(4 * MBIT);

    int count = source.streamAndWait(4 * MBIT, 1200, SECOND);

    assertThat(sink.shareWithin(3, count)).isEqualTo(1);
    assertThat(frameBytes() / (1200.0 * count)).isLessThan(2.4);
    assertThat(sink.endpoint.node().status().repaired()).isZero();
  }

  @Test
  void datagramsOfEverySizeComeOutWholeBothWays() {
    start(over(PAPER).lines(10 * MBIT), 1000);
    List<ByteBuffer> datagrams = new ArrayList<>();
    for (int bytes : List.of(0, 1, 65_507, 0, 1355, 1356, 1357, 20, 2705, 9000, 0)) {
      datagrams.add(ByteBuffer.wrap(net.content("", bytes).bytes()));
    }

    for (TestTunnel end : List.of(source, sink)) {
      datagrams.forEach(datagram -> end.send(datagram.array().clone()));
      net.run(SECOND);
    }

    assertThat(sink.arrivals).extracting(TestTunnel.Arrival::bytes).isEqualTo(datagrams);
    assertThat(source.arrivals).extracting(TestTunnel.Arrival::bytes).isEqualTo(datagrams);
  }

  @Test
  void theWayBackHasTheSameProtection() {
    start(over(PAPER).relays(2).lines(10 * MBIT).skewedClocks(), 100);
    warmUp(MBIT);

    source.stream(MBIT, 1200, 3 * SECOND);
    int count = sink.streamAndWait(MBIT, 1200, 3 * SECOND);

    assertThat(source.shareWithin(100, count)).isEqualTo(1);
    assertThat(sink.shareWithin(100, count)).isEqualTo(1);
    assertThat(source.endpoint.node().status().repaired()).isGreaterThan(count / 3);
  }

  @Test
  void shortDatagramsThatComeTogetherShareAPacket() {
    start(over(losing(0, 0, 1)).lines(10 * MBIT), 100);

    int count = source.streamAndWait(MBIT, 30, SECOND / 2);

    assertThat(sink.arrivals).hasSize(count);
    assertThat(count(PacketType.SOURCE_TUNNEL_DATA)).isLessThan(count / 5);
  }

  /** Plain forwarding, which repairs nothing, takes 3.9 times the bytes. */
  @Test
  void steadyTelemetryCostsLittleAir() {
    start(over(PAPER).lines(4 * MBIT), 200);
    int count = source.streamAndWait(36_000, 36, 20 * SECOND);

    assertThat(sink.shareWithin(200, count)).isEqualTo(1);
    assertThat(frameBytes() / (36.0 * count)).isLessThan(6.1);
  }

  @Test
  void theFirstKeyFrameAfterAPauseArrivesWhole() {
    start(over(losing(0.1, 0.1, 1)).lines(30 * MBIT), 100);
    net.run(20 * SECOND);

    for (int i = 0; i < 76; i++) {
      source.send(DelayProbe.datagram(i, net.network.nowNs(), 1316));
    }
    net.run(SECOND);

    assertThat(sink.shareWithin(100, 76)).isEqualTo(1);
  }

  @Test
  void anUnorderedSinkDeliversSooner() {
    start(over(PAPER).sinks(2).lines(10 * MBIT), 100);
    TestTunnel unordered = TestTunnel.sink(net, 1, Ordering.UNORDERED);
    net.run(SECOND);

    source.streamAndWait(3 * MBIT, 1200, 2 * SECOND);

    assertThat(unordered.numbers()).isNotEqualTo(sink.numbers());
    assertThat(unordered.numbers().stream().sorted()).isEqualTo(sink.numbers());
    assertThat(unordered.medianDelayNs()).isLessThan(sink.medianDelayNs());
  }

  @ParameterizedTest
  @CsvSource({"10, false, 3, 6.0", "2, false, 8, 1.15", "10, true, 3, 5.0"})
  void anOverloadedPathStaysFullAndPrompt(
      int relayMbit, boolean back, int seconds, double leastMbit) {
    start(over(PAPER).lines(10 * MBIT), 100);
    net.line(relay.host()).setRate(relayMbit * MBIT);
    warmUp(MBIT);
    TestTunnel from = back ? sink : source;
    TestTunnel to = back ? source : sink;

    int count = from.streamAndWait(12 * MBIT, 1200, seconds * SECOND);
    net.run(4 * SECOND);

    assertThat(12 * to.shareWithin(100, count)).isGreaterThan(leastMbit);
    assertThat(to.shareWithin(105, to.arrivals.size())).isEqualTo(1);
    TunnelStatus counts = to.endpoint.node().status();
    assertThat(counts.delivered() + counts.late())
        .isEqualTo(from.endpoint.node().status().offered());
  }

  @Test
  void aPathLongerThanTheDeadlineDeliversNothingAndSaysWhy() {
    start(over(losing(0, 0, 1).withDelay(Duration.ofMillis(40))).lines(10 * MBIT), 50);
    net.run(3 * SECOND);

    source.streamAndWait(MBIT, 1200, SECOND);

    assertThat(sink.arrivals).isEmpty();
    assertThat(sink.endpoint.node().status().delayP50Ms()).isCloseTo(82, within(8.0));
  }

  @Test
  void anIdleTunnelSendsNextToNothing() {
    start(over(PAPER).lines(10 * MBIT), 100);
    net.run(11 * SECOND);
    sent.clear();

    net.run(60 * SECOND);

    assertThat(frameBytes() / 60).isLessThan(700);
    source.streamAndWait(9600, 1200, SECOND);
    assertThat(sink.shareWithin(100, 1)).isEqualTo(1);
  }

  @Test
  void theRelayMeasuresItsLinksAndSendsLittleOfWhatIsOverheard() {
    start(over(losing(0.3, 0.1, 0.15)).lines(10 * MBIT), 100);
    warmUp(4 * MBIT);

    int count = source.streamAndWait(4 * MBIT, 1200, 3 * SECOND);

    RelaySnapshot status = relay.node().status();
    assertThat(status.measuredLoss().sr()).isCloseTo(0.3, within(0.05));
    assertThat(status.measuredLoss().rd()).isCloseTo(0.1, within(0.06));
    assertThat(status.measuredLoss().sd()).isCloseTo(0.15, within(0.05));
    assertThat(status.replans()).isGreaterThan(1);
    assertThat(sink.shareWithin(100, count)).isEqualTo(1);
    assertThat(count(PacketType.RELAY_TUNNEL_DATA)).isLessThan(count / 3);
  }

  @Test
  void theRelaysPolicyAndTVectorBoundItsRepairs() {
    start(over(losing(0, 0.3, 1)).lines(10 * MBIT), 200);
    warmUp(2 * MBIT);
    List<Double> perDatagram = new ArrayList<>();

    RelaySettings auto = RelaySettings.auto();
    for (RelaySettings settings :
        List.of(auto.withPolicy(Policy.FORWARD), auto.withPinnedTAvg(19))) {
      relay.tell(node -> node.change(settings));
      sent.clear();
      int count = source.streamAndWait(2 * MBIT, 1200, 2 * SECOND);
      perDatagram.add((double) count(PacketType.RELAY_TUNNEL_DATA) / count);
    }

    assertThat(perDatagram.get(0)).isCloseTo(1, within(0.03));
    assertThat(perDatagram.get(1)).isCloseTo(19 / 16.0, within(0.06));
  }

  @Test
  void aRelayThatOnlyForwardsPassesOnWhatWasProbablyOverheard() {
    start(over(losing(0, 0, 0.2)).lines(10 * MBIT), 100);
    relay.tell(node -> node.change(RelaySettings.auto().withPolicy(Policy.FORWARD)));
    warmUp(2 * MBIT);

    int count = source.streamAndWait(2 * MBIT, 1200, 2 * SECOND);

    assertThat(sink.shareWithin(100, count)).isEqualTo(1);
  }

  @Test
  void theRelayServesADeadlineBeforeAFile() {
    start(over(PAPER).sinks(2).lines(10 * MBIT), 100);
    net.line(relay.host()).setRate(6 * MBIT);
    net.sink(1);
    Content content = net.content("beside", 400_000);
    var file = net.source(content, TestNetwork.sending(16, 64, 10 * MBIT));
    warmUp(3 * MBIT);

    int count = source.streamAndWait(3 * MBIT, 1200, 3 * SECOND);

    assertThat(relay.node().status().flows())
        .extracting(FlowSnapshot::deadline)
        .containsExactly(Optional.of(Duration.ofMillis(100)), Optional.empty());
    assertThat(relay.node().status().flows().get(0).deliveredBytes())
        .isCloseTo(sink.endpoint.node().status().deliveredBytes(), withinPercentage(10));
    assertThat(sink.shareWithin(100, count)).isGreaterThan(0.997);
    net.finish(file);
    assertThat(net.store(1).files.get("beside")).isEqualTo(content.bytes());
  }

  @ParameterizedTest
  @CsvSource({"24, 2", "6, 1"})
  void aFileOnTheSameChannelTakesOnlyWhatATunnelLeaves(int channelMbit, int mbit) {
    start(over(PAPER).shared(channelMbit * MBIT), 100);
    net.sink();
    Content content = net.content("beside", 200_000);
    var file = net.source(content, TestNetwork.sending(16, 64, Transmitter.NO_CAP));
    warmUp(mbit * MBIT);

    int count = source.streamAndWait(mbit * MBIT, 1200, 4 * SECOND);

    assertThat(sink.shareWithin(100, count)).isGreaterThan(0.99);
    assertThat(count(PacketType.SOURCE_DATA)).isGreaterThan(count / 4);
    net.expectDelivery(file, content);
  }

  /** Alone, the file would cross at 4.1 Mbit/s. */
  @Test
  void aFileKeepsAShareBesideATunnelThatWouldFillTheChannel() {
    var row = ScorecardRows.all().get("both 6M, shared 12M, one host: file");
    double mean = LongStream.range(0, 3).mapToDouble(seed -> row.apply(seed).goodput()).sum() / 3;
    assertThat(mean).isGreaterThan(0.6);
  }

  @Test
  void tcpOnTheSameChannelDoesNotStarveATunnel() {
    start(over(PAPER).shared(24 * MBIT), 300);
    var tcp = new TcpFlow(net.network, source.endpoint.host(), relay.host(), sink.endpoint.host());
    warmUp(2 * MBIT);

    int count = source.streamAndWait(2 * MBIT, 1200, 4 * SECOND);

    assertThat(sink.shareWithin(300, count)).isGreaterThan(0.9);
    assertThat(tcp.deliveredBytes()).isGreaterThan(1200L * count);
  }

  @Test
  void eachOfTwoSourcesGetsItsOwnReplies() {
    start(over(PAPER).lines(10 * MBIT), 100);
    TestTunnel second = TestTunnel.source(net, 200);
    net.run(SECOND);
    source.send(new byte[] {1});
    net.run(SECOND / 4);
    second.send(new byte[] {2});
    net.run(SECOND / 4);

    for (TestTunnel.Arrival arrival : sink.arrivals) {
      sink.endpoint.tell(node -> sink.ports.get(arrival.port()).offer(arrival.bytes().array(), 0));
    }
    net.run(200 * MS);

    assertThat(source.arrivals).singleElement().matches(isByte(1));
    assertThat(second.arrivals).singleElement().matches(isByte(2));
  }

  private static Predicate<TestTunnel.Arrival> isByte(int value) {
    return arrival -> arrival.bytes().equals(ByteBuffer.wrap(new byte[] {(byte) value}));
  }

  private void start(NetworkBuilder plan, int deadlineMs) {
    net = plan.build();
    sink = TestTunnel.sink(net);
    for (int hop = net.topology.relays(); hop >= 1; hop--) {
      relay = net.relay(hop, RelaySettings.auto());
    }
    source = TestTunnel.source(net, deadlineMs);
    net.run(SECOND);
    net.tap = sent::add;
  }

  /** Lets the nodes find their rates and losses, and then starts the counts afresh. */
  private void warmUp(long bitsPerSecond) {
    source.streamAndWait(bitsPerSecond, 1200, 2 * SECOND);
    sink.arrivals.clear();
    sent.clear();
  }

  /** With the headers of UDP, IP and Ethernet. */
  private long frameBytes() {
    return sent.stream().mapToLong(datagram -> datagram.bytes.length + 42).sum();
  }

  private long count(PacketType type) {
    return sent.stream().filter(datagram -> datagram.type == type).count();
  }
}
