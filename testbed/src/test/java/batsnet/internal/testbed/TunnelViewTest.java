package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.core.Link;
import batsnet.internal.emulation.Topology;
import batsnet.internal.map.MapOnlyNode;
import batsnet.internal.map.view.Health;
import batsnet.internal.map.view.NetworkView;
import batsnet.internal.map.view.NetworkView.FlowRow;
import batsnet.internal.map.view.NetworkView.LinkRow;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a watching node shows of tunnels, against what comes out at their sinks. */
class TunnelViewTest {
  private static final int DEADLINE_MS = 100;
  private static final int BYTES = 1000;

  private final List<TestTunnel> sinks = new ArrayList<>();
  private TestNetwork net;
  private TestTunnel source;
  private FaultyEndpoint<?> watcher;

  @Test
  void aPathThatIsLongerThanTheDeadlineIsBadThoughNoLinkLoses() {
    start(TestNetwork.over(losing(0, 0, 1).withDelay(Duration.ofMillis(27))).relays(3));
    source.stream(2 * MBIT, BYTES, 8 * SECOND);
    NetworkView view = watch(8);

    assertThat(sinks.get(0).arrivals).isEmpty();
    assertThat(view.health()).isEqualTo(Health.BAD);
    assertThat(view.goodputBps()).hasValue(0);
    FlowRow flow = view.flows().get(0);
    assertThat(flow.path()).containsExactly("rover", "r1", "r2", "r3", "base0");
    assertThat(flow.inTime()).isZero();
    assertThat(flow.deliveredBytes()).isZero();
    assertThat(flow.late()).isGreaterThan(1000);
    assertThat(flow.limit()).startsWith("nothing arrives within 100 ms; the path");
  }

  @Test
  void eachSinkHasItsOwnShareLateCountAndDelay() {
    start(TestNetwork.over(losing(0, 0, 1).withDelay(Duration.ofMillis(30))).sinks(2));
    net.emulator.setLoss(1, 3, 0.5);
    int offered = source.stream(MBIT, BYTES, 8 * SECOND);
    List<FlowRow> busy = watch(8).flows();
    List<FlowRow> after = watch(3).flows();

    assertThat(busy).map(FlowRow::sink).containsExactly("base0", "base1");
    assertThat(busy.get(0).health()).isEqualTo(Health.GOOD);
    assertThat(busy.get(1).limit()).contains("only", "r1 → base1");
    for (int i = 0; i < sinks.size(); i++) {
      TestTunnel sink = sinks.get(i);
      assertThat(busy.get(i).inTime())
          .isCloseTo(sink.shareWithin(DEADLINE_MS, offered), within(0.05));
      assertThat(after.get(i).deliveredBytes()).isEqualTo((long) BYTES * sink.arrivals.size());
      assertThat(after.get(i).late()).isEqualTo(offered - sink.arrivals.size());
    }
    assertThat(busy.get(0).delayP50Ms())
        .isCloseTo(sinks.get(0).medianDelayNs() / 1e6, withinPercentage(10));
  }

  @Test
  void fiveDatagramsASecondAreAFlowWithLossesOfItsOwn() {
    start(TestNetwork.over(losing(0.5, 0.5, 1)));
    source.streamAndWait(MBIT, BYTES, 3 * SECOND);
    net.emulator.setLoss(Link.SR, 0);
    net.emulator.setLoss(Link.RD, 0);
    source.stream(5 * 8 * 100, 100, 40 * SECOND);
    NetworkView view = watch(35);

    assertThat(view.state()).isEqualTo("1 tunnel");
    assertThat(view.flows().get(0).inTime()).isEqualTo(1);
    assertThat(view.links()).map(LinkRow::loss).containsExactly(0.0, 0.0);
    assertThat(watch(12).flows().get(0).limit()).isEqualTo("no datagrams are offered");
  }

  @Test
  void aCutLinkIsNamedAndNothingIsInTime() {
    start(TestNetwork.over(losing(0, 0, 1)));
    source.stream(MBIT / 4, BYTES, 12 * SECOND);
    assertThat(watch(4).health()).isEqualTo(Health.GOOD);
    net.emulator.setLoss(Link.RD, 1);
    NetworkView view = watch(7);

    assertThat(view.health()).isEqualTo(Health.BAD);
    assertThat(view.state()).contains("nothing has crossed r1 → base0");
    assertThat(view.flows().get(0).inTime()).isZero();
  }

  @Test
  void aLinkOfARouteIsNotTakenForFullWhileItHasRoom() {
    net = new TestNetwork(TestNetwork.over(losing(0, 0, 1)).lines(10 * MBIT));
    net.network.findRoutes(1500);
    startNodes();
    source.stream(MBIT / 2, BYTES, 6 * SECOND);
    NetworkView view = watch(6);

    assertThat(view.flows().get(0).path()).containsExactly("rover", "r1", "base0");
    assertThat(view.links()).map(LinkRow::rateBps).containsOnlyNulls();
  }

  @Test
  void aMapBesideTheSourceSharesItsName() {
    start(TestNetwork.over(losing(0, 0, 1)));
    net.network.findRoutes(1500);
    watcher = net.startAt(Topology.SOURCE_SITE, context -> new MapOnlyNode("rover", context));

    assertThat(watch(3).self().roles()).containsExactly("map", "source");
  }

  private void start(NetworkBuilder plan) {
    net = new TestNetwork(plan);
    startNodes();
  }

  /** Returns once the sinks have joined. The first relay watches. */
  private void startNodes() {
    for (int index = 0; index < net.topology.sinks(); index++) {
      sinks.add(TestTunnel.sink(net, index, "base" + index));
    }
    for (int hop = net.topology.relays(); hop > 0; hop--) {
      watcher = net.relay(hop, RelaySettings.auto());
    }
    source = TestTunnel.source(net, DEADLINE_MS, "rover", List.of());
    net.run(3 * SECOND);
  }

  private NetworkView watch(int seconds) {
    watcher.mapper().watch(Duration.ofSeconds(seconds + 1), false);
    net.run(seconds * SECOND);
    return watcher.mapper().view();
  }
}
