package batsnet.internal.link;

/**
 * Tracks one link's loss rate and burst length. The estimate is the share lost in a window of
 * recent packets. Bursts make the window longer, so that it stays as precise, and a clear change in
 * the link cuts it short, so that it follows at once. Not thread-safe.
 */
public final class LossEstimator {
  /**
   * The window's length under independent losses. The error is then at most 0.5 / √1024 = 0.016
   * RMS, and a step too small to be detected has still passed through in about 1,000 packets.
   */
  private static final int WINDOW = 1024;

  /** The first guess weighs as much as this many packets. */
  private static final int PRIOR_WEIGHT = 16;

  /** The packets after which the guess is dropped in any case. */
  private static final int PRIOR_MAX_PACKETS = 200;

  /**
   * The first guess is dropped early once the evidence against it reaches this many nats, or about
   * three standard errors.
   */
  private static final double PRIOR_REFUTED_NATS = 5;

  /**
   * A link counts as bursty once the evidence reaches the first value, in nats, and until it falls
   * to the second. The gap keeps the verdict steady.
   */
  private static final double BURSTY_ON_NATS = 10;

  private static final double BURSTY_OFF_NATS = 0.5;

  /** The fewest runs of loss that can make a link bursty, since one or two may be outages. */
  private static final int MIN_BURSTS = 3;

  private final LossHistory history = new LossHistory();
  private final LossSample window = history.kept();
  private final double priorLoss;
  private int priorWeight = PRIOR_WEIGHT;
  private long samples;
  private boolean bursty;

  /** Starts from a weak guess at the loss rate. */
  public LossEstimator(double priorLoss) {
    this.priorLoss = priorLoss;
  }

  /**
   * Takes the difference of two {@link LinkCounts}, over any number of packets. The values may come
   * from a peer, so none is trusted to be sensible.
   */
  public void observe(int sent, int lost, int runs) {
    if (sent < 0) {
      return;
    }
    samples += sent;
    // No single observation may outweigh a window, or a false one would linger.
    double weight = sent > WINDOW ? (double) WINDOW / sent : 1;
    if (history.add(weight * sent, weight * atMost(lost, sent), weight * atMost(runs, sent))) {
      history.cutAtChange();
      judgeBursts();
      history.keepLatest(bursty ? WINDOW * window.dispersion() : WINDOW);
    }
    if (priorWeight > 0 && (samples >= PRIOR_MAX_PACKETS || priorIsRefuted())) {
      priorWeight = 0;
    }
  }

  /** The loss rate, from 0 to 1. */
  public double loss() {
    return (window.lost() + priorWeight * priorLoss) / (window.sent() + priorWeight);
  }

  /** The mean run of lost packets: at least 1, or 0 if none was lost. */
  public double burst() {
    return window.lost() == 0 ? 0 : window.lost() / window.runs();
  }

  /** Whether the runs are clearly longer than independent losses would make them. */
  public boolean bursty() {
    return bursty;
  }

  /** The standard error of {@link #loss}, allowing for bursts. Never zero. */
  public double standardError() {
    // Laplace's rule: a few packets without a loss do not prove that there is none.
    double loss = (window.lost() + 1) / (window.sent() + 2);
    return Math.sqrt(loss * (1 - loss) * window.dispersion() / (window.sent() + priorWeight));
  }

  /** The packets observed since the start, including those now forgotten. */
  public long samples() {
    return samples;
  }

  /**
   * Limits a count to what is possible. Late packets can move it beyond the range from 0 to {@code
   * sent}, but only by one sequence window.
   */
  private static double atMost(int count, int sent) {
    return Math.max(
        -SequenceWindow.MAX_AGE, Math.min(count, (double) sent + SequenceWindow.MAX_AGE));
  }

  private boolean priorIsRefuted() {
    return window.independentFit() - window.fitOf(priorLoss)
        > PRIOR_REFUTED_NATS * window.dispersion();
  }

  private void judgeBursts() {
    double evidence = window.dispersion() > 1 ? window.burstFit() - window.independentFit() : 0;
    bursty =
        bursty
            ? evidence > BURSTY_OFF_NATS
            : evidence > BURSTY_ON_NATS && window.runs() >= MIN_BURSTS;
  }
}
