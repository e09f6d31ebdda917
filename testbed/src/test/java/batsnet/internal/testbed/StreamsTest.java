package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static batsnet.internal.testbed.TestNetwork.over;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.relay.RelayNode;
import batsnet.internal.wire.HostAddress;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Role;
import batsnet.relay.RelaySettings;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Several streams of one source. */
class StreamsTest {
  private TestNetwork net;
  private TestStreams source;
  private TestStreams sink;
  private FaultyEndpoint<RelayNode> relay;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void sixteenStreamsEachReachOnlyTheirOwnProgramBothWays(boolean findsRoutes) {
    net = over(PAPER).lines(10 * MBIT).build();
    if (findsRoutes) {
      net.network.findRoutes(1500);
    }
    List<String> names = IntStream.range(0, 16).mapToObj("a-longest-name%02d"::formatted).toList();
    start(names.stream().map(name -> name + ":200").toArray(String[]::new));

    for (int i = 0; i < names.size(); i++) {
      source.of(names.get(i)).sendAfter(0, i, 100);
      sink.of(names.get(i)).sendAfter(0, 100 + i, 100);
    }
    net.run(SECOND);

    for (int i = 0; i < names.size(); i++) {
      assertThat(sink.of(names.get(i)).arrivals)
          .extracting(TestTunnel.Arrival::number)
          .containsExactly((long) i);
      assertThat(source.of(names.get(i)).arrivals)
          .extracting(TestTunnel.Arrival::number)
          .containsExactly(100L + i);
    }
    assertThat(relay.node().status().flows()).hasSize(16);
    assertThat(sink.status().sources()).containsExactly("rover");
    assertThat(sink.status().delivered()).isEqualTo(16);
    assertThat(sink.status().streams()).hasSize(16).allMatch(each -> each.delivered() == 1);
  }

