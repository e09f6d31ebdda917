package batsnet.internal.congestion;

/**
 * A token bucket, kept as the time at which the line is free again. It allows a burst of 2 ms of
 * traffic, or two packets if that is more. A sender that was held up for longer, by a late timer or
 * a busy processor, makes that up gently: a second bucket caps it at a little over the rate.
 */
public final class Pacer {
  private static final long BURST_NS = 2_000_000;

  /** The most that is made up, and so the longest queue that this can cause on a full line. */
  private static final long MOST_MADE_UP_NS = 20_000_000;

  private static final double MAKE_UP_PACE = 1.25;

  private long bitsPerSecond = 1;
  private long freeNs;
  private long peakFreeNs;
  private boolean rested = true;

  /** Sets the bits per second. What was owed at another rate is forgotten. */
  public void setRate(long bitsPerSecond) {
    if (bitsPerSecond != this.bitsPerSecond) {
      this.bitsPerSecond = bitsPerSecond;
      freeNs = 0;
      peakFreeNs = 0;
      rested = true;
    }
  }

  /** When the next packet may go. */
  public long freeNs() {
    return Math.max(freeNs, peakFreeNs);
  }

  /** Charges a packet. */
  public void charge(int wireBytes, long nowNs) {
    long costNs = durationNs(wireBytes, bitsPerSecond);
    long burstNs = Math.max(costNs, BURST_NS - costNs);
    long creditNs = rested ? burstNs : Math.max(burstNs, MOST_MADE_UP_NS);
    freeNs = Math.max(freeNs, nowNs - creditNs) + costNs;
    long peakCostNs = (long) (costNs / MAKE_UP_PACE);
    long peakCreditNs = (long) (burstNs / MAKE_UP_PACE);
    peakFreeNs = Math.max(peakFreeNs, nowNs - peakCreditNs) + peakCostNs;
    rested = false;
  }

  /** Notes that the sender had nothing to send. Time left unused in that way is not made up. */
  public void rest() {
    rested = true;
  }

  /** The time that a packet takes on a line of the given rate. */
  public static long durationNs(int wireBytes, long bitsPerSecond) {
    return wireBytes * 8_000_000_000L / bitsPerSecond;
  }
}
