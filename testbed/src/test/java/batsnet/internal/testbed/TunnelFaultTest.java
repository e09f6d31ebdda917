package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static batsnet.internal.testbed.TestNetwork.over;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.relay.RelayNode;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Role;
import batsnet.relay.RelaySettings;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A tunnel whose nodes and links fail, and one that is recorded. */
class TunnelFaultTest {
  private static final int DEADLINE_MS = 100;
  private static final int SEEDS = Integer.getInteger("tunnel.seeds", 2);

  private enum Fault {
    BLACKOUT,
    SOURCE_RESTARTS,
    RELAY_RESTARTS,
    SINK_RESTARTS,
    SOURCE_FREEZES,
    RELAY_FREEZES,
    SINK_FREEZES
  }

  private TestNetwork net;
  private TestTunnel source;
  private TestTunnel sink;
  private final List<FaultyEndpoint<RelayNode>> relays = new ArrayList<>();

  @ParameterizedTest
  @EnumSource
  void trafficFlowsBothWaysWithinASecondOfAnyReturn(Fault fault) {
    for (int seed = 0; seed < SEEDS; seed++) {
      start(over(PAPER).relays(1 + 2 * (seed % 2)).lines(10 * MBIT).skewedClocks().seed(seed));
      long outageNs = net.random.nextLong(50 * MS, 5 * SECOND);
      source.stream(MBIT / 2, 600, 2 * SECOND + outageNs);
      net.run(SECOND);

      cause(fault, outageNs);
      if (fault == Fault.SOURCE_RESTARTS) {
        source.stream(MBIT / 2, 600, SECOND);
      }
      net.run(SECOND + 2 * DEADLINE_MS * MS);
      assertThat(sink.arrivals).allMatch(each -> each.delayNs() < (DEADLINE_MS + 5) * MS);
      sink.arrivals.clear();
      int count = sink.stream(MBIT / 2, 600, SECOND / 2);
      source.streamAndWait(MBIT / 2, 600, SECOND / 2);

      assertThat(sink.shareWithin(DEADLINE_MS, count)).as("out, seed " + seed).isEqualTo(1);
      assertThat(source.shareWithin(DEADLINE_MS, count)).as("back, seed " + seed).isEqualTo(1);
      assertThat(sink.ports).as("the sink's ports, seed " + seed).hasSize(1);
    }
  }

  @Test
  void aChainGoesOnWithoutARelayWhoseNeighboursHearEachOther() {
    start(over(losing(0.1, 0.1, 0.4)).relays(3).lines(10 * MBIT));
    source.stream(2 * MBIT, 1200, 3 * SECOND);
    net.run(SECOND);
    net.network.kill(relays.get(1));
    net.run(3 * SECOND);
    sink.arrivals.clear();

    int count = sink.stream(MBIT, 1200, 2 * SECOND);
    source.streamAndWait(MBIT, 1200, 2 * SECOND);

    assertThat(sink.shareWithin(DEADLINE_MS, count)).isGreaterThan(0.99);
    assertThat(source.shareWithin(DEADLINE_MS, count)).isGreaterThan(0.99);
  }

  @Test
  void aSecondRelayAtTheSameHopStandsBy() {
    start(over(PAPER).lines(10 * MBIT));
    FaultyEndpoint<RelayNode> twin = net.relay(1, RelaySettings.auto());

    int count = source.streamAndWait(2 * MBIT, 1200, 3 * SECOND);

    assertThat(sink.shareWithin(DEADLINE_MS, count)).isEqualTo(1);
    assertThat(twin.node().status().packetsSent()).isLessThan(count / 5);
  }

  @ParameterizedTest
  @CsvSource({"0.2, false", "0.85, false", "0.2, true"})
  void noSinkDelaysTheOthers(double lastSinksLoss, boolean dies) {
    start(over(PAPER).sinks(4).link(1, 5, lastSinksLoss).lines(10 * MBIT));
    List<TestTunnel> good = new ArrayList<>(List.of(sink));
    good.add(TestTunnel.sink(net, 1, Ordering.ORDERED));
    good.add(TestTunnel.sink(net, 2, Ordering.ORDERED));
    TestTunnel last = TestTunnel.sink(net, 3, Ordering.ORDERED);
    source.streamAndWait(4 * MBIT, 1200, 2 * SECOND);
    good.forEach(each -> each.arrivals.clear());

    net.network.after(SECOND / 2, dies ? last::kill : () -> {});
    int count = source.streamAndWait(4 * MBIT, 1200, 2 * SECOND);

    assertThat(good)
        .allSatisfy(each -> assertThat(each.shareWithin(DEADLINE_MS, count)).isGreaterThan(0.995));
    assertThat(last.arrivals).isNotEmpty();
  }

  @Test
  void repliesArriveAfterClocksHaveDriftedThroughALongSilence() {
    start(over(losing(0, 0, 1)).lines(10 * MBIT));
    sink.endpoint.skewClock(0, -50e-6);
    source.streamAndWait(MBIT, 1200, SECOND / 10);
    net.run(40 * 60 * SECOND);

    int count = sink.streamAndWait(MBIT, 1200, SECOND);

    assertThat(source.shareWithin(DEADLINE_MS, count)).isEqualTo(1);
  }

