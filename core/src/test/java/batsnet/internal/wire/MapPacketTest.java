package batsnet.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.MapMessage.Answer;
import batsnet.internal.wire.MapMessage.Hello;
import batsnet.internal.wire.MapMessage.Inquiry;
import batsnet.internal.wire.MapMessage.TraceReply;
import batsnet.internal.wire.MapMessage.TraceRequest;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MapPacketTest {
  static final Inquiry INQUIRY = new Inquiry(9, List.of(0x51, 0x53), 2, MapMessage.Measuring.LOSS);
  static final TraceRequest REQUEST = new TraceRequest(0x61, 7, 10);
  static final TraceReply REPLY = new TraceReply(REQUEST, BitSet.valueOf(new byte[] {5, 2}));
  static final Answer ANSWER = answer("base", 0.25f, 1e6f);

  static Stream<MapMessage> messages() {
    return Stream.of(
        new Hello(List.of(3, 5)), INQUIRY, ANSWER, answer("", Float.NaN, 0), REQUEST, REPLY);
  }

  @ParameterizedTest
  @MethodSource("messages")
  void aMessageIsReadAsItWasWrittenAndNotAtAllIfCutShort(MapMessage message) {
    Packet packet = written(0x51, message);
    assertThat(MapPacket.read(packet)).isEqualTo(new MapPacket(0x51, message));

    packet.setLength(packet.length() - 1);
    assertThat(packet.isWellFormed()).isFalse();
  }

  static Stream<MapMessage> nonsense() {
    return Stream.of(
        new Inquiry(1, List.of(1), 1, MapMessage.Measuring.LOSS),
        new Inquiry(1, List.of(1, 3, 1), 1, MapMessage.Measuring.LOSS),
        new Inquiry(1, List.of(1, 3), MapMessage.MAX_COPIES + 1, MapMessage.Measuring.LOSS),
        new TraceRequest(1, 1, TraceRequest.MAX_PACKETS + 1),
        answer("a", 1.5f, 1),
        answer("a", 0, -1),
        answer("a", 0, Float.POSITIVE_INFINITY));
  }

  @ParameterizedTest
  @MethodSource("nonsense")
  void whatCouldLoopOrMultiplyOrMakesNoSenseIsMalformed(MapMessage message) {
    assertThat(written(1, message).isWellFormed()).isFalse();
  }

  @Test
  void aNameFromTheNetworkHasNoControlCharacters() {
    Packet packet = written(1, ANSWER);
    packet.bytes()[new String(packet.bytes(), US_ASCII).indexOf("base")] = 0x1B;

    assertThat(((Answer) MapPacket.read(packet).message()).state().name()).isEqualTo("?ase");
  }

  private static Answer answer(String name, float loss, float rate) {
    var counts = new FlowCounts(0x21, "cam", 80, true, 1000, 10, 2, 3000, 4000);
    return new Answer(
        INQUIRY,
        new NodeState(
            Role.SINK,
            false,
            0x33,
            41,
            name,
            77,
            List.of(new NodeState.Peer(0x52, "::1", 1, true, 300)),
            List.of(new NodeState.Reading(0x52, true, 0x21, 0x31, 0x41, loss, rate, 20)),
            List.of(
                new NodeState.Flow(
                    counts, new Place(15, 3), 0x32, 0x42, NodeState.Limit.INPUT, 2e6f, -1))));
  }

  private static Packet written(int from, MapMessage message) {
    Packet packet = new Packet();
    new MapPacket(from, message).write(packet, Role.SINK);
    return packet;
  }
}
