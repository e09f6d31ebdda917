package batsnet.internal.tunnel.end;

import batsnet.internal.wire.Frame.Summary;
import java.util.Locale;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs how one lane's datagrams fare: every ten seconds, and only while there are any. */
final class DeliveryLog {
  private static final Logger LOG = LoggerFactory.getLogger(DeliveryLog.class);

  static final long INTERVAL_NS = 10_000_000_000L;

  private final String lane;
  private final long deadlineNs;
  private Summary logged = Summary.NOTHING;
  private long dueNs;

  /** {@code lane} starts each line. */
  DeliveryLog(String lane, long deadlineNs, long nowNs) {
    this.lane = lane;
    this.deadlineNs = deadlineNs;
    this.dueNs = nowNs + INTERVAL_NS / 2;
  }

  void advance(Supplier<Summary> latest, long nowNs) {
    if (nowNs >= dueNs) {
      dueNs = nowNs + INTERVAL_NS;
      logNews(latest.get());
    }
  }

  /** Logs what has happened since the last line, if anything has. */
  void logNews(Summary total) {
    long delivered = total.delivered() - logged.delivered();
    long late = total.late() - logged.late();
    if (delivered + late == 0) {
      return;
    }
    String line =
        String.format(
            Locale.ROOT,
            "%s: %d delivered, %d repaired, %d late; delay %.1f ms, 99%% within %.1f ms",
            lane,
            delivered,
            total.repaired() - logged.repaired(),
            late,
            total.medianDelayUs() / 1000.0,
            total.p99DelayUs() / 1000.0);
    logged = total;
    if (total.medianDelayUs() * 1000L > deadlineNs) {
      LOG.warn("{}; the path takes longer than the source's --deadline", line);
    } else {
      LOG.info("{}", line);
    }
  }
}
