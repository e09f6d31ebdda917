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
  @EnumSource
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
  @EnumSource
  void noNodeHasAUseForItsOwnPackets(PacketType type) {
    assertThat(Role.values()).filteredOn(type::isFor).isNotEmpty().doesNotContain(type.sender());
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
