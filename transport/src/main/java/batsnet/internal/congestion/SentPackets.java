package batsnet.internal.congestion;

/**
 * When each of a transmitter's latest packets left, and its size, by sequence number. The record
 * grows with the rate, so an idle transmitter takes next to no memory.
 */
final class SentPackets {
  /** A power of two. It bounds the packets in flight: 3 s at 100 Mbit/s. */
  static final int MAX_PACKETS = 32_768;

  /** The record grows when it would otherwise forget a packet that is younger than this. */
  private static final long KEPT_NS = 10_000_000_000L;

  private long[] timesNs = new long[64];
  private long[] totalBytes = new long[timesNs.length];
  private long count;
  private int known;
  private long bytes;
  private int next;

  void add(int sequence, int wireBytes, long nowNs) {
    if (known == timesNs.length && known < MAX_PACKETS && nowNs - timeNs(sequence) < KEPT_NS) {
      timesNs = doubled(timesNs);
      totalBytes = doubled(totalBytes);
    }
    count++;
    known = Math.min(known + 1, timesNs.length);
    bytes += wireBytes;
    timesNs[slot(sequence)] = nowNs;
    totalBytes[slot(sequence)] = bytes;
    next = sequence + 1;
  }

  /** The packets since the start. */
  long count() {
    return count;
  }

  /** The bytes since the start. */
  long bytes() {
    return bytes;
  }

  /** The number after that of the latest packet. */
  int next() {
    return next;
  }

  /** When the latest packet left; 0 before the first. */
  long lastNs() {
    return timeNs(next - 1);
  }

  /** Whether a packet has been sent and is still known. The methods below ask for that. */
  boolean has(int sequence) {
    int age = next - sequence;
    // A packet's size takes the total of the one before it, which is 0 for the very first.
    return age > 0 && (age < known || (age == count && age < timesNs.length));
  }

  /** How many packets had been sent once this one was. Unlike its number, that never wraps. */
  long countAt(int sequence) {
    return count - (next - sequence - 1);
  }

  /** How many bytes had been sent once this packet was. */
  long bytesAt(int sequence) {
    return totalBytes[slot(sequence)];
  }

  int sizeOf(int sequence) {
    return (int) (bytesAt(sequence) - (countAt(sequence) == 1 ? 0 : bytesAt(sequence - 1)));
  }

  long timeNs(int sequence) {
    return timesNs[slot(sequence)];
  }

  /** When the packet left that followed the first {@code packets}, or else the oldest known. */
  long timeAfter(long packets) {
    return timeNs(next - (int) Math.min(count - packets, known));
  }

  private int slot(int sequence) {
    return sequence & (timesNs.length - 1);
  }

  /** With a copy in each half, every packet is at its slot under the longer mask too. */
  private static long[] doubled(long[] ring) {
    long[] longer = new long[2 * ring.length];
    System.arraycopy(ring, 0, longer, 0, ring.length);
    System.arraycopy(ring, 0, longer, ring.length, ring.length);
    return longer;
  }
}
