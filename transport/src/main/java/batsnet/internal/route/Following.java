package batsnet.internal.route;

import batsnet.internal.wire.Role;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows the links beside a live flow, in a small share of the time. A radio sends nothing else
 * while it retries a train, so each train goes right behind a sounding, and only on a link that has
 * just echoed that.
 */
final class Following implements ProbePlan {

  /** Beside a flow, the nodes in range of each other take this share of the time in all. */
  static final double SHARE = 0.05;

  private final boolean isSource;
  private final double share;

  /** The link whose train goes next, if a sounding has just shown it to be open. */
  private @Nullable Adjacency open;

  private long openNs;

  /** The airtime since the last rest. */
  private long usedNs;

  /** A source's links change most, so it leaves no room for others. */
  Following(Role role, double share) {
    this.share = share;
    isSource = role == Role.SOURCE;
  }

  @Override
  public void start(LinkProbes probes, List<Adjacency> links, long nowNs) {
    Adjacency link = nowNs == openNs ? open : null;
    open = null;
    if (link != null) {
      probes.sendTrain(link, nowNs);
    } else {
      long trainNs = LinkProbes.broadcastNs(links);
      probes.sound(
          links, LinkProbes.fitting(trainNs, 1, LinkProbes.TRAIN_PACKETS), true, trainNs, nowNs);
    }
  }

  @Override
  public long finish(LinkProbes.Outcome outcome, List<Adjacency> links) {
    usedNs += outcome.airtimeNs();
    if (outcome.link() == null) {
      openNs = outcome.endNs();
      open =
          LinkProbes.takingTrains(links)
              .filter(each -> each.gauge.hasJustEchoed())
              .min(Comparator.comparingLong(each -> each.gauge.lastTrainNs()))
              .orElse(null);
    }
    if (open != null) {
      return 0;
    }
    long restNs = (long) (usedNs * (isSource ? 1 : ProbePlan.sharers(links)) / share);
    usedNs = 0;
    return restNs;
  }
}
