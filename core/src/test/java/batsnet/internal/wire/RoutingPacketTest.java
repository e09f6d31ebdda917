package batsnet.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.internal.wire.Route.Stop;
import batsnet.internal.wire.RoutingMessage.Ack;
import batsnet.internal.wire.RoutingMessage.Adjacent;
import batsnet.internal.wire.RoutingMessage.Answer;
import batsnet.internal.wire.RoutingMessage.Beacon;
import batsnet.internal.wire.RoutingMessage.Echo;
import batsnet.internal.wire.RoutingMessage.Hello;
import batsnet.internal.wire.RoutingMessage.Padding;
import batsnet.internal.wire.RoutingMessage.Probing;
import batsnet.internal.wire.RoutingMessage.Query;
import batsnet.internal.wire.RoutingMessage.Setup;
import batsnet.internal.wire.RoutingMessage.Sounding;
import batsnet.internal.wire.RoutingMessage.TrainEnd;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RoutingPacketTest {
  private final Packet packet = new Packet();

  static Stream<RoutingMessage> messages() {
    return Stream.of(
        new Beacon(),
        new Hello(),
        new Ack(true),
        new Padding(100),
        new TrainEnd(),
        new RoutingMessage.Turn(),
        new Sounding(true, 100),
        new Echo(0x80000005),
        Samples.QUERY,
        Samples.ANSWER,
        Samples.SETUP);
  }

  static Stream<RoutingMessage> unsound() {
    return Stream.of(
        new Query(1, List.of(1), Probing.NONE),
        new Query(1, List.of(1, 3, 1), Probing.NONE),
        new Query(1, numbers(11), Probing.NONE),
        new Answer(
            Samples.QUERY,
            "a",
            false,
            false,
            List.of(new Adjacent(1, Role.RELAY, 100, LinkFigures.NONE))),
        new Answer(Samples.QUERY, "a", false, false, adjacent(Answer.MAX_ADJACENT + 1)),
        new Setup(-1, Samples.SETUP.route()),
        setup(new Stop(1, 0, false)),
        setup(new Stop(1, 0, false), new Stop(3, 0, false), new Stop(1, 1, false)),
        setup(new Stop(1, 0, false), new Stop(3, 2, false), new Stop(5, 1, false)),
        new Setup(0, chain(11)));
  }

  @ParameterizedTest
  @MethodSource("messages")
  void eachMessageReadsAsItWasWritten(RoutingMessage message) {
    assertThat(RoutingPacket.read(written(message))).isEqualTo(Samples.routing(message));
  }

  @ParameterizedTest
  @MethodSource("unsound")
  void aMessageThatCouldLoopOrIsOutOfRangeIsMalformed(RoutingMessage message) {
    assertThat(written(message).isWellFormed()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"100000", "1234567", "30000000000"})
  void aLinksTimesCrossInOneByteEachWithinThreePercent(long timeNs) {
    ByteBuffer bytes = ByteBuffer.allocate(4);
    new LinkFigures(timeNs, 0, 0.3, timeNs).write(bytes);
    LinkFigures read = LinkFigures.read(bytes.flip());
    assertThat(read.unicastNs()).isCloseTo(timeNs, withinPercentage(3));
    assertThat(read.broadcastNs()).isZero();
    assertThat(read.delivery()).isCloseTo(0.3, withinPercentage(1));
  }

  @Test
  void aLaterReleaseMayAddBytesAndKinds() {
    written(Samples.QUERY).setLength(packet.length() + 5);
    assertThat(RoutingPacket.read(packet).message()).isEqualTo(Samples.QUERY);
    packet.bytes()[Packet.BODY + 12] = 99;
    assertThat(RoutingPacket.read(packet).message()).isInstanceOf(Padding.class);
  }

  @Test
  void theLongestMessagesFitTheSmallestMtu() {
    var query = new Query(1, numbers(RoutingMessage.MAX_PATH), Probing.NONE);
    var answer =
        new Answer(
            query, "n".repeat(NodeName.MAX_BYTES), false, false, adjacent(Answer.MAX_ADJACENT));
    var star =
        new Route(numbers(Route.MAX_STOPS).stream().map(node -> new Stop(node, 0, false)).toList());
    for (RoutingMessage message : List.of(answer, new Setup(0, star), new Setup(0, chain(10)))) {
      assertThat(written(message).isWellFormed()).isTrue();
      assertThat(packet.length()).isLessThanOrEqualTo(Limits.MIN_DATAGRAM_BYTES);
    }
  }

  @Test
  void aSenderThatMovesDrawsANewNumberButCountsOn() {
    Numbering numbering = new Numbering(new SplittableRandom(1));
    packet.wrap(PacketType.RELAY_PROBE, 1, new byte[1]);
    assertThat(numbering.declare(new Place(2, 17))).isFalse();
    numbering.stamp(packet);
    long first = packet.sender();
    int sequence = packet.sequence();
    assertThat(List.of(packet.hop(), packet.route())).containsExactly(2, 1);

    assertThat(numbering.declare(new Place(2, 17))).isFalse();
    assertThat(numbering.declare(new Place(2, 33))).isTrue();
    numbering.stamp(packet);
    assertThat(packet.sender()).isNotEqualTo(first);
    assertThat(packet.sequence()).isEqualTo(sequence + 1);
  }

  @ParameterizedTest
  @CsvSource({
    "20, 20, true",
    "20, 13, true",
    "20, 12, false",
    "20, 21, false",
    "20, -1, false",
    "-1, 0, false",
    "-1, -1, true"
  })
  void aPlaceAdmitsThePacketsOfItsRouteAndOfThoseShortlyBefore(
      int own, int sentAlong, boolean admitted) {
    Numbering numbering = new Numbering(new SplittableRandom(1));
    numbering.declare(new Place(1, sentAlong));
    packet.wrap(PacketType.RELAY_PROBE, 1, new byte[1]);
    numbering.stamp(packet);
    assertThat(new Place(2, own).admits(packet)).isEqualTo(admitted);
    assertThat(new Place(2, own).isOnRouteOf(packet)).isEqualTo(own == sentAlong);
  }

  private Packet written(RoutingMessage message) {
    Samples.routing(message).write(packet, Role.RELAY);
    return packet;
  }

  private static Setup setup(Stop... stops) {
    return new Setup(0, new Route(List.of(stops)));
  }

  private static Route chain(int nodes) {
    return new Route(
        numbers(nodes).stream().map(node -> new Stop(node, Math.max(0, node - 2), false)).toList());
  }

  private static List<Adjacent> adjacent(int count) {
    return numbers(count).stream()
        .map(node -> new Adjacent(node, Role.RELAY, 1472, LinkFigures.NONE))
        .toList();
  }

  private static List<Integer> numbers(int count) {
    return IntStream.rangeClosed(1, count).boxed().toList();
  }
}
