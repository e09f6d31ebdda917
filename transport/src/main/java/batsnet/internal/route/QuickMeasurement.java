package batsnet.internal.route;

import java.util.Comparator;
import java.util.List;

/**
 * Measures all links at once, on a channel that is quiet. The broadcast and each link get equal
 * times. So a fast link gets the many trains that its radio needs to find its rate, and a slow one
 * cannot hold up the others.
 */
final class QuickMeasurement implements ProbePlan {
  // The time that a link gets when it is new, and when it is measured again.
  static final long NEW_NS = 70_000_000;
  static final long AGAIN_NS = 40_000_000;

  /**
   * A train is charged no more than this or its usual time, so one that gets stuck is not a link's
   * last.
   */
  private static final long MOST_CHARGE_NS = 12_000_000;

  /**
   * While no source waits for the figures, the relays in range of each other take this share of the
   * time.
   */
  private static final double UNHURRIED_SHARE = 2 / 3.0;

  private long broadcastCreditNs;

  /** Whether a source waits for the figures. */
  boolean awaited;

  /** Whether the node is a source that wants no trains. It still sounds a new link. */
  boolean soundsOnly;

  void addNew(Adjacency link) {
    link.creditNs = NEW_NS;
    broadcastCreditNs = NEW_NS;
  }

  void addAgain(List<Adjacency> links) {
    broadcastCreditNs = Math.max(broadcastCreditNs, AGAIN_NS);
    links.forEach(each -> each.creditNs = Math.max(each.creditNs, AGAIN_NS));
  }

  /** Whether some link has time left. */
  boolean isUnfinished(List<Adjacency> links) {
    return !links.isEmpty()
        && (broadcastCreditNs > 0
            || needSoundings(links)
            || LinkProbes.takingTrains(links).anyMatch(each -> each.creditNs > 0));
  }

  boolean hasProbe(List<Adjacency> links) {
    return soundsOnly ? needSoundings(links) : isUnfinished(links);
  }

  @Override
  public void start(LinkProbes probes, List<Adjacency> links, long nowNs) {
    Adjacency richest =
        LinkProbes.takingTrains(links)
            .max(Comparator.comparingLong(each -> each.creditNs))
            .orElse(null);
    if (richest != null && richest.creditNs > broadcastCreditNs && !needSoundings(links)) {
      probes.sendTrain(richest, nowNs);
    } else {
      // Single packets stand in for a train where that would use up the broadcast's time.
      long trainNs = LinkProbes.broadcastNs(links);
      boolean single = trainNs == 0 || 3 * trainNs >= broadcastCreditNs;
      probes.sound(links, single ? 1 : LinkProbes.TRAIN_PACKETS, true, trainNs, nowNs);
    }
  }

  @Override
  public long finish(LinkProbes.Outcome outcome, List<Adjacency> links) {
    Adjacency link = outcome.link();
    long tookNs = Math.max(LinkProbes.LEAST_PATIENCE_NS, outcome.tookNs());
    if (link == null) {
      broadcastCreditNs -= tookNs;
    } else {
      link.creditNs -= Math.min(tookNs, Math.max(MOST_CHARGE_NS, outcome.usualNs()));
      if (link.gauge.isStuck(tookNs)) {
        // The link may have died, and old soundings would hide that.
        link.gauge.forgetSoundings();
      }
    }
    if (!isUnfinished(links)) {
      // A link that took no trains would otherwise claim its time later, beside a flow.
      links.forEach(each -> each.creditNs = 0);
    }
    return awaited ? 0 : (long) (outcome.airtimeNs() * ProbePlan.sharers(links) / UNHURRIED_SHARE);
  }

  private static boolean needSoundings(List<Adjacency> links) {
    return links.stream().anyMatch(each -> each.gauge.needsSoundings());
  }
}