  @Test
  void eachStreamHasItsOwnDeadline() {
    net = over(losing(0, 0, 1).withDelay(Duration.ofMillis(40))).lines(10 * MBIT).build();
    start("hasty:50", "patient:200");

    int count = source.of("hasty").stream(MBIT, 1200, 2 * SECOND);
    source.of("patient").stream(MBIT, 1200, 2 * SECOND);
    net.run(3 * SECOND);

    assertThat(sink.of("hasty").arrivals.size()).isLessThan(count / 10);
    assertThat(sink.of("patient").shareWithin(200, count)).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"video, vidoe", "video, ''", "'', video"})
  void aStreamThatTheSinkLacksGoesNowhereAndHarmsNoOther(String sent, String taken) {
    net = over(PAPER).lines(10 * MBIT).build();
    sink = TestStreams.sink(net, 0, taken, "mavlink");
    net.relay(RelaySettings.auto());
    source = TestStreams.source(net, "rover", 1, sent + ":100", "mavlink:100");
    net.run(2 * SECOND);

    int count = source.of(sent).stream(MBIT, 1200, SECOND);
    source.of("mavlink").stream(MBIT, 1200, SECOND);
    net.run(2 * SECOND);

    assertThat(sink.programs).singleElement().matches(each -> each.shareWithin(100, count) == 1);
    assertThat(source.status().streams().get(0).dropped()).isEqualTo(count);
    assertThat(source.status().streams().get(0).peers()).isZero();
  }

  @Test
  void streamsMayEndAtDifferentSinks() {
    net = over(PAPER).sinks(2).lines(10 * MBIT).build();
    TestStreams player = TestStreams.sink(net, 0, "video");
    TestStreams station = TestStreams.sink(net, 1, "mavlink");
    net.relay(RelaySettings.auto());
    source = TestStreams.source(net, "rover", 1, "video:100", "mavlink:100");
    net.run(2 * SECOND);

    int count = source.of("video").stream(MBIT, 1200, 4 * SECOND);
    source.of("mavlink").stream(MBIT, 1200, 4 * SECOND);
    net.run(5 * SECOND);

    assertThat(player.of("video").shareWithin(100, count)).isGreaterThan(0.995);
    assertThat(station.of("mavlink").shareWithin(100, count)).isGreaterThan(0.995);
  }

  /**
   * The path carries about 2.5 Mbit/s. The narrow place is at the source, at the relay, or on the
   * way back.
   */
  @ParameterizedTest
  @CsvSource({
    "4, 4, false, 80, 200, 100",
    "20, 4, false, 80, 200, 100",
    "4, 4, false, 1000, 80, 200",
    "20, 4, false, 1000, 80, 200",
    "4, 4, true, 80, 200, 100"
  })
  void whenThePathIsShortASmallStreamKeepsAllAndTheLargeOnesShareTheRest(
      int sourceMbit, int relayMbit, boolean back, int firstMs, int smallMs, int secondMs) {
    net = over(PAPER).lines(sourceMbit * MBIT).build();
    start("first:" + firstMs, "small:" + smallMs, "second:" + secondMs);
    net.line(relay.host()).setRate(relayMbit * MBIT);
    TestStreams from = back ? sink : source;
    TestStreams to = back ? source : sink;

    int first = from.of("first").stream(5 * MBIT, 1200, 10 * SECOND);
    int second = from.of("second").stream(3 * MBIT, 1200, 10 * SECOND);
    net.run(2 * SECOND);
    int small = from.of("small").stream(40_000, 40, 8 * SECOND);
    net.run(10 * SECOND);
    assertThat(to.of("small").shareWithin(smallMs, small)).isGreaterThan(0.995);
    assertThat(5 * to.of("first").shareWithin(firstMs + 5, first)).isGreaterThan(0.7);
    assertThat(3 * to.of("second").shareWithin(secondMs + 5, second)).isGreaterThan(0.7);
  }

  @Test
  void aSinkLearnsTheAddressesBehindAStreamBeforeAnyDatagram() throws UnknownHostException {
    net = over(PAPER).lines(10 * MBIT).build();
    start("ip:100");
    var addresses = List.of(new HostAddress(InetAddress.getByName("10.9.0.2"), 24));

    source.of("ip").addresses = addresses;
    net.run(SECOND);
    assertThat(sink.of("ip").addresses).isEqualTo(addresses);

    sink.kill();
    sink = TestStreams.sink(net, 0, "ip");
    net.run(SECOND);
    assertThat(sink.of("ip").addresses).isEqualTo(addresses);
  }

  /**
   * The source's challenge is lost with all its repairs, while its proof comes with later pings.
   */
  @Test
  void aSinkMaySpeakFirstThoughTheSourcesFirstAnswerWasLost() {
    net = over(losing(0, 0, 1)).lines(10 * MBIT).build();
    boolean[] sinkHasSpoken = {false};
    net.tap = datagram -> sinkHasSpoken[0] |= datagram.type == PacketType.SINK_WAY_BACK_DATA;
    net.blocked =
        (datagram, receiver) ->
            sinkHasSpoken[0]
                && datagram.type.sender() == Role.SOURCE
                && net.network.nowNs() < 150 * TestNetwork.MS;
    start("ip:50");

    sink.of("ip").sendAfter(0, 1, 100);
    net.run(SECOND);

    assertThat(source.of("ip").arrivals).hasSize(1);
  }

  @Test
  void aSinkJoinsThoughItsProofWasLost() {
    net = over(losing(0, 0, 1)).lines(10 * MBIT).build();
    int[] spoken = {0};
    net.blocked =
        (datagram, receiver) ->
            datagram.type == PacketType.SINK_WAY_BACK_DATA
                && spoken[0]++ > 0
                && net.network.nowNs() < 150 * TestNetwork.MS;
    start("ip:50");
    net.run(SECOND);

    sink.of("ip").sendAfter(0, 1, 100);
    net.run(40 * TestNetwork.MS);

    assertThat(source.of("ip").arrivals).hasSize(1);
  }

  /** The way back fades at the last link, at the first, or at all. */
  @ParameterizedTest
  @CsvSource({"true, false, false", "false, true, false", "true, true, false", "true, true, true"})
  void aStreamOutlivesTheWayBackUntilItsTimeout(
      boolean fromSink, boolean toSource, boolean findsRoutes) {
    net = over(PAPER).lines(10 * MBIT).build();
    if (findsRoutes) {
      net.network.findRoutes(1500);
    }
    start("video:100");
    source.of("video").stream(2 * MBIT, 1200, 2 * SECOND);
    net.run(2 * SECOND);
    net.blocked =
        (datagram, receiver) ->
            (fromSink && datagram.type.sender() == Role.SINK)
                || (toSource && receiver == Role.SOURCE);
    sink.of("video").arrivals.clear();

    int count = source.of("video").stream(2 * MBIT, 1200, 29 * SECOND);
    net.run(33 * SECOND);
    assertThat(sink.of("video").shareWithin(100, count)).isGreaterThan(0.97);

    sink.of("video").arrivals.clear();
    source.of("video").stream(2 * MBIT, 1200, SECOND);
    net.run(2 * SECOND);
    assertThat(sink.of("video").arrivals).isEmpty();

    net.blocked = (datagram, receiver) -> false;
    // A source that has lost its route looks for one ever more seldom.
    net.run((findsRoutes ? 5 : 1) * SECOND);
    count = source.of("video").stream(2 * MBIT, 1200, SECOND);
    net.run(2 * SECOND);
    assertThat(sink.of("video").shareWithin(100, count)).isGreaterThan(0.99);
  }

  private void start(String... streams) {
    sink =
        TestStreams.sink(
            net, 0, Stream.of(streams).map(each -> each.split(":", 2)[0]).toArray(String[]::new));
    relay = net.relay(RelaySettings.auto());
    source = TestStreams.source(net, "rover", 1, streams);
    net.run(3 * SECOND);
  }
}
