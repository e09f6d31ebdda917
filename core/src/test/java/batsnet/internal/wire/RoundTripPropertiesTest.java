package batsnet.internal.wire;

import static batsnet.internal.wire.Limits.MAX_BATCH_SIZE;
import static batsnet.internal.wire.Limits.MAX_BLOCK_PACKETS;
import static batsnet.internal.wire.Limits.MIN_BATCH_SIZE;
import static batsnet.internal.wire.Limits.MIN_PAYLOAD_BYTES;
import static batsnet.internal.wire.Limits.RECEIPT_BLOCKS;
import static batsnet.internal.wire.Samples.KEY;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.link.LinkCounts;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** What one node writes, the next reads. Both use buffers that held other packets before. */
@PropertyDefaults(tries = 300, edgeCases = EdgeCasesMode.NONE)
class RoundTripPropertiesTest {
  @Property(seed = "1")
  void data(
      @ForAll boolean recoded,
      @ForAll long transfer,
      @ForAll @IntRange int block,
      @ForAll int batch,
      @ForAll @IntRange(min = 1, max = MAX_BLOCK_PACKETS) int packets,
      @ForAll @IntRange(min = 1, max = 0xFFFF) int degree,
      @ForAll @IntRange(min = MIN_BATCH_SIZE, max = MAX_BATCH_SIZE) int batchSize,
      @ForAll @IntRange(min = MIN_PAYLOAD_BYTES, max = 1460) int payloadBytes) {
    PacketType type = recoded ? PacketType.RELAY_DATA : PacketType.SOURCE_DATA;
    byte[] payload = Samples.counting(payloadBytes);
    Packet sent = usedBuffer();
    sent.data().begin(type, transfer, batchSize, payloadBytes);
    sent.data().label(block, batch, packets, degree);
    if (!recoded) {
      sent.data().setIndex(degree % batchSize);
    }
    System.arraycopy(payload, 0, sent.bytes(), sent.data().payloadOffset(), payloadBytes);

    Packet packet = carry(sent, type, transfer);

    Data data = packet.data();
    assertThat(List.of(data.block(), data.batch(), data.packets(), data.degree(), data.batchSize()))
        .containsExactly(block, batch, packets, degree, batchSize);
    assertThat(data.index()).isEqualTo(recoded ? -1 : degree % batchSize);
    int start = data.payloadOffset();
    assertThat(Arrays.copyOfRange(packet.bytes(), start, start + data.payloadBytes()))
        .isEqualTo(payload);
  }

  @Property(seed = "1")
  void report(
      @ForAll long transfer,
      @ForAll long relay,
      @ForAll int sequence,
      @ForAll @Size(3) int[] counts,
      @ForAll int newestBatch,
      @ForAll @IntRange(min = MIN_BATCH_SIZE, max = MAX_BATCH_SIZE) int batchSize,
      @ForAll @Size(max = 255) long[] overheard) {
    var relayCounts = new LinkCounts(counts[0], counts[1], counts[2]);
    Packet sent = usedBuffer();
    sent.version1Report().begin(transfer, newestBatch, batchSize, overheard.length);
    sent.version1Report().setRelay(relay, sequence, relayCounts);
    for (int age = 0; age < overheard.length; age++) {
      sent.version1Report().setEntry(age, age % (batchSize + 1), overheard[age]);
    }

    Version1Report report = carry(sent, PacketType.SINK_REPORT, transfer).version1Report();

    assertThat(report.relay()).isEqualTo(relay);
    assertThat(report.relayCounts()).isEqualTo(relayCounts);
    assertThat(
            List.of(
                report.relaySequence(), report.newestBatch(), report.batchSize(), report.count()))
        .containsExactly(sequence, newestBatch, batchSize, overheard.length);
    int spareBits = Long.SIZE - batchSize;
    for (int age = 0; age < overheard.length; age++) {
      assertThat(report.rank(age)).isEqualTo(age % (batchSize + 1));
      assertThat(report.overheard(age)).isEqualTo(overheard[age] << spareBits >>> spareBits);
    }
  }

  @Property(seed = "1")
  void probe(@ForAll long transfer, @ForAll long challenge, @ForAll Probe.Kind kind) {
    var probe = new Probe(kind, challenge);
    Packet sent = usedBuffer();
    probe.write(sent, transfer, KEY);

    Packet direct = carry(sent, PacketType.SOURCE_PROBE, transfer);

    assertThat(List.of(direct, passOn(direct, PacketType.RELAY_PROBE)))
        .allMatch(KEY::vouchesFor)
        .map(Probe::read)
        .containsOnly(probe);
  }

  @Property(seed = "1")
  void receipt(@ForAll long transfer, @ForAll("receipts") Receipt receipt) {
    Packet sent = usedBuffer();
    receipt.write(sent, transfer, KEY);

    Packet direct = carry(sent, PacketType.SINK_RECEIPT, transfer);

    assertThat(List.of(direct, passOn(direct, PacketType.RELAY_RECEIPT)))
        .allMatch(KEY::vouchesFor)
        .map(Receipt::read)
        .containsOnly(receipt);
  }

  @Property(seed = "1")
  void greeting(@ForAll long sink, @ForAll long held, @ForAll boolean whole, @ForAll String name) {
    List<Integer> unseen = Collections.nCopies(RECEIPT_BLOCKS, Receipt.UNSEEN);
    var greeting = new Greeting(sink, held, whole, name);
    receipt(
        1,
        new Receipt(2, 0, TransferState.UNPROVEN, whole, 0, 0, unseen, List.of(), greeting, null));
  }

  @Provide
  Arbitrary<Receipt> receipts() {
    return Combinators.combine(
            Arbitraries.longs(),
            Arbitraries.integers(),
            Arbitraries.of(TransferState.class),
            Arbitraries.of(false, true),
            Arbitraries.integers().greaterOrEqual(0),
            Arbitraries.integers(),
            Arbitraries.integers().between(0, 0xFFFF).list().ofSize(RECEIPT_BLOCKS),
            Arbitraries.integers().between(0, 0xFF).list().ofMaxSize(MAX_BATCH_SIZE))
        .as(Receipt::new);
  }

  private static Packet passOn(Packet heard, PacketType type) {
    Packet sent = usedBuffer();
    sent.wrap(type, heard.transfer(), heard.copyBody());
    return carry(sent, type, heard.transfer());
  }

  private static Packet carry(Packet sent, PacketType type, long transfer) {
    Samples.numberingFrom(-5, -7).stamp(sent);
    new Authenticator(KEY.hopKey()).sign(sent);

    Packet packet = Samples.received(Samples.datagram(sent), 0xA5);

    assertThat(packet.version()).isEqualTo(Packet.VERSION);
    assertThat(new Authenticator(KEY.hopKey()).verify(packet)).as("authentic").isTrue();
    assertThat(packet.isWellFormed()).as("well formed").isTrue();
    assertThat(
            List.<Object>of(packet.type(), packet.sender(), packet.sequence(), packet.transfer()))
        .containsExactly(type, -5L, -7, transfer);
    return packet;
  }

  private static Packet usedBuffer() {
    return Samples.received(new byte[0], 0x5A);
  }
}
