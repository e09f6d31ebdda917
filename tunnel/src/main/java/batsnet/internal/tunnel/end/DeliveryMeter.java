package batsnet.internal.tunnel.end;

import batsnet.internal.wire.Frame.Summary;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Counts what becomes of datagrams, and keeps the delays of the last five to ten seconds. */
final class DeliveryMeter {
  private static final long PERIOD_NS = 5_000_000_000L;

  // A histogram's buckets grow by 4%, from 10 µs to over a minute.
  private static final int BUCKETS = 400;
  private static final double LEAST_US = 10;
  private static final double LOG_GROWTH = Math.log(1.04);

  private final @Nullable DeliveryMeter total;
  private int[] current = new int[BUCKETS];
  private int[] previous = new int[BUCKETS];
  private long periodEndNs = Long.MIN_VALUE;
  private long delivered;
  private long deliveredBytes;
  private long repaired;
  private long late;

  /** All that this meter counts is also added to {@code total}. */
  DeliveryMeter(@Nullable DeliveryMeter total) {
    this.total = total;
  }

  void countDelivered(int bytes, boolean wasRepaired) {
    if (total != null) {
      total.countDelivered(bytes, wasRepaired);
    }
    delivered++;
    deliveredBytes += bytes;
    repaired += wasRepaired ? 1 : 0;
  }

  void countLate(long datagrams) {
    if (total != null) {
      total.countLate(datagrams);
    }
    late += datagrams;
  }

  /** Notes how long a datagram took, whether or not that was in time. */
  void observeDelay(long delayNs, long nowNs) {
    if (total != null) {
      total.observeDelay(delayNs, nowNs);
    }
    if (nowNs >= periodEndNs) {
      int[] emptied = previous;
      Arrays.fill(emptied, 0);
      previous = current;
      current = emptied;
      periodEndNs = nowNs + PERIOD_NS;
    }
    double bucket = Math.log(Math.max(1, delayNs / 1000.0 / LEAST_US)) / LOG_GROWTH;
    current[Math.min(BUCKETS - 1, (int) bucket)]++;
  }

  long deliveredBytes() {
    return deliveredBytes;
  }

  Summary summary() {
    return new Summary(delivered, repaired, late, quantileUs(0.5), quantileUs(0.99));
  }

  private int quantileUs(double share) {
    long count = (long) Arrays.stream(current).sum() + Arrays.stream(previous).sum();
    long seen = 0;
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      seen += (long) current[bucket] + previous[bucket];
      if (seen > share * count) {
        return (int) (LEAST_US * Math.exp((bucket + 0.5) * LOG_GROWTH));
      }
    }
    return 0;
  }
}
