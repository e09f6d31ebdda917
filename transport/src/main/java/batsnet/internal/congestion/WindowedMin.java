package batsnet.internal.congestion;

/**
 * The least of the recent samples, or 0 before the first. It keeps the least of each of two
 * periods. Periods turn only as samples come, so the value outlasts any silence.
 */
public final class WindowedMin {
  /** In a shorter silence, clocks drift too little to matter. */
  private static final long LONG_SILENCE_NS = 10_000_000_000L;

  /** Several times what two quartz clocks differ by. */
  private static final double MAX_DRIFT = 500e-6;

  private final long periodNs;
  private long periodStartNs;
  private long current = Long.MAX_VALUE;
  private long previous = Long.MAX_VALUE;

  public WindowedMin(long windowNs) {
    periodNs = windowNs / 2;
  }

  public void add(long sample, long nowNs) {
    if (isEmpty() || nowNs - periodStartNs >= periodNs) {
      periodStartNs = nowNs;
      previous = current;
      current = sample;
    }
    current = Math.min(current, sample);
  }

  /**
   * Adds an offset between two clocks. After a long silence the least is raised by what they may
   * have drifted. It is not forgotten, since the next packets may have waited out that silence.
   */
  public void addOffsetUs(long sampleUs, long nowNs) {
    if (!isEmpty() && nowNs - periodStartNs > LONG_SILENCE_NS) {
      current += (long) (MAX_DRIFT * (nowNs - periodStartNs) / 1000);
    }
    add(sampleUs, nowNs);
  }

  public boolean isEmpty() {
    return current == Long.MAX_VALUE;
  }

  public long value() {
    return isEmpty() ? 0 : Math.min(current, previous);
  }
}
