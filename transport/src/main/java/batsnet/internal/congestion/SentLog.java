package batsnet.internal.congestion;

/** When each of a node's latest packets left, and its size, by sequence number. */
final class SentLog {
  /** A power of two. It bounds the packets in flight: 3 s at 100 Mbit/s. */
  static final int PACKETS = 32_768;

  // Allocated with the first packet, since a sink sends none.
  private long[] timesNs = {};
  private long[] totalBytes = {};

  private long count;
  private long bytes;
  private int next;

  void add(int sequence, int wireBytes, long nowNs) {
    if (count++ == 0) {
      timesNs = new long[PACKETS];
      totalBytes = new long[PACKETS];
    }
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

  /** Whether a packet has been sent and is still known. The other methods ask for that. */
  boolean has(int sequence) {
    int age = next - sequence;
    return age > 0 && age <= Math.min(count, PACKETS - 1);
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
    return (int) (bytesAt(sequence) - bytesAt(sequence - 1));
  }

  long timeNs(int sequence) {
    return timesNs[slot(sequence)];
  }

  private static int slot(int sequence) {
    return sequence & (PACKETS - 1);
  }
}
