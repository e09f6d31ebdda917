package batsnet.internal.wire;

import batsnet.internal.code.Subspace;

/**
 * The end of a {@link HopReport}: what the reporter, together with the nodes after it, holds of the
 * batches that have lately changed. This is a cursor, which reads or appends one entry at a time.
 *
 * <pre>
 * +------------+---+------------+-------+---------+
 * | newest (4) | M | number (2) | since | entries |
 * +------------+---+------------+-------+---------+
 *
 * +-----+------+--------+ - - - + - - -+ - - - - -+
 * | age | rank | pivots | mixed   free   elements |     an entry
 * +-----+------+--------+ - - - + - - -+ - - - - -+
 * </pre>
 *
 * <p>Reports are numbered, and one lists every batch that has changed in the last {@code since}
 * reports. So an addressee that has not missed more than that knows that the rest are as they were.
 *
 * <p>An entry gives the rank held, and a {@link Subspace} of what came from others than the
 * addressee. Adding its own packets to that, the addressee finds the rank that it could still give.
 * Each mask has M bits. The dashed part is there if the rank's high bit is set, and has an element
 * for each mixed vector in each free column.
 */
public final class BatchEntries {
  /** In place of a rank: the reporter has no use for this batch. */
  public static final int UNWANTED = 0x7F;

  /** The furthest that an entry's batch may lie behind the newest. */
  public static final int MAX_AGE = 0xFF;

  private static final int HAS_MIXED = 0x80;
  private static final int NUMBER = 5;
  private static final int SINCE = 7;
  private static final int HEADER_BYTES = 8;

  /** The entries end by this offset, so that a report fits the smallest MTU, over IPv6 too. */
  private static final int MAX_END = Limits.MIN_DATAGRAM_BYTES - Packet.TAG_BYTES;

  /** Mixed vectors leave this much room for the plain entries that may follow. */
  private static final int SPARE_BYTES = 48;

  private final Packet packet;
  private final byte[] vector = new byte[Limits.MAX_BATCH_SIZE];
  private int start;
  private int entry;
  private int nextEntry;

  BatchEntries(Packet packet) {
    this.packet = packet;
  }

  /** Starts on the entries of a report that has just been written. */
  public void begin(int newestBatch, int batchSize, int number, int since) {
    start = HopReport.end(packet);
    packet.buffer.putInt(start, newestBatch).put(start + Integer.BYTES, (byte) batchSize);
    packet.buffer.putChar(start + NUMBER, (char) number).put(start + SINCE, (byte) since);
    packet.setLength(start + HEADER_BYTES + Packet.TAG_BYTES);
  }

  /**
   * Adds an entry. The mixed vectors are left out unless they are asked for and fit. If not even
   * the rest fits, the report no longer claims to list every change.
   */
  public void append(int batch, int rank, Subspace held, boolean withMixed) {
    int age = newestBatch() - batch;
    int at = end();
    if (age < 0 || age > MAX_AGE || at + plainBytes() > MAX_END) {
      packet.buffer.put(start + SINCE, (byte) 0);
      return;
    }
    long free = withMixed ? held.freeColumns() : 0;
    boolean fits = at + mixedBytes(held.mixed(), free) <= MAX_END - SPARE_BYTES;
    long mixed = withMixed && fits ? held.mixed() : 0;
    packet.buffer.put(at, (byte) age).put(at + 1, (byte) (mixed == 0 ? rank : rank | HAS_MIXED));
    int next = putMask(at + 2, (held.pivots() & ~held.mixed()) | mixed);
    next = mixed == 0 ? next : putMask(putMask(next, mixed), free);
    for (long rows = mixed; rows != 0; rows &= rows - 1) {
      for (long columns = free; columns != 0; columns &= columns - 1) {
        packet.buffer.put(next++, held.element(lowest(rows), lowest(columns)));
      }
    }
    packet.setLength(next + Packet.TAG_BYTES);
  }

  /** Moves to before the first entry of a received report; false if it has no such part. */
  public boolean rewind() {
    start = HopReport.end(packet);
    nextEntry = start + HEADER_BYTES;
    return start < end();
  }

  public int newestBatch() {
    return packet.buffer.getInt(start);
  }

  public int batchSize() {
    return packet.unsignedByte(start + Integer.BYTES);
  }

  /** Counts the reports to this addressee, and wraps at 16 bits. */
  public int number() {
    return packet.buffer.getChar(start + NUMBER);
  }

  /** Whether every batch is listed that has changed since the report of an earlier number. */
  public boolean listsChangesSince(int earlierNumber) {
    return (char) (number() - earlierNumber) <= packet.unsignedByte(start + SINCE);
  }

  /** Moves to the next entry, if there is one. */
  public boolean next() {
    if (nextEntry + plainBytes() > end()) {
      return false;
    }
    entry = nextEntry;
    boolean whole = !hasMixed() || entry + mixedBytes(0, 0) <= end();
    nextEntry += hasMixed() && whole ? mixedBytes(mask(1), mask(2)) : plainBytes();
    return whole && nextEntry <= end();
  }

  public int batch() {
    return newestBatch() - packet.unsignedByte(entry);
  }

  /** The rank held, or {@link #UNWANTED}. */
  public int rank() {
    return packet.unsignedByte(entry + 1) & ~HAS_MIXED;
  }

  /** Adds the entry's subspace to one of this batch size. */
  public void addTo(Subspace held) {
    long mixed = hasMixed() ? mask(1) : 0;
    held.addUnits(mask(0) & ~mixed);
    int next = entry + mixedBytes(0, 0);
    for (long rows = mixed; rows != 0; rows &= rows - 1) {
      long free = mask(2);
      for (int column = 0; column < batchSize(); column++) {
        vector[column] = (free >>> column & 1) == 0 ? 0 : packet.buffer.get(next++);
      }
      vector[lowest(rows)] = 1;
      held.add(vector, 0);
    }
  }

  boolean areWellFormed() {
    if (!rewind()) {
      return start == end();
    }
    if (nextEntry > end()
        || batchSize() < Limits.MIN_BATCH_SIZE
        || batchSize() > Limits.MAX_BATCH_SIZE) {
      return false;
    }
    while (nextEntry < end()) {
      if (!next() || (rank() > batchSize() && rank() != UNWANTED)) {
        return false;
      }
    }
    return true;
  }

  private boolean hasMixed() {
    return (packet.unsignedByte(entry + 1) & HAS_MIXED) != 0;
  }

  /** The entry's first, second or third mask. */
  private long mask(int index) {
    long mask = 0;
    for (int i = 0; i < maskBytes(); i++) {
      mask |= (long) packet.unsignedByte(entry + 2 + index * maskBytes() + i) << (Byte.SIZE * i);
    }
    return mask & (-1L >>> (Long.SIZE - batchSize()));
  }

  private int putMask(int at, long mask) {
    for (int i = 0; i < maskBytes(); i++) {
      packet.buffer.put(at + i, (byte) (mask >>> (Byte.SIZE * i)));
    }
    return at + maskBytes();
  }

  private int maskBytes() {
    return (batchSize() + 7) / 8;
  }

  private int plainBytes() {
    return 2 + maskBytes();
  }

  private int mixedBytes(long mixed, long free) {
    return 2 + 3 * maskBytes() + Long.bitCount(mixed) * Long.bitCount(free);
  }

  private int end() {
    return packet.length() - Packet.TAG_BYTES;
  }

  private static int lowest(long mask) {
    return Long.numberOfTrailingZeros(mask);
  }
}
