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
import batsnet.internal.map.view.NetworkView;
import batsnet.internal.map.view.NetworkView.LinkRow;
import batsnet.internal.map.view.NetworkView.NodeRow;
import batsnet.internal.route.SourceRouter;
import batsnet.internal.source.input.GeneratedInput;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code batsnet map} finds where no flow runs, against the emulator's truth. */
class MapTest {
  private TestNetwork net;
  private FaultyEndpoint<MapOnlyNode> map;

  @ParameterizedTest
  @CsvSource({"true, 2", "true, 20", "false, 10"})
  void eachLinksLossAndRateAreMeasured(boolean routed, int megabits) {
    start(
        TestNetwork.over(losing(0.1, 0.4, 1).withDelay(Duration.ofMillis(5)))
            .relays(2)
            .lines(megabits * MBIT),
        routed);
    assertThat(measure(6).nodes()).map(NodeRow::name).containsExactly("walker", "r1", "r2", "sink");

    Map<List<String>, Double> truth =
        Map.of(List.of("walker", "r1"), 0.1, List.of("r1", "r2"), 0.4, List.of("r2", "sink"), 0.4);
    List<NetworkView> views = Stream.generate(() -> measure(3)).limit(12).toList();
    truth.forEach(
        (ends, loss) -> {
          List<LinkRow> rows =
              views.stream()
                  .map(view -> view.link(ends.get(0), ends.get(1)).orElseThrow())
                  .toList();
          assertThat(rows.stream().mapToDouble(LinkRow::loss).average().orElseThrow())
              .as("%s", ends)
              .isCloseTo(loss, within(0.08));
          assertThat(rows.get(11).rateBps())
              .as("%s", ends)
              .isCloseTo(megabits * MBIT, withinPercentage(15));
        });
  }

  @Test
  void onOneChannelTrainsSpoilNeitherOtherTrainsNorTheLoss() {
    start(TestNetwork.over(losing(0, 0, 0)).relays(2).shared(12 * MBIT), true);

    // Preambles, back-off and acknowledgements leave about four fifths of the channel.
    List<LinkRow> links = measure(5).links();
    assertThat(links).allMatch(link -> link.loss() < 0.1);
    assertThat(links)
        .filteredOn(link -> link.rateBps() != null)
        .hasSizeGreaterThan(3)
        .allSatisfy(link -> assertThat(link.rateBps()).isBetween(8 * MBIT, 11 * MBIT));
  }

  @Test
  void someoneWhoWalksAwaySeesTheLinkWeakenAndFallSilent() {
    start(TestNetwork.over(losing(0, 0, 1)).lines(10 * MBIT), true);
    assertThat(measure(4).link("walker", "r1").orElseThrow().loss()).isZero();

    net.emulator.setLoss(Link.SR, 0.5);
    assertThat(measure(5).link("walker", "r1").orElseThrow().loss()).isCloseTo(0.5, within(0.15));

    net.emulator.setLoss(Link.SR, 1);
    NetworkView gone = measure(5);
    assertThat(gone.link("walker", "r1").orElseThrow().silent()).isTrue();
    assertThat(gone.state()).isEqualTo("r1 does not answer");
  }

  @Test
  void aLinkThatDiesBesideAWorkingOneIsSilent() {
    start(TestNetwork.over(losing(0, 0, 0.2)).lines(10 * MBIT), true);
    measure(4);
    net.emulator.setLoss(Link.SD, 1);

    assertThat(measure(5).links())
        .filteredOn(LinkRow::silent)
        .map(LinkRow::label)
        .containsExactly("walker → sink");
  }

  @Test
  void aWeakLinkIsNeverTakenForSilentAndAFlowGetsNoTrains() {
    start(TestNetwork.over(losing(0, 0, 0.85)).lines(2 * MBIT), true);
    net.source(
        new GeneratedInput(100_000_000, 1),
        TestNetwork.sending(16, TestNetwork.PAYLOAD_BYTES, MBIT));
    net.run(2 * SECOND);
    measure(4);

    for (int second = 0; second < 20; second++) {
      assertThat(measure(1).links())
          .noneMatch(LinkRow::silent)
          .filteredOn(link -> link.from().equals("walker"))
          .isNotEmpty()
          .allMatch(link -> link.rateBps() == null);
    }
  }

  @Test
  void aRelayThatIsAddressedByHandIsOfferedToNoRouteWhileItMeasures() {
    net = new TestNetwork(TestNetwork.over(losing(0, 0, 0)).lines(10 * MBIT));
    net.relay(1, RelaySettings.auto());
    net.network.findRoutes(1500);
    net.sink();
    map = net.startAt(Topology.SOURCE_SITE, context -> new MapOnlyNode("walker", context));
    measure(2);
    var source = net.source(new GeneratedInput(100_000_000, 1));
    measure(2);

    assertThat(((SourceRouter) source.node().router()).describeNodes())
        .contains("sink")
        .doesNotContain("relay");
  }

  @Test
  void thirtyTwoNodesAreAllFoundAndFallQuietAfterwards() {
    start(TestNetwork.over(losing(0.1, 0.1, 0.7)).relays(8).sinks(23).lines(20 * MBIT), true);
    assertThat(measure(8).nodes()).hasSize(32);

    net.run(8 * SECOND);
    List<Datagram> sent = new ArrayList<>();
    net.tap = sent::add;
    net.run(10 * SECOND);
    assertThat(sent).noneMatch(datagram -> datagram.type.isMap());
  }

  private void start(NetworkBuilder plan, boolean routed) {
    net = new TestNetwork(plan);
    if (routed) {
      net.network.findRoutes(1500);
    }
    IntStream.range(0, net.topology.sinks()).forEach(net::sink);
    IntStream.rangeClosed(1, net.topology.relays())
        .forEach(hop -> net.relay(hop, RelaySettings.auto()));
    net.run(40 * SECOND);
    net.network.findRoutes(1500);
    map = net.startAt(Topology.SOURCE_SITE, context -> new MapOnlyNode("walker", context));
  }

  private NetworkView measure(int seconds) {
    for (int second = 0; second < seconds; second++) {
      map.mapper().watch(Duration.ofSeconds(3), true);
      net.run(SECOND);
    }
    return map.mapper().view();
  }
}
