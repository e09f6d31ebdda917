package batsnet.internal.link;

import org.jspecify.annotations.Nullable;

/** Feeds an estimator from the cumulative counts that a link's receiver keeps. */
public final class LinkMeter {
  private final LossEstimator estimator;
  private long sender;
  private @Nullable LinkCounts last;

  public LinkMeter(double priorLoss) {
    estimator = new LossEstimator(priorLoss);
  }

  public LossEstimator estimator() {
    return estimator;
  }

  /** Takes a reading. A new {@code sender} is a peer that has restarted, and its counts with it. */
  public void read(long sender, LinkCounts counts) {
    if (last != null && sender == this.sender) {
      LinkCounts fresh = counts.minus(last);
      if (!fresh.isOutage()) {
        estimator.observe(fresh.sent(), fresh.lost(), fresh.runs());
      }
    }
    skipTo(sender, counts);
  }

  /** Takes a reading without counting what has happened since the last. */
  public void skipTo(long sender, LinkCounts counts) {
    this.sender = sender;
    last = counts;
  }
}
