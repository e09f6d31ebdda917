package batsnet.internal.relay.batch;

/**
 * When a relay with nothing to say sends a packet all the same. A next hop learns from it where to
 * report. And since a relay that believes everything overheard sends nothing, which draws no report
 * that could correct it, the packets come faster once a report is overdue.
 */
final class Heartbeat {
  private static final int BATCHES = 8;

  /** A report is overdue after this many packets from the hop before, times the spacing. */
  private static final int OVERDUE_PACKETS = 24;

  private static final int OVERDUE_INTERVAL_PACKETS = 4;

  /** How often a relay that stands by offers to take over. */
  private static final long STANDBY_NS = 250_000_000;

  // Reports are stale after this much data without one, since slow links report seldom.
  private static final long STALE_NS = 1_000_000_000;
  private static final int STALE_PACKETS = 512;

  private final int batchSize;
  private long packets;
  private long heardNs;
  private long packetsAtSend;
  private long sentNs;
  private long packetsAtReport;
  private long reportNs;

  Heartbeat(int batchSize, long nowNs) {
    this.batchSize = batchSize;
    this.sentNs = nowNs;
    this.reportNs = nowNs;
  }

  /** Notes that the hop before has sent some more packets. */
  void hearPackets(int count, long nowNs) {
    packets += count;
    heardNs = nowNs;
  }

  void hearReport(long nowNs) {
    packetsAtReport = packets;
    reportNs = nowNs;
  }

  void sent(long nowNs) {
    packetsAtSend = packets;
    sentNs = nowNs;
  }

  /** How many packets the hop before has sent. */
  long packets() {
    return packets;
  }

  boolean isDue(boolean standby, int spacing) {
    if (standby) {
      return heardNs - sentNs >= STANDBY_NS;
    }
    boolean overdue =
        packets - packetsAtReport > (long) spacing * Math.max(OVERDUE_PACKETS, batchSize * 3 / 2);
    return packets - packetsAtSend >= (overdue ? OVERDUE_INTERVAL_PACKETS : BATCHES * batchSize);
  }

  /** The packets from the hop before since the last report. */
  long unreportedPackets() {
    return packets - packetsAtReport;
  }

  boolean areReportsStale() {
    return heardNs - reportNs > STALE_NS && unreportedPackets() > STALE_PACKETS;
  }
}
