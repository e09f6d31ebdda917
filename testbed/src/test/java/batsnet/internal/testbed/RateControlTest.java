package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.core.Objective;
import batsnet.internal.congestion.RateLimit;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.testbed.medium.Host;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Nodes that are given no rate, on lines and on a shared channel. */
class RateControlTest {
  private static final int MTU = 1500;

  /** What the paper's channel carries, in packets per slot. */
  private static final double CAPACITY = 0.84;

  private TestNetwork net;
  private FaultyEndpoint<SinkNode> sink;
  private FaultyEndpoint<RelayNode> relay;
  private FaultyEndpoint<SourceNode> source;

  private void start(NetworkBuilder builder, long cap) {
    net = builder.mtu(MTU).skewedClocks().build();
    sink = net.sink();
    relay = net.relay(RelaySettings.auto().withRate(cap));
    source = net.source(endless("first"), sending(cap));
  }

  private void start(NetworkBuilder builder) {
    start(builder, Transmitter.NO_CAP);
  }

  @ParameterizedTest
  @CsvSource({"300000, 60", "10000000, 4", "100000000, 1"})
  void fillsALineOfAnyRate(long rate, int seconds) {
    start(TestNetwork.over(PAPER).lines(rate));
    net.run(seconds * SECOND / 2);
    assertThat(goodput(seconds)).isGreaterThan(0.95 * CAPACITY * rate);
    assertThat(relay.node().status().objective()).isEqualTo(Objective.PACKETS);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 10, 200})
  void findsABottleneckFurtherOnAndTakesItsDropsForNoRadios(int queueMs) {
    start(TestNetwork.over(PAPER).lines(1000 * MBIT));
    for (Host host : List.of(source.host(), relay.host())) {
      if (queueMs == 0) {
        net.policer(host, 10 * MBIT, 10 * MTU);
      } else {
        net.bottleneck(host, 10 * MBIT, queueMs * MS);
      }
    }
    net.run(2 * SECOND);
    long before = source.node().packetsSent();
    DoubleSummaryStatistics measuredLoss = new DoubleSummaryStatistics();
    for (int second = 1; second < 8; second++) {
      net.network.after(
          second * SECOND, () -> measuredLoss.accept(relay.node().status().measuredLoss().rd()));
    }
    assertThat(goodput(8)).isGreaterThan(0.95 * CAPACITY * 10 * MBIT);
    assertThat(bits(source.node().packetsSent() - before) / 8).isLessThan(1.12 * 10 * MBIT);
    assertThat(measuredLoss.getAverage()).isCloseTo(0.2, within(0.08));
  }

  @Test
  void aRelayThatSavesPacketsFindsOutWhenItsSlowLineRecovers() {
    start(TestNetwork.over(TestNetwork.losing(0.2, 0.2, 0.3)).lines(10 * MBIT));
    relay.tell(node -> node.change(node.settings().withObjective(Objective.PACKETS)));
    net.line(relay.host()).setRate(MBIT / 4);
    net.run(10 * SECOND);
    net.line(relay.host()).setRate(10 * MBIT);
    net.run(5 * SECOND);
    assertThat(relay.node().status().tAvg()).isGreaterThan(1);
  }

  @ParameterizedTest
  @ValueSource(longs = {5 * MBIT, 20 * MBIT})
  void followsALineWhoseRateChangesWithinThreeSeconds(long rate) {
    start(TestNetwork.over(PAPER).lines(10 * MBIT));
    net.run(2 * SECOND);
    net.line(source.host()).setRate(rate);
    net.line(relay.host()).setRate(rate);
    net.run(2 * SECOND);
    assertThat(goodput(2)).isGreaterThan(0.9 * CAPACITY * rate);
    assertThat(source.context().transmitter().bitsPerSecond()).isLessThan((long) (1.2 * rate));
  }

  @Test
  void aGivenRateIsACapAndNoMore() {
    start(TestNetwork.over(PAPER).lines(10 * MBIT), 8 * MBIT);
    assertThat(goodput(3)).isCloseTo(CAPACITY * 8 * MBIT, within(0.3 * MBIT));
    assertThat(relay.node().status().objective()).isEqualTo(Objective.TIME);
    assertThat(relay.node().status().limit()).isEqualTo(RateLimit.CAP);

    net.line(source.host()).setRate(4 * MBIT);
    net.line(relay.host()).setRate(4 * MBIT);
    net.run(2 * SECOND);
    long drops = source.host().queueDrops();
    assertThat(goodput(10)).isGreaterThan(0.95 * CAPACITY * 4 * MBIT);
    assertThat(source.host().queueDrops()).isEqualTo(drops);
    assertThat(relay.node().status().objective()).isEqualTo(Objective.PACKETS);
  }

  @ParameterizedTest
  @CsvSource({"1000000, 10", "100000, 200"})
  void aSlowRelaySlowsItsSource(long rate, int seconds) {
    start(TestNetwork.over(PAPER).lines(10 * MBIT));
    net.line(relay.host()).setRate(rate);
    net.run(seconds * SECOND / 2);
    long before = source.node().packetsSent();
    double goodput = goodput(seconds);
    assertThat(goodput).isGreaterThan(0.9 * rate);
    assertThat(bits(source.node().packetsSent() - before) / seconds)
        .isLessThan(1.3 * goodput / CAPACITY);
    assertThat(source.context().transmitter().limit()).isEqualTo(RateLimit.NEXT_HOP);
    assertThat(relay.node().status().limit()).isEqualTo(RateLimit.LINK);
  }

  @ParameterizedTest
  @CsvSource({
    "0.2, 0.8, false, 1.15",
    "0.2, 0.8, true, 1.15",
    "0.2, 0.5, false, 1.45",
    "0, 1, true, 1.05"
  })
  void beatsRoutedTcpOnASharedChannel(double near, double far, boolean unicast, double factor) {
    NetworkBuilder channel = TestNetwork.over(losing(near, near, far)).shared(12 * MBIT);
    start(channel);
    if (unicast) {
      relay.unicastTo(sink);
    }
    net.run(SECOND);
    // Both in payload, of which TCP's packets carry a little more.
    double ours = goodput(6) * SourceSettings.payloadBytes(MTU, 28, 16) / MTU;

    net = channel.build();
    TcpFlow tcp =
        new TcpFlow(
            net.network, IntStream.range(0, 3).mapToObj(net.network::newHost).toArray(Host[]::new));
    net.run(6 * SECOND);
    assertThat(ours).isGreaterThan(factor * 8 * tcp.deliveredBytes() / 6);
  }

  @Test
  void addsLittleToAPingsDelay() {
    long sumNs = 0;
    for (int seed = 1; seed <= 6; seed++) {
      start(TestNetwork.over(PAPER).shared(12 * MBIT).seed(seed));
      Ping ping = new Ping(net.network, source.host(), relay.host(), sink.host());
      net.run(8 * SECOND);
      sumNs += ping.takeMedianNs();
    }
    assertThat(sumNs / 6).isLessThan(30 * MS);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sharesWithTcp(boolean shared) {
    start(
        shared
            ? TestNetwork.over(PAPER).shared(12 * MBIT)
            : TestNetwork.over(losing(0, 0, 1)).lines(10 * MBIT));
    net.run(SECOND);
    TcpFlow tcp = new TcpFlow(net.network, source.host(), relay.host(), sink.host());
    double ours = goodput(12);
    assertThat(ours / (ours + 8.0 * tcp.deliveredBytes() / 12)).isBetween(0.3, 0.7);
  }

  @Test
  void aTransferThatStartsLateGetsItsShare() {
    start(TestNetwork.over(PAPER).shared(12 * MBIT));
    net.run(2 * SECOND);
    var second = net.sourceOn(source.host(), endless("second"), sending(Transmitter.NO_CAP));
    double first = goodput(12);
    double other = bits(second.node().arrivedBytes() / PAYLOAD_BYTES) / 12;
    assertThat(first / (first + other)).isBetween(0.3, 0.7);
  }

  @Test
  void aBusyProcessorPassesForNoQueue() {
    start(TestNetwork.over(PAPER).lines(10 * MBIT));
    List.of(source, relay, sink).forEach(net::keepPreempting);
    net.run(SECOND);
    assertThat(goodput(5)).isGreaterThan(0.9 * CAPACITY * 10 * MBIT);
  }

  @Test
  void fillsALongPath() {
    start(TestNetwork.over(PAPER.withDelay(Duration.ofMillis(300))).lines(40 * MBIT), 40 * MBIT);
    net.run(3 * SECOND);
    assertThat(goodput(6)).isGreaterThan(0.93 * CAPACITY * 40 * MBIT);
  }

  /** Runs on, and returns the rate of the packets that the sink gains meanwhile. */
  private double goodput(int seconds) {
    long before = source.node().arrivedBytes();
    net.run(seconds * SECOND);
    return bits((source.node().arrivedBytes() - before) / PAYLOAD_BYTES) / seconds;
  }

  private static double bits(long packets) {
    return 8.0 * MTU * packets;
  }

  private Content endless(String name) {
    return net.content(name, 40_000 * PAYLOAD_BYTES);
  }

  private static SourceSettings sending(long cap) {
    return new SourceSettings(16, MTU, PAYLOAD_BYTES, cap, Duration.ofSeconds(30), 1);
  }
}
