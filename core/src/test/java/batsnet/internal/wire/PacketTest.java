package batsnet.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PacketTest {
  @ParameterizedTest(name = "{3}")
  @CsvSource({
    "SOURCE_DATA, 1, 12, an unknown type",
    "SOURCE_DATA, 22, 80, a negative block",
    "SOURCE_DATA, 30, 0000, a block of no packets",
    "SOURCE_DATA, 30, 1001, a block of too many packets",
    "SOURCE_DATA, 32, 0000, a degree of zero",
    "SOURCE_DATA, 35, 00000000, a source's packet without an index",
    "SOURCE_DATA, 35, 01000100, a source's packet with two indices",
    "SOURCE_DATA, 35, 00000200, a source's packet that is scaled",
    "RELAY_DATA, 34, 03, a batch that is too small",
    "RELAY_DATA, 34, 05, a payload that is too short",
    "SINK_REPORT, 50, 0303, a report on batches that are too small",
    "SINK_REPORT, 51, 03, a report with an entry missing",
    "RELAY_HOP_REPORT, 56, 10, a reach beyond the sink",
    "RELAY_HOP_REPORT, 57, 65, more overheard than sent",
    "RELAY_HOP_REPORT, 60, 80, a report written before its newest packet came",
    "RELAY_HOP_REPORT, 72, 02, an arrival missing",
    "SINK_HOP_REPORT, 81, 41, entries for batches that are too large",
    "SINK_HOP_REPORT, 86, 11, a rank above M",
    "SINK_HOP_REPORT, 99, 1c, an element missing",
    "RELAY_SPACING, 22, 00, a spacing of zero",
    "SINK_RECEIPT, 34, 7f, an unknown verdict",
    "SINK_RECEIPT, 34, ff, a negative verdict",
    "SINK_RECEIPT, 36, 80, a negative next block"
  })
  void anAbsurdFieldIsMalformed(PacketType type, int offset, String hex, String fault) {
    Packet packet = Samples.packet(type);
    assertThat(packet.isWellFormed()).isTrue();

    packet.buffer.put(offset, HexFormat.of().parseHex(hex));

    assertThat(packet.isWellFormed()).as(fault).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"64, 1500, 4000, true", "65, 1500, 4000, false", "64, 1500, 4001, false"})
  void batchesAndBlocksHaveALargestSize(int batchSize, int payload, int packets, boolean allowed) {
    var packet = new Packet();
    packet.data().begin(PacketType.RELAY_DATA, 1, batchSize, payload);
    packet.data().label(0, 0, packets, 1);

    assertThat(packet.isWellFormed()).isEqualTo(allowed);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = ".*_MAP")
  void everyLengthOfAPacketIsSafeToParse(PacketType type) {
    byte[] datagram = Samples.datagram(Samples.packet(type));

    assertThat(IntStream.rangeClosed(0, 200))
        .allSatisfy(length -> PacketFuzzer.fuzzerTestOneInput(Arrays.copyOf(datagram, length)));
  }

  @ParameterizedTest
  @CsvSource({"'', -1", "47, -1", "b1, 1", "b2, 2"})
  void anotherVersionIsToldFromStrayTraffic(String hex, int version) {
    assertThat(Samples.received(HexFormat.of().parseHex(hex), 0xB1).version()).isEqualTo(version);
  }

  @Test
  void aReceiptSpeaksForBlocksOnEitherSideOfItsWindow() {
    Receipt receipt = Receipt.read(Samples.packet(PacketType.SINK_RECEIPT));

    assertThat(IntStream.of(2, 4, 11, Integer.MAX_VALUE).map(receipt::missing))
        .containsExactly(Receipt.SOLVED, 300, Receipt.UNSEEN, Receipt.UNSEEN);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = ".*_MAP")
  void neitherEndHasAUseForItsOwnPackets(PacketType type) {
    assertThat(type.isFor(type.sender())).isEqualTo(type.sender() == Role.RELAY);
  }

  @ParameterizedTest
  @CsvSource({
    "RELAY_DATA, 3, true, 3",
    "RELAY_DATA, 9, false, 1",
    "SOURCE_DATA, 0, true, 0",
    "SOURCE_DATA, 3, false, 0",
    "SINK_RECEIPT, 15, true, 15"
  })
  void aDeclaredHopCountsIfItSuitsTheRole(PacketType type, int declared, boolean counts, int hop) {
    Packet packet = Samples.packet(type);
    assertThat(packet.declaresHop()).isFalse();
    Numbering numbering = Samples.numberingFrom(-1, -1);
    numbering.declare(Place.byHand(declared));

    numbering.stamp(packet);
    numbering.stamp(packet);

    assertThat(packet.declaresHop()).isEqualTo(counts);
    assertThat(packet.hop()).isEqualTo(hop);
  }

  @ParameterizedTest
  @CsvSource({"7, 2147483647, 7, -2147483648", "7, -2, 7, -1", "7, -1, 8, 0", "-1, -1, 0, 0"})
  void senderAndSequenceCountAsOneNumber(
      long sender, int sequence, long nextSender, int nextSequence) {
    Numbering numbering = Samples.numberingFrom(sender, sequence);
    var packet = new Packet();

    numbering.stamp(packet);
    assertThat(packet.sender()).isEqualTo(sender);
    assertThat(packet.sequence()).isEqualTo(sequence);
    numbering.stamp(packet);
    assertThat(packet.sender()).isEqualTo(nextSender);
    assertThat(packet.sequence()).isEqualTo(nextSequence);
  }
}
