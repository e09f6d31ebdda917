package batsnet.internal.testbed;

/** A machine with one network interface, which all that runs on it shares, and its counters. */
final class Host {
  private final int index;
  private final int site;
  private long capBitsPerSecond = Long.MAX_VALUE;
  private long frames;
  private long bytes;
  private long queueDrops;

  Host(int index, int site) {
    this.index = index;
    this.site = site;
  }

  /** How many hosts were attached to the medium before this one. */
  int index() {
    return index;
  }

  /** Where the host stands in the {@link Graph}. Several may stand together. */
  int site() {
    return site;
  }

  /** The rate to which the node that sent last was capped. */
  long capBitsPerSecond() {
    return capBitsPerSecond;
  }

  void setCap(long bitsPerSecond) {
    capBitsPerSecond = bitsPerSecond;
  }

  /** The frames that have left the interface, with a radio's retries. */
  long frames() {
    return frames;
  }

  /** The size of the IP packets in those frames. */
  long bytes() {
    return bytes;
  }

  /** The frames that a full queue has dropped, here or at a bottleneck further on. */
  long queueDrops() {
    return queueDrops;
  }

  void countSent(Frame frame) {
    frames++;
    bytes += frame.wireBytes();
  }

  void countQueueDrop() {
    queueDrops++;
  }
}
