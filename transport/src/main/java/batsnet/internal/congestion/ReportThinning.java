package batsnet.internal.congestion;

import batsnet.internal.link.Arrivals;

/**
 * Congestion control for one next hop's reports on live flows. They are unicast, so on a crowded
 * channel a radio with a lossy link spends its few turns on retrying them, and its queue fills with
 * stale ones. The next hop cannot see that, but the node that gets them can, and asks for fewer
 * until only a few are queued at a time.
 */
final class ReportThinning {
  /** A busy host, or the next hop's own data, can delay its reports for this long. */
  private static final long HARMLESS_NS = 50_000_000;

  // Reports are thinned when more than the most are queued, so that about the usual number is.
  private static final double MOST_QUEUED = 3;
  private static final double USUAL_QUEUED = 1.5;

  private static final int MAX_FACTOR = 32;

  /** The factor is halved after this long with room for twice the reports. */
  private static final long EASING_NS = 1_000_000_000;

  private int factor = 1;

  /** How many packets the node had sent at the last change. Reports on those show nothing of it. */
  private long changedAt;

  private int writtenUs;
  private double intervalNs;
  private long lastQueueNs;
  private long crowdedNs;

  /**
   * Takes a report.
   *
   * @param queueNs how long it was queued on its way here
   * @param acknowledged how many of the node's {@code sent} packets it covers
   */
  void observe(Arrivals arrivals, long queueNs, long acknowledged, long sent, long nowNs) {
    int previousUs = writtenUs;
    writtenUs = arrivals.newest().timeUs() + arrivals.heldUs();
    double sampleNs = Math.max(0, Math.min(EASING_NS, (writtenUs - previousUs) * 1e3));
    intervalNs += (sampleNs - intervalNs) / 4;
    long standingNs = Math.min(queueNs, lastQueueNs);
    lastQueueNs = queueNs;
    double queued = standingNs > HARMLESS_NS ? standingNs / intervalNs : 0;
    if (acknowledged <= changedAt || queued > USUAL_QUEUED / 2) {
      crowdedNs = nowNs;
    }
    if (acknowledged > changedAt && queued > MOST_QUEUED) {
      change((int) Math.min(MAX_FACTOR, factor * queued / USUAL_QUEUED), sent);
    } else if (factor > 1 && nowNs - crowdedNs > EASING_NS) {
      change(factor / 2, sent);
    }
  }

  /** How many times the usual spacing the next hop should leave between its reports. */
  int factor() {
    return factor;
  }

  private void change(int factor, long sent) {
    this.factor = factor;
    changedAt = sent;
  }
}
