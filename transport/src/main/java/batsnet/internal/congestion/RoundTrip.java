package batsnet.internal.congestion;

/**
 * How long a packet takes to a neighbour and its report takes back, not counting the wait between.
 */
public final class RoundTrip {
  private final WindowedMin leastNs = new WindowedMin(2 * QueueDelay.EPOCH_NS);
  private double smoothedNs;
  private double deviationNs;
  private long samples;

  void add(long tripNs, long nowNs) {
    smoothedNs = samples++ == 0 ? tripNs : smoothedNs;
    deviationNs += (Math.abs(tripNs - smoothedNs) - deviationNs) / 4;
    smoothedNs += (tripNs - smoothedNs) / 8;
    leastNs.add(tripNs, nowNs);
  }

  /** With empty queues. */
  public long leastNs() {
    return leastNs.value();
  }

  /** Smoothed as TCP does (RFC 6298). */
  public double smoothedNs() {
    return smoothedNs;
  }

  public double deviationNs() {
    return deviationNs;
  }

  public long samples() {
    return samples;
  }
}
