package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.core.Link;
import batsnet.internal.gf.Kernels;
import batsnet.internal.map.view.Health;
import batsnet.internal.map.view.NetworkView;
import batsnet.internal.map.view.NetworkView.FlowRow;
import batsnet.internal.map.view.NetworkView.LinkRow;
import batsnet.internal.map.view.NetworkView.NodeRow;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.input.GeneratedInput;
import batsnet.internal.source.input.Input;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Role;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a watching node shows of transfers, against the emulator's truth and the sinks' stores. */
class NetworkViewTest {
  private static final long RATE = 5 * MBIT;

  private TestNetwork net;
  private final Map<String, FaultyEndpoint<?>> nodes = new HashMap<>();

  @ParameterizedTest
  @ValueSource(strings = {"rover", "r1", "r3", "base0"})
  void anyNodeOfAChainShowsAllOfItAndNamesTheWeakLink(String watcher) {
    start(TestNetwork.over(losing(0.1, 0.1, 0.8)).relays(3));
    net.emulator.setLoss(2, 3, 0.5);
    NetworkView view = watch(watcher, 12);

    assertThat(view.nodes()).map(NodeRow::name).containsExactly("rover", "r1", "r2", "r3", "base0");
    assertThat(view.self().name()).isEqualTo(watcher);
    assertThat(view.links())
        .hasSize(7)
        .allSatisfy(
            link -> {
              assertThat(link.loss()).isCloseTo(trueLoss(link), within(0.06));
              assertThat(link.ageSeconds()).isLessThan(3);
            });
    assertThat(view.flows())
        .singleElement()
        .satisfies(
            flow -> {
              assertThat(flow.path()).containsExactly("rover", "r1", "r2", "r3", "base0");
              assertThat(flow.limit()).contains("5 Mbit/s set at r2", "loss on r2 → r3");
            });
    assertThat(view.state()).isEqualTo("1 transfer");
  }

  @Test
  void goodputIsWhatTheSinkGets() {
    start(TestNetwork.over(TestNetwork.PAPER));
    watch("r1", 6);
    SourceNode source = (SourceNode) nodes.get("rover").node();
    long before = source.arrivedBytes();
    FlowRow flow = watch("r1", 6).flows().get(0);

    assertThat(flow.goodputBps())
        .isCloseTo((source.arrivedBytes() - before) * 8 / 6, withinPercentage(6));
  }

  @Test
  void eachSinkHasItsOwnRowAndItsOwnLink() {
    start(TestNetwork.over(losing(0.1, 0.1, 1)).sinks(2));
    net.emulator.setLoss(1, 3, 0.4);
    NetworkView view = watch("r1", 10);

    assertThat(view.flows()).map(FlowRow::sink).containsExactly("base0", "base1");
    assertThat(view.link("r1", "base0").orElseThrow().loss()).isCloseTo(0.1, within(0.04));
    assertThat(view.link("r1", "base1").orElseThrow().loss()).isCloseTo(0.4, within(0.05));
  }

  @ParameterizedTest
  @CsvSource({
    "r1, 1, rover → r1",
    "r1, 2, r1 → base0",
    "rover, 2, r1 → base0",
    "base0, 1, rover → r1"
  })
  void aDeadLinkIsSilentUntilItReturns(String watcher, int farSite, String link) {
    start(TestNetwork.over(losing(0.1, 0.1, 1)));
    watch(watcher, 4);
    net.emulator.setLoss(farSite - 1, farSite, 1);
    NetworkView cut = watch(watcher, 8);

    assertThat(cut.health()).isEqualTo(Health.BAD);
    assertThat(cut.state()).contains("nothing has crossed " + link);
    assertThat(cut.links())
        .filteredOn(LinkRow::silent)
        .singleElement()
        .satisfies(
            dead -> {
              assertThat(dead.loss()).isEqualTo(1);
              assertThat(dead.ageSeconds()).isBetween(7.0, 10.0);
            });

    net.emulator.setLoss(farSite - 1, farSite, 0.1);
    assertThat(watch(watcher, 8).health()).isEqualTo(Health.GOOD);
  }

  @Test
  void aDeadLinkBetweenNodesThatStillAnswerIsSilentToo() {
    start(TestNetwork.over(losing(0.1, 0.1, 0.3)));
    watch("r1", 4);
    net.emulator.setLoss(Link.SD, 1);
    NetworkView view = watch("r1", 6);

    assertThat(view.links())
        .filteredOn(LinkRow::silent)
        .map(LinkRow::label)
        .containsExactly("rover → base0");
    assertThat(view.health()).isEqualTo(Health.GOOD);
  }

  @Test
  void aTransferWithNoSinkIsBad() {
    start(TestNetwork.over(losing(0.1, 1, 1)));
    NetworkView view = watch("r1", 5);

    assertThat(view.health()).isEqualTo(Health.BAD);
    assertThat(view.state()).endsWith("no sink answers; packets get as far as r1");
    assertThat(view.flows().get(0).goodputBps()).isNull();
  }

  @Test
  void aWrongKeyIsNamedForAsLongAsItIsUsed() {
    net = new TestNetwork(TestNetwork.PAPER, 1);
    nodes.put("r1", net.relay());
    EndpointKey other = EndpointKey.throwaway(new SplittableRandom(9));
    var stranger =
        net.network.start(
            other.hopKey(),
            context -> new SourceNode(endless(), sending(), other, TestNetwork.CODEC, context));

    assertThat(watch("r1", 4).state()).contains("different keys");
    net.network.kill(stranger);
    assertThat(watch("r1", 6).state()).isEqualTo("idle");
  }

