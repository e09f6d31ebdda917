package batsnet.internal.wire;

import batsnet.internal.link.LinkCounts;

/**
 * A view of the report of release 0.1.0, which {@link HopReport} replaces between newer nodes. A
 * sink tells the relay how the relay's packets fared, and what the sink holds of the latest
 * batches. Everything is cumulative, so any one report may be lost.
 *
 * <pre>
 *  22          30         34                        46           50      51          52
 * +-----------+----------+-------------------------+------------+-------+-----------+---------+
 * | relay (8) | seq. (4) | sent, lost, runs (3 x 4)| newest (4) | M (1) | count (1) | entries |
 * +-----------+----------+-------------------------+------------+-------+-----------+---------+
 * </pre>
 *
 * <p>Entry {@code age} describes batch {@code newest - age}: one byte of rank, then one bit for
 * each source packet that the sink overheard, least significant first.
 */
public final class Version1Report {
  /** In place of a rank: the sink has no use for this batch. */
  public static final int UNWANTED = 0xFF;

  private static final int RELAY = 22;
  private static final int RELAY_SEQUENCE = 30;
  private static final int COUNTS = 34;
  private static final int NEWEST_BATCH = 46;
  private static final int BATCH_SIZE = 50;
  private static final int COUNT = 51;
  private static final int ENTRIES = 52;

  private final Packet packet;

  Version1Report(Packet packet) {
    this.packet = packet;
  }

  /** The datagram length of a report on {@code count} batches. */
  public static int length(int batchSize, int count) {
    return ENTRIES + count * entryBytes(batchSize) + Packet.TAG_BYTES;
  }

  /** Starts a report, leaving the relay's part and the entries to the caller. */
  public void begin(long transfer, int newestBatch, int batchSize, int count) {
    int bodyBytes = length(batchSize, count) - Packet.BODY - Packet.TAG_BYTES;
    packet.begin(PacketType.SINK_REPORT, transfer, bodyBytes);
    packet.buffer.putInt(NEWEST_BATCH, newestBatch);
    packet.buffer.put(BATCH_SIZE, (byte) batchSize).put(COUNT, (byte) count);
  }

  /** Names the relay, the newest of its packets to arrive, and the counts on its link. */
  public void setRelay(long sender, int sequence, LinkCounts counts) {
    packet.buffer.putLong(RELAY, sender).putInt(RELAY_SEQUENCE, sequence);
    packet.buffer.putInt(COUNTS, counts.sent()).putInt(COUNTS + 4, counts.lost());
    packet.buffer.putInt(COUNTS + 8, counts.runs());
  }

  public void setEntry(int age, int rank, long overheard) {
    int entry = entryOffset(age);
    packet.buffer.put(entry, (byte) rank);
    for (int i = 1; i < entryBytes(batchSize()); i++) {
      packet.buffer.put(entry + i, (byte) (overheard >>> (8 * (i - 1))));
    }
  }

  public long relay() {
    return packet.buffer.getLong(RELAY);
  }

  public int relaySequence() {
    return packet.buffer.getInt(RELAY_SEQUENCE);
  }

  public LinkCounts relayCounts() {
    return new LinkCounts(
        packet.buffer.getInt(COUNTS),
        packet.buffer.getInt(COUNTS + 4),
        packet.buffer.getInt(COUNTS + 8));
  }

  public int newestBatch() {
    return packet.buffer.getInt(NEWEST_BATCH);
  }

  public int batchSize() {
    return packet.unsignedByte(BATCH_SIZE);
  }

  public int count() {
    return packet.unsignedByte(COUNT);
  }

  /** The sink's rank of a batch, or {@link #UNWANTED}. */
  public int rank(int age) {
    return packet.unsignedByte(entryOffset(age));
  }

  /** Bit i is set if the sink overheard the batch's packet i. */
  public long overheard(int age) {
    int entry = entryOffset(age);
    long mask = 0;
    for (int i = 1; i < entryBytes(batchSize()); i++) {
      mask |= (long) packet.unsignedByte(entry + i) << (8 * (i - 1));
    }
    return mask & (-1L >>> (Long.SIZE - batchSize()));
  }

  boolean isWellFormed() {
    return batchSize() >= Limits.MIN_BATCH_SIZE
        && batchSize() <= Limits.MAX_BATCH_SIZE
        && packet.length() == length(batchSize(), count());
  }

  private int entryOffset(int age) {
    return ENTRIES + age * entryBytes(batchSize());
  }

  private static int entryBytes(int batchSize) {
    return 1 + (batchSize + 7) / 8;
  }
}
