package batsnet.internal.source;

/**
 * Slows the data while no receipt comes, although a relay still reports. A node further on that
 * cannot hear this one may be replying into its packets, and gets through only in a gap.
 */
final class SilenceBrake {
  // A receipt is overdue after this many packets, this long, and this many first-hop round trips.
  private static final int SILENT_PACKETS = 128;
  private static final long SILENT_NS = 3_000_000_000L;
  private static final int SILENT_ROUND_TRIPS = 4;

  private static final long GAP_NS = 500_000_000;

  private int packets;
  private long firstSentNs;
  private long freeNs;

  void hearReceipt() {
    packets = 0;
    freeNs = 0;
  }

  /** Notes a packet of data. */
  void sent(long roundTripNs, long nowNs) {
    firstSentNs = packets == 0 ? nowNs : firstSentNs;
    packets = Math.min(SILENT_PACKETS, packets + 1);
    if (packets == SILENT_PACKETS
        && nowNs - firstSentNs > SILENT_NS + SILENT_ROUND_TRIPS * roundTripNs) {
      freeNs = nowNs + GAP_NS;
    }
  }

  /** When the next may go. */
  long freeNs() {
    return freeNs;
  }
}