  @Test
  void aFinishedTransferLeavesNoFault() {
    net = new TestNetwork(TestNetwork.PAPER, 1);
    net.sink();
    nodes.put("r1", net.relay());
    var source = net.source(new GeneratedInput(400_000, 1));
    watch("r1", 2);
    net.finish(source);
    net.network.kill(source);

    for (int second = 0; second < 8; second++) {
      assertThat(watch("r1", 1).health()).as("after %d s", second).isEqualTo(Health.IDLE);
    }
    assertThat(watch("r1", 1).nodes()).map(NodeRow::name).containsExactly("r1", "sink");
  }

  @Test
  void aSinkOfAnEarlierReleaseIsShownByItsAddressAndGetsNothingThatItWouldLog() {
    start(TestNetwork.over(losing(0.1, 0.3, 1)));
    // Such a sink ignores a knock, which looks like a report spacing.
    net.blocked = (datagram, receiver) -> datagram.type.isSpacing() && receiver == Role.SINK;
    List<Datagram> sent = new ArrayList<>();
    net.tap = sent::add;
    NetworkView view = watch("rover", 12);

    assertThat(view.link("r1", "127.0.0.1").orElseThrow().loss()).isCloseTo(0.3, within(0.05));
    assertThat(view.health()).isEqualTo(Health.UNKNOWN);
    assertThat(view.goodputBps().orElseThrow())
        .isCloseTo(
            RATE * 7 / 10 * TestNetwork.PAYLOAD_BYTES / TestNetwork.MTU, withinPercentage(10));
    assertThat(sent)
        .noneMatch(each -> each.type.isMap() && nodes.get("base0").address().equals(each.to));
  }

  @Test
  void nodesThatShareANameAreToldApart() {
    net = new TestNetwork(TestNetwork.over(losing(0, 0, 1)).relays(2));
    for (int hop : List.of(1, 2)) {
      nodes.put(
          "r" + hop,
          net.startAt(
              hop,
              context ->
                  new RelayNode(
                      RelaySettings.auto(), hop, "raspberrypi", Kernels.best(), context)));
    }
    assertThat(watch("r1", 3).nodes())
        .map(NodeRow::name)
        .hasSize(2)
        .doesNotHaveDuplicates()
        .allMatch(name -> name.startsWith("raspberrypi#"));
  }

  @Test
  void aRoutedFlowShowsTheRelaysOfItsRouteThroughEachTrial() {
    start(TestNetwork.over(losing(0.05, 0.05, 1)).relays(2).lines(RATE), true);
    assertThat(watch("base0", 1).health()).isEqualTo(Health.UNKNOWN);
    watch("base0", 2);

    for (int second = 0; second < 8; second++) {
      FlowRow flow = watch("base0", 1).flows().get(0);
      assertThat(flow.path()).containsExactly("rover", "r1", "r2", "base0");
      assertThat(flow.limit()).startsWith("limited by ");
      assertThat(flow.health()).isEqualTo(Health.GOOD);
    }
  }

  @Test
  void watchingTakesLittleAirAndNoneOnceItIsOver() {
    start(TestNetwork.over(TestNetwork.PAPER));
    long[] bytes = new long[1];
    net.tap = datagram -> bytes[0] += datagram.type.isMap() ? datagram.bytes.length + 28 : 0;
    net.run(3 * SECOND);
    assertThat(bytes[0]).isZero();

    watch("r1", 20);
    assertThat(8 * bytes[0] / 20).isBetween(1L, RATE / 200);

    net.run(3 * SECOND);
    bytes[0] = 0;
    net.run(10 * SECOND);
    assertThat(bytes[0]).isZero();
  }

  private void start(NetworkBuilder plan) {
    start(plan, false);
  }

  private void start(NetworkBuilder plan, boolean routed) {
    net = new TestNetwork(plan);
    if (routed) {
      net.network.findRoutes(TestNetwork.MTU);
    }
    for (int index = 0; index < net.topology.sinks(); index++) {
      var settings = new SinkSettings(false, Duration.ofMinutes(1), false, "base" + index);
      nodes.put(settings.name(), net.sink(index, settings, new SinkObserver() {}));
    }
    for (int hop = 1; hop <= net.topology.relays(); hop++) {
      nodes.put("r" + hop, net.relay(hop, RelaySettings.atRate(RATE)));
    }
    nodes.put("rover", net.source(endless(), sending()));
  }

  private static Input endless() {
    return new GeneratedInput(1_000_000_000, 1);
  }

  private static SourceSettings sending() {
    return new SourceSettings(
            16, TestNetwork.MTU, TestNetwork.PAYLOAD_BYTES, RATE, Duration.ofMinutes(1), 1)
        .named("rover", List.of());
  }

  private NetworkView watch(String name, int seconds) {
    nodes.get(name).mapper().watch(Duration.ofSeconds(seconds + 1), false);
    net.run(seconds * SECOND);
    return nodes.get(name).mapper().view();
  }

  private double trueLoss(LinkRow link) {
    return net.emulator
        .between(nodes.get(link.from()).host().site(), nodes.get(link.to()).host().site())
        .lossAt(0);
  }
}
