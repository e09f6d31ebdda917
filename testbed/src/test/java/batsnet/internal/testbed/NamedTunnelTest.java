package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.transport.DropReason;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.PacketType;
import batsnet.relay.RelaySettings;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tunnels to sinks that are chosen by name. */
class NamedTunnelTest {
  private static final int DEADLINE_MS = 100;

  private final TestNetwork net = withRelay(TestNetwork.over(PAPER).sinks(4));

  @Test
  void onlyTheNamedSinksDeliverAndTheyLearnTheSourcesName() {
    TestTunnel base = TestTunnel.sink(net, 0, "base");
    TestTunnel depot = TestTunnel.sink(net, 1, "depot");
    TestTunnel other = TestTunnel.sink(net, 2, "other");
    TestTunnel nameless = TestTunnel.sink(net, 3, NodeName.NONE);
    base.echoes = true;
    TestTunnel source = started("rover", "base", "depot");
    int count = source.streamAndWait(MBIT, 1000, 2 * SECOND);

    assertThat(base.shareWithin(DEADLINE_MS, count)).isGreaterThan(0.99);
    assertThat(depot.shareWithin(DEADLINE_MS, count)).isGreaterThan(0.99);
    assertThat(source.shareWithin(2 * DEADLINE_MS, count)).isGreaterThan(0.98);
    assertThat(base.endpoint.node().status().sources()).containsExactly("rover");
    assertThat(List.of(other, nameless))
        .allSatisfy(
            sink -> {
              assertThat(sink.ports).isEmpty();
              assertThat(sink.endpoint.node().status().peers()).isZero();
              assertThat(sink.endpoint.node().status().sources()).isEmpty();
              assertThat(sink.endpoint.node().status().late()).isZero();
            });
  }

  @Test
  void withNoNamesGivenEverySinkDelivers() {
    TestTunnel named = TestTunnel.sink(net, 0, "base");
    TestTunnel nameless = TestTunnel.sink(net, 1, NodeName.NONE);
    int count = started("x".repeat(NodeName.MAX_BYTES)).streamAndWait(MBIT, 1000, SECOND);

    assertThat(named.shareWithin(DEADLINE_MS, count)).isGreaterThan(0.99);
    assertThat(nameless.shareWithin(DEADLINE_MS, count)).isGreaterThan(0.99);
    assertThat(named.endpoint.node().status().sources()).containsExactly("x".repeat(47));
  }

  @Test
  void aSinkServesItsOwnSourcesWhileItIsRefusedByAnother() {
    TestTunnel base = TestTunnel.sink(net, 0, "base");
    started("walker", "depot");
    started("rover", "base");
    started("drone", "base");
    started(NodeName.NONE);

    assertThat(base.endpoint.node().status().peers()).isEqualTo(3);
    assertThat(base.endpoint.node().status().sources()).containsExactly("drone", "rover");
  }

  @ParameterizedTest
  @ValueSource(strings = {"other", NodeName.NONE})
  void withOnlyAnotherSinkNoDatagramIsSent(String name) {
    TestTunnel.sink(net, 0, name);
    TestTunnel source = started("rover", "base");
    int count = source.streamAndWait(MBIT, 1000, SECOND);

    assertThat(source.endpoint.node().status().peers()).isZero();
    assertThat(source.endpoint.node().status().dropped()).isEqualTo(count);
  }

  @Test
  void anotherSinkFallsSilentAndCostsNoAirtime() {
    assertThat((double) packets(true)).isLessThan(1.05 * packets(false));
  }

  @Test
  void aRestartedSinkJoinsAgainAndLearnsTheName() {
    TestTunnel first = TestTunnel.sink(net, 0, "base");
    TestTunnel source = started("rover", "base");
    first.kill();
    TestTunnel second = TestTunnel.sink(net, 0, "base");
    net.run(SECOND);
    int count = source.streamAndWait(MBIT, 1000, 3 * SECOND);

    assertThat(second.shareWithin(DEADLINE_MS, count)).isGreaterThan(0.99);
    assertThat(second.endpoint.node().status().sources()).containsExactly("rover");
    assertThat(source.sharedNames()).isEmpty();
  }

  @Test
  void namesakesBothDeliverAndAreNoticed() {
    List<TestTunnel> sinks =
        List.of(TestTunnel.sink(net, 0, "base"), TestTunnel.sink(net, 1, "base"));
    TestTunnel source = started("rover", "base");
    int count = source.streamAndWait(MBIT, 1000, 3 * SECOND);

    assertThat(sinks).allMatch(sink -> sink.shareWithin(DEADLINE_MS, count) > 0.99);
    assertThat(source.sharedNames()).containsExactly("base");
  }

  /** A sink first sends a cell with just its name and a challenge, and that goes out uncoded. */
  @Test
  void theRelaysKeyCannotRenameASink() {
    TestNetwork direct = TestNetwork.over(TestNetwork.losing(0, 0, 0)).relays(0).build();
    Forger forger = new Forger(direct.key.hopKey(), direct.random, direct.network.newAddress());
    int challengeAndTagsBytes = 11 + 16 + 16;
    direct.tap =
        datagram -> {
          assertThat(new String(datagram.bytes, ISO_8859_1)).doesNotContain("bass", "rover");
          if (datagram.type == PacketType.SINK_WAY_BACK_DATA) {
            forger.flip(datagram, datagram.bytes.length - challengeAndTagsBytes - 1, 's' ^ 'e');
          }
        };
    TestTunnel sink = TestTunnel.sink(direct, 0, "bass");
    TestTunnel source = TestTunnel.source(direct, DEADLINE_MS, "rover", List.of("base"));
    source.streamAndWait(MBIT, 1000, 2 * SECOND);

    assertThat(TestNetwork.dropped(source.endpoint, DropReason.WRONG_KEY)).isPositive();
    assertThat(sink.arrivals).isEmpty();
  }

  /** All packets of three seconds of a stream, with or without a sink on a far worse link. */
  private static int packets(boolean withOther) {
    TestNetwork net = withRelay(TestNetwork.over(PAPER).sinks(2).link(1, 3, 0.4));
    TestTunnel base = TestTunnel.sink(net, 0, "base");
    TestTunnel other = withOther ? TestTunnel.sink(net, 1, "other") : null;
    TestTunnel source = TestTunnel.source(net, DEADLINE_MS, "rover", List.of("base"));
    net.run(SECOND);
    List<Datagram> sent = new ArrayList<>();
    net.tap = sent::add;
    int count = source.streamAndWait(2 * MBIT, 1000, 3 * SECOND);

    assertThat(base.shareWithin(DEADLINE_MS, count)).isGreaterThan(0.99);
    assertThat(sent).noneMatch(each -> other != null && each.from.equals(other.endpoint.address()));
    return sent.size();
  }

  private static TestNetwork withRelay(NetworkBuilder plan) {
    TestNetwork net = plan.lines(20 * MBIT).build();
    net.relay(RelaySettings.atRate(Transmitter.NO_CAP));
    return net;
  }

  private TestTunnel started(String name, String... toNodes) {
    TestTunnel source = TestTunnel.source(net, DEADLINE_MS, name, List.of(toNodes));
    net.run(SECOND);
    return source;
  }
}