  @Test
  void aNewWayBackDisplacesASilentOneWhichBeginsAnewIfItsSinkLives() {
    start(over(PAPER).sinks(2).lines(10 * MBIT));
    source.streamAndWait(MBIT, 1200, SECOND / 10);
    Set<Long> before = relaysNamesWhileTheSinkReplies();
    net.run(40 * SECOND);

    TestTunnel newcomer = TestTunnel.sink(net, 1, Ordering.ORDERED);
    net.run(5 * SECOND);
    newcomer.kill();
    net.run(SECOND);

    assertThat(relaysNamesWhileTheSinkReplies()).isNotEmpty().doesNotContainAnyElementsOf(before);
  }

  @Test
  void aSourceWithNoSinkSendsOnlyPingsOnceItsTimeoutHasPassed() {
    start(over(PAPER).lines(10 * MBIT));
    sink.kill();
    long timeoutNs = TunnelSettings.DEFAULT_TIMEOUT.toNanos();
    source.stream(MBIT, 1200, timeoutNs + 6 * SECOND);
    net.run(timeoutNs + 2 * SECOND);
    List<Datagram> sent = new ArrayList<>();
    net.tap = sent::add;

    net.run(4 * SECOND);

    assertThat(sent.stream().mapToLong(each -> each.bytes.length).sum() / 4).isLessThan(8000);
    assertThat(source.endpoint.node().status().peers()).isZero();
  }

  @Test
  void aRecordingShowsNoContentAndIsNeverDeliveredAgain() {
    net = over(losing(0, 0, 0)).lines(10 * MBIT).build();
    List<Datagram> recording = new ArrayList<>();
    net.tap = recording::add;
    startNodes();
    byte[] secret = "the launch code".getBytes(StandardCharsets.US_ASCII);
    source.send(secret.clone());
    net.run(SECOND / 10);
    sink.send(secret.clone());
    net.run(SECOND / 10);
    net.tap = any -> {};
    assertThat(List.of(source, sink)).allMatch(end -> end.arrivals.size() == 1);

    // A new sink meets the recording both before and after it has met the source, which lives on.
    sink.kill();
    TestTunnel before = TestTunnel.sink(net);
    play(recording, before);
    net.run(SECOND);
    play(recording, before);
    source.kill();
    TestTunnel alone = TestTunnel.sink(net);
    play(recording, alone);
    TestTunnel newSource = TestTunnel.source(net, DEADLINE_MS);
    play(recording, newSource);
    net.run(SECOND);

    assertThat(List.of(before, alone, newSource)).allMatch(end -> end.arrivals.isEmpty());
    assertThat(recording)
        .extracting(each -> new String(each.bytes, StandardCharsets.ISO_8859_1))
        .noneMatch(text -> text.contains("launch"));
  }

  /** A relay draws a sender's name for each way back that it opens. */
  private Set<Long> relaysNamesWhileTheSinkReplies() {
    Set<Long> names = new HashSet<>();
    net.tap =
        each -> {
          if (each.type.isTunnelData()
              && !each.type.towardSink()
              && each.from.equals(relays.get(0).address())) {
            Packet packet = new Packet();
            System.arraycopy(each.bytes, 0, packet.bytes(), 0, each.bytes.length);
            packet.setLength(each.bytes.length);
            names.add(packet.sender());
          }
        };
    source.arrivals.clear();
    int count = sink.streamAndWait(MBIT, 1200, SECOND);
    net.tap = any -> {};
    assertThat(source.shareWithin(DEADLINE_MS, count)).isEqualTo(1);
    return names;
  }

  private void play(List<Datagram> recording, TestTunnel to) {
    Role role = to.endpoint.node().role();
    recording.stream()
        .filter(each -> each.type.isFor(role))
        .forEach(each -> to.endpoint.receive(each, each.bytes.length));
  }

  /** Returns at the moment when the fault ends. */
  private void cause(Fault fault, long outageNs) {
    int last = relays.size() - 1;
    switch (fault) {
      case BLACKOUT -> net.blockFor(outageNs, (datagram, receiver) -> true);
      case SOURCE_RESTARTS -> source.kill();
      case RELAY_RESTARTS -> net.network.kill(relays.get(last));
      case SINK_RESTARTS -> sink.kill();
      case SOURCE_FREEZES -> source.endpoint.freeze(outageNs);
      case RELAY_FREEZES -> relays.get(last).freeze(outageNs);
      case SINK_FREEZES -> sink.endpoint.freeze(outageNs);
    }
    // No process restarts in less than half a second.
    net.run(fault == Fault.SOURCE_RESTARTS ? outageNs + SECOND / 2 : outageNs);
    switch (fault) {
      case SOURCE_RESTARTS -> source = TestTunnel.source(net, DEADLINE_MS);
      case RELAY_RESTARTS -> net.relay(last + 1, RelaySettings.auto());
      case SINK_RESTARTS -> sink = TestTunnel.sink(net);
      default -> {}
    }
  }

  private void start(NetworkBuilder plan) {
    net = plan.build();
    startNodes();
  }

  private void startNodes() {
    sink = TestTunnel.sink(net);
    relays.clear();
    for (int hop = 1; hop <= net.topology.relays(); hop++) {
      relays.add(net.relay(hop, RelaySettings.auto()));
    }
    source = TestTunnel.source(net, DEADLINE_MS);
    net.run(SECOND);
  }
}
