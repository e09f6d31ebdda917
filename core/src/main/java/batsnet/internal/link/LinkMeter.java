package batsnet.internal.link;

import org.jspecify.annotations.Nullable;

/** Feeds an estimator from the cumulative counts that a link's receiver keeps. */
public final class LinkMeter {
  private final LossEstimator estimator;
  private long counter;
  private @Nullable LinkCounts last;

  public LinkMeter(double priorLoss) {
    estimator = new LossEstimator(priorLoss);
  }

  public LossEstimator estimator() {
    return estimator;
  }

  /**
   * Takes a reading. When {@code counter} changes, a peer has restarted, and so have the counts.
   */
  public void read(long counter, LinkCounts counts) {
    if (last != null && counter == this.counter) {
      LinkCounts fresh = counts.minus(last);
      if (!fresh.isOutage()) {
        estimator.observe(fresh.sent(), fresh.lost(), fresh.runs());
      }
    }
    skipTo(counter, counts);
  }

  /** Takes a reading without counting what has happened since the last. */
  public void skipTo(long counter, LinkCounts counts) {
    this.counter = counter;
    last = counts;
  }
}
