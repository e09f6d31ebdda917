package batsnet.internal.transport;

import batsnet.internal.link.LinkCounts;

/** What one of an {@link Audience} has lost since the addressee last changed, by its reports. */
final class OverhearingLoss {
  /** The loss is a mean over one to two times this many packets. */
  private static final int MEMORY_PACKETS = 1500;

  /**
   * So many packets are taken to have arrived beforehand, since the first may all meet one fade.
   */
  private static final int PRESUMED_ARRIVALS = 32;

  // It hears nothing if the others have sent so many reports since its last, over so long.
  private static final int SILENT_REPORTS = 8;
  private static final long SILENT_NS = 2_000_000_000;

  private LinkCounts last = LinkCounts.ZERO;
  private boolean spansChange;
  private double sent;
  private double lost;
  private int othersReports;
  private long firstOthersNs;
  private boolean silent;

  void hear(LinkCounts counts) {
    LinkCounts step = spansChange ? LinkCounts.ZERO : counts.minus(last);
    double kept = sent > 2 * MEMORY_PACKETS ? 0.5 : 1;
    sent = kept * sent + Math.max(0, step.sent());
    lost = Math.max(0, Math.min(sent, kept * lost + step.lost()));
    last = counts;
    spansChange = false;
    othersReports = 0;
    silent = false;
  }

  void hearAnother(long nowNs) {
    firstOthersNs = othersReports == 0 ? nowNs : firstOthersNs;
    othersReports = Math.min(SILENT_REPORTS, othersReports + 1);
    silent = othersReports == SILENT_REPORTS && nowNs - firstOthersNs >= SILENT_NS;
  }

  void restart() {
    sent = 0;
    lost = 0;
    spansChange = true;
  }

  double share() {
    return silent ? 1 : lost / (sent + PRESUMED_ARRIVALS);
  }
}
