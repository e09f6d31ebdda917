package batsnet.internal.tunnel;

/**
 * The least of the recent samples, or 0 before the first. It keeps the least of each of two
 * periods. Periods turn only as samples come, so the value outlasts any silence.
 */
final class WindowedMin {
  private final long periodNs;
  private long periodStartNs;
  private long current = Long.MAX_VALUE;
  private long previous = Long.MAX_VALUE;

  WindowedMin(long windowNs) {
    periodNs = windowNs / 2;
  }

  void add(long sample, long nowNs) {
    if (isEmpty() || nowNs - periodStartNs >= periodNs) {
      periodStartNs = nowNs;
      previous = current;
      current = sample;
    }
    current = Math.min(current, sample);
  }

  boolean isEmpty() {
    return current == Long.MAX_VALUE;
  }

  long value() {
    return isEmpty() ? 0 : Math.min(current, previous);
  }
}
