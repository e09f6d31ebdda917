package batsnet.internal.link;

/**
 * The counts of some consecutive packets on a link, and how well each model of loss fits them. A
 * fit is a log-likelihood in nats. Mutable, so that estimating allocates nothing.
 */
public final class LossSample {
  private double sent;
  private double lost;
  private double runs;

  public void add(double moreSent, double moreLost, double moreRuns) {
    sent += moreSent;
    lost += moreLost;
    runs += moreRuns;
  }

  public void set(LossSample other) {
    sent = other.sent;
    lost = other.lost;
    runs = other.runs;
  }

  /**
   * Becomes the stretch between two running totals. A loss may be counted on one side of an end and
   * taken back on the other, so the result is held to what is possible.
   */
  void setBetween(LossSample start, LossSample end) {
    sent = end.sent - start.sent;
    lost = Math.max(0, Math.min(end.lost - start.lost, sent));
    runs = Math.min(Math.max(1, end.runs - start.runs), lost);
  }

  /** Weighs all that has been counted by a factor. */
  public void scale(double factor) {
    sent *= factor;
    lost *= factor;
    runs *= factor;
  }

  public void clear() {
    scale(0);
  }

  /** The share lost, or 0 of no packets. */
  public double loss() {
    return sent == 0 ? 0 : lost / sent;
  }

  public double sent() {
    return sent;
  }

  public double lost() {
    return lost;
  }

  public double runs() {
    return runs;
  }

  /**
   * How many times more the share lost varies than with independent losses, and at least 1. For a
   * Gilbert-Elliott link with loss p and bursts of mean length L it is 2L(1 - p) - 1.
   */
  public double dispersion() {
    return lost == 0 ? 1 : Math.max(1, 2 * (lost / Math.max(1, runs)) * (1 - lost / sent) - 1);
  }

  /** The fit of independent losses at a given rate. */
  double fitOf(double loss) {
    return fit(lost, sent, loss);
  }

  /** The best fit of independent losses. */
  double independentFit() {
    return bestFit(lost, sent);
  }

  /** The best fit of a Gilbert-Elliott chain: each run enters the bad state and leaves it once. */
  double burstFit() {
    double received = sent - lost;
    return bestFit(Math.min(runs, received), received) + bestFit(runs, lost);
  }

  private static double bestFit(double hits, double trials) {
    return trials == 0 ? 0 : fit(hits, trials, hits / trials);
  }

  private static double fit(double hits, double trials, double chance) {
    return timesLog(hits, chance) + timesLog(trials - hits, 1 - chance);
  }

  private static double timesLog(double count, double chance) {
    return count == 0 ? 0 : count * Math.log(chance);
  }
}
