package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.MTU;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.TIMEOUT;
import static batsnet.internal.testbed.TestNetwork.losing;
import static batsnet.internal.testbed.TestNetwork.over;
import static batsnet.internal.testbed.TestNetwork.overWifi;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.route.SourceRouter;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.testbed.medium.WifiSettings;
import batsnet.internal.transport.LocalHost;
import batsnet.internal.transport.Node;
import batsnet.internal.wire.PacketType;
import batsnet.relay.RelaySettings;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nodes that are given only names and a radio. */
class RouteTest {
  private TestNetwork net;
  private final List<FaultyEndpoint<RelayNode>> relays = new ArrayList<>();
  private final List<Datagram> sent = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3, 8})
  void aFileCrossesAChainThatNobodyHasNumbered(int count) {
    start(lines(losing(0.2, 0.2, 1)).relays(count));
    sink(0, "base");
    Content content = net.content("file", 1000 * PAYLOAD_BYTES);
    var source = source(content, "base");

    net.expectDelivery(source, content);
    assertThat(path(source))
        .isEqualTo(IntStream.rangeClosed(1, count).mapToObj(hop -> "r" + hop).toList());
  }

  @Test
  void aRelayThatDoesNotHelpIsLeftOut() {
    start(over(losing(0.95, 0.15, 0.05)).shared(12 * MBIT));
    sink(0, "base");
    Content content = net.content("file", 4000 * PAYLOAD_BYTES);
    var source = source(content, "base");

    net.expectDelivery(source, content);
    assertThat(path(source)).isEmpty();
    // Short trials may have gone through it.
    assertThat(count(PacketType.RELAY_DATA)).isLessThan(count(PacketType.SOURCE_DATA) / 50);
  }

  @Test
  void dataIsBroadcastWhereOverhearingPays() {
    start(over(losing(0.2, 0.2, 0.5)).shared(12 * MBIT));
    assertThat(shareBroadcast(6000)).isGreaterThan(0.6);
  }

  @Test
  void dataIsUnicastWhereBroadcastsAreSlow() {
    start(overWifi(WifiSettings.of(18, 18, 8)));
    assertThat(shareBroadcast(6000)).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void dataFlowsAgainWithinASecondOfARelaysDeath(boolean tunnel) {
    start(lines(losing(0, 0, 1)).relays(2).link(0, 2, 0).link(1, 3, 0));
    LongSupplier arrived;
    Node source;
    if (tunnel) {
      TestTunnel sink = TestTunnel.sink(net, 0, "base");
      TestTunnel near = TestTunnel.source(net, 100, "rover", List.of("base"));
      near.stream(MBIT, 1200, 10 * SECOND);
      arrived = sink.arrivals::size;
      source = near.endpoint.node();
    } else {
      sink(0, "base");
      SourceNode file = source(net.content("file", 20_000 * PAYLOAD_BYTES), "base").node();
      arrived = file::arrivedBytes;
      source = file;
    }
    net.run(3 * SECOND);
    List<String> before = ((SourceRouter) source.router()).relayNames();
    assertThat(before).hasSize(1);

    net.network.kill(relays.get(before.contains("r1") ? 0 : 1));
    net.run(200 * MS);
    long stuckAt = arrived.getAsLong();
    net.run(800 * MS);

    assertThat(arrived.getAsLong()).isGreaterThan(stuckAt);
    assertThat(((SourceRouter) source.router()).relayNames()).hasSize(1).isNotEqualTo(before);
  }

  @Test
  void aTunnelAnswersAcrossARelayThatHasRestarted() {
    start(lines(losing(0.1, 0.1, 1)));
    TestTunnel.sink(net, 0, "base").echoes = true;
    TestTunnel source = TestTunnel.source(net, 200, "rover", List.of("base"));
    net.run(2 * SECOND);
    net.network.kill(relays.get(0));
    net.relay(1, RelaySettings.auto());
    net.run(5 * SECOND);

    int count = source.streamAndWait(500_000, 1200, 2 * SECOND);

    assertThat(source.shareWithin(400, count)).isGreaterThan(0.98);
  }

  @Test
  void theSearchLeavesASlowLineToItsTunnel() {
    start(over(losing(0, 0, 1)).lines(100_000));
    TestTunnel sink = TestTunnel.sink(net, 0, "base");
    TestTunnel source = TestTunnel.source(net, 2000);
    net.run(10 * SECOND);

    int count = source.stream(20_000, 500, 20 * SECOND);
    net.run(22 * SECOND);

    assertThat(sink.shareWithin(2000, count)).isGreaterThan(0.98);
  }

  @Test
  void aShortFileCostsLittleSearching() {
    start(lines(losing(0.1, 0.1, 0.9)));
    sink(0, "base");
    net.run(60 * SECOND);
    sent.clear();
    Content content = net.content("file", 10 * PAYLOAD_BYTES);
    var source = source(content, "base");
    net.expectDelivery(source, content);
    assertThat(
            sent.stream()
                .filter(each -> each.type.isRouting())
                .mapToInt(each -> each.bytes.length)
                .sum())
        .isLessThan(20_000);
  }

  @Test
  void aSourceNeverChoosesTheSinkOnItsOwnHost() {
    start(lines(losing(0, 0, 1)));
    net.network.setLocalHost(
        new LocalHost() {
          @Override
          public boolean isAnnounced(long transfer) {
            return true;
          }
        });
    sink(0, "base");
    net.network.findRoutes(MTU);
    assertThat(net.expectFailure(source(net.content("file", 100), "base")))
        .contains("(found relay r1)");
  }

  @Test
  void aSinkThatStartsLateIsFound() {
    start(lines(losing(0.1, 0.1, 1)).relays(2));
    Content content = net.content("file", 500 * PAYLOAD_BYTES);
    var source = source(content, "base");
    net.run(4 * SECOND);
    sink(0, "base");
    net.expectDelivery(source, content);
  }

  @Test
  void oneRelayServesBothDirectionsAtOnce() {
    start(lines(losing(0.1, 0.1, 1)));
    sink(0, "base");
    var rover = new SinkSettings(false, TIMEOUT, false, "rover");
    net.startAt(
        0,
        context ->
            new SinkNode(
                net.store(1), rover, new SinkObserver() {}, net.key, TestNetwork.CODEC, context));
    Content up = net.content("up", 2000 * PAYLOAD_BYTES);
    Content down = net.content("down", 2000 * PAYLOAD_BYTES);
    var back = net.sourceOn(net.network.newHost(2), down, settings("rover"));
    var forth = source(up, "base");

    net.runUntil(() -> relays.get(0).node().status().transfers() == 2);
    net.expectDelivery(forth, up);
    assertThat(net.finish(back)).isInstanceOf(SourceNode.Delivered.class);
    assertThat(net.store(1).files).containsOnlyKeys("down");
  }

  @Test
  void eachNamedSinkGetsTheFileWhereverItStands() {
    start(lines(losing(0, 0, 1)).sinks(3).link(0, 2, 0).link(1, 2, 1));
    sink(0, "near");
    sink(1, "far");
    sink(2, "other");
    Content content = net.content("file", 1000 * PAYLOAD_BYTES);

    net.expectDelivery(source(content, "near", "far"), content);
    assertThat(net.store(1).files).containsOnlyKeys("file");
    assertThat(net.store(2).files).isEmpty();
  }

  @Test
  void whenTheSinkIsNotFoundTheErrorListsTheNodesThatWere() {
    start(lines(losing(0, 0, 1)));
    sink(0, "base");
    assertThat(net.expectFailure(source(net.content("file", 100), "bsae")))
        .contains("no answer from a sink named 'bsae'", "(found relay r1, sink base)", "UDP 7700");
    assertThat(count(PacketType.SOURCE_DATA)).isZero();
  }

  @Test
  void aSinkThatIsFoundButNeverConfirmsIsNotSaidToBeOutOfReach() {
    start(lines(losing(0, 0, 1)));
    sink(0, "base");
    net.blocked = (datagram, to) -> datagram.type == PacketType.SINK_RECEIPT;
    assertThat(net.expectFailure(source(net.content("file", 100), "base")))
        .contains("the search found a route")
        .doesNotContain("firewall");
  }

  @Test
  void packetsAreAsLargeAsTheNarrowestLinkCarries() {
    start(lines(losing(0, 0, 1)));
    net.network.findRoutes(900);
    sink(0, "base");
    net.network.findRoutes(1500);
    Content content = net.content("file", 200_000);
    var full =
        new SourceSettings(
            16, 1500, SourceSettings.payloadBytes(1500, 28, 16), Transmitter.NO_CAP, TIMEOUT, 1);

    net.expectDelivery(net.source(content, full), content);
    assertThat(sent)
        .filteredOn(each -> each.type.isData())
        .allMatch(each -> each.bytes.length == 900 - 28);
  }

  @Test
  void aTunnelsCellsFitTheNarrowestLink() {
    start(lines(losing(0, 0, 1)));
    net.network.findRoutes(900);
    TestTunnel sink = TestTunnel.sink(net, 0, "base");
    net.network.findRoutes(1500);
    TestTunnel source = TestTunnel.source(net, 100);
    net.run(SECOND);

    int count = source.streamAndWait(MBIT, 1200, SECOND);

    assertThat(sink.arrivals).hasSize(count);
    assertThat(sent)
        .filteredOn(each -> each.type.isTunnelData())
        .allMatch(each -> each.bytes.length <= 900 - 28);
  }

  @Test
  void aRelayThatWasPlacedByHandIgnoresAFlowThatHasARoute() {
    start(over(losing(0.2, 0.2, 0.5)).shared(12 * MBIT));
    net.network.setLocalHost(LocalHost.UNSHARED);
    var byHand = net.relay(1, RelaySettings.auto());
    net.network.findRoutes(MTU);

    assertThat(shareBroadcast(3000)).isPositive();
    assertThat(byHand.node().status().packetsReceived()).isZero();
  }

  @Test
  void aRelayThatWaitsForRoutesIgnoresAFlowThatHasNone() {
    start(lines(losing(0, 0, 0)));
    sink(0, "base");
    net.network.setLocalHost(LocalHost.UNSHARED);
    Content content = net.content("file", 500 * PAYLOAD_BYTES);

    net.expectDelivery(source(content, "base"), content);
    assertThat(relays.get(0).node().status().packetsReceived()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRelayTakesPartOnlyWhileItIsToldTheRoute(boolean told) {
    start(lines(losing(0, 0, 1)));
    TestTunnel.sink(net, 0, "base");
    TestTunnel.source(net, 200, "rover", List.of("base")).stream(100_000, 1200, 30 * SECOND);
    net.run(2 * SECOND);
    net.blocked = (datagram, to) -> !told && datagram.type.isRouting();
    net.run(22 * SECOND);
    long received = relays.get(0).node().status().packetsReceived();
    net.run(2 * SECOND);
    assertThat(relays.get(0).node().status().packetsReceived() > received).isEqualTo(told);
  }

  @Test
  void thirtyTwoNodesInRangeOfEachOtherCarryAFileAndThenFallSilent() {
    start(over(losing(0.1, 0.1, 1)).shared(12 * MBIT));
    IntStream.range(0, 29).forEach(any -> net.relay(1, RelaySettings.auto()));
    sink(0, "base");
    net.run(15 * SECOND);
    sent.clear();
    net.run(5 * SECOND);
    assertThat(sent).isEmpty();
    Content content = net.content("file", 1000 * PAYLOAD_BYTES);
    var source = source(content, "base");

    net.expectDelivery(source, content);
    assertThat(net.network.nowNs()).isLessThan(27 * SECOND);
    assertThat(path(source)).containsExactly("r1");

    net.network.kill(source);
    net.run(15 * SECOND);
    sent.clear();
    net.run(30 * SECOND);
    assertThat(sent).isEmpty();
  }

  @Test
  void aRecordingOfTheSearchDivertsNothing() {
    start(lines(losing(0, 0, 1)).relays(2));
    var sink = sink(0, "base");
    Content content = net.content("file", 4000 * PAYLOAD_BYTES);
    var source = source(content, "base");
    net.run(SECOND);
    List<Datagram> recording = sent.stream().filter(each -> each.type.isRouting()).toList();

    InetSocketAddress stranger = net.network.newAddress();
    for (var node : List.of(source, relays.get(0), relays.get(1), sink)) {
      recording.forEach(
          each -> node.receive(new Datagram(each.type, each.bytes, stranger, null), MTU));
    }

    net.expectDelivery(source, content);
    assertThat(sent.stream().filter(each -> each.type.isData() && stranger.equals(each.to)).count())
        .isZero();
    assertThat(net.network.nowNs()).isLessThan(7 * SECOND);
  }

  private double shareBroadcast(int packets) {
    sink(0, "base");
    Content content = net.content("file", packets * PAYLOAD_BYTES);
    net.expectDelivery(source(content, "base"), content);
    long broadcasts =
        sent.stream()
            .filter(each -> each.type == PacketType.SOURCE_DATA && each.to == null)
            .count();
    return (double) broadcasts / count(PacketType.SOURCE_DATA);
  }

  private void start(NetworkBuilder plan) {
    net = plan.build();
    net.tap = sent::add;
    net.network.findRoutes(MTU);
    for (int site = 1; site <= net.topology.relays(); site++) {
      relays.add(net.relay(site, RelaySettings.auto()));
    }
  }

  private FaultyEndpoint<SinkNode> sink(int index, String name) {
    return net.sink(index, new SinkSettings(false, TIMEOUT, false, name), new SinkObserver() {});
  }

  private FaultyEndpoint<SourceNode> source(Content content, String... toNodes) {
    return net.source(content, settings(toNodes));
  }

  private long count(PacketType type) {
    return sent.stream().filter(each -> each.type == type).count();
  }

  private static SourceSettings settings(String... toNodes) {
    return TestNetwork.sending(16, PAYLOAD_BYTES, Transmitter.NO_CAP)
        .named("source", List.of(toNodes));
  }

  private static List<String> path(FaultyEndpoint<SourceNode> source) {
    return source.node().router().relayNames();
  }

  private static NetworkBuilder lines(LinkSettings links) {
    return over(links).lines(10 * MBIT);
  }
}
