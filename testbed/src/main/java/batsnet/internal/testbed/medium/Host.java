package batsnet.internal.testbed.medium;

/** A machine with one network interface, which all that runs on it shares, and its counters. */
public final class Host {
  private final int index;
  private final int site;
  private long capBitsPerSecond = Long.MAX_VALUE;
  private boolean hasMonitor;
  private long frames;
  private long bytes;
  private long queueDrops;

  public Host(int index, int site) {
    this.index = index;
    this.site = site;
  }

  /** How many hosts were attached to the medium before this one. */
  int index() {
    return index;
  }

  /** Where the host stands in the {@link Graph}. Several may stand together. */
  public int site() {
    return site;
  }

  /** The rate to which the node that sent last was capped. */
  long capBitsPerSecond() {
    return capBitsPerSecond;
  }

  public void setCap(long bitsPerSecond) {
    capBitsPerSecond = bitsPerSecond;
  }

  /** Whether its radio also reads the unicasts for other hosts. */
  boolean hasMonitor() {
    return hasMonitor;
  }

  public void addMonitor() {
    hasMonitor = true;
  }

  /** The frames that have left the interface, with a radio's retries. */
  public long frames() {
    return frames;
  }

  /** The size of the IP packets in those frames. */
  public long bytes() {
    return bytes;
  }

  /** The frames that a full queue has dropped, here or at a bottleneck further on. */
  public long queueDrops() {
    return queueDrops;
  }

  void countSent(LinkFrame frame) {
    frames++;
    bytes += frame.wireBytes();
  }

  public void countQueueDrop() {
    queueDrops++;
  }
}
