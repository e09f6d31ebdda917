package batsnet.internal.congestion;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes that report to this one, and the rate that they allow it, in bytes per second. */
final class NextHopPaths {
  /** Where the search for a rate starts: 16 Mbit/s. */
  static final double INITIAL_RATE = 2_000_000;

  /** With this many answers from an old node, and no report from any other, none is expected. */
  private static final int ANSWERS_BEFORE_FALLBACK = 6;

  // A next hop is forgotten when others report, and it has not for this long and this many packets.
  private static final long GONE_NS = 2_000_000_000;
  private static final int GONE_PACKETS = 16;

  /** The same when only answers of other kinds come. */
  private static final long LONG_GONE_NS = 30_000_000_000L;

  // Before that, it sets no rate once it has missed this many reports and this many packets.
  private static final int OVERDUE_REPORTS = 6;
  private static final int OVERDUE_PACKETS = 64;

  private static final int MAX_PATHS = 32;

  private final SentLog sent;
  private final List<NextHopPath> paths = new ArrayList<>();
  private double cap = CongestionControl.NO_CAP / 8.0;
  private @Nullable NextHopPath slowest;
  private int answersWithoutReports;

  NextHopPaths(SentLog sent) {
    this.sent = sent;
  }

  void setCap(double cap) {
    if (cap != this.cap) {
      this.cap = cap;
      for (NextHopPath path : paths) {
        if (isCapped()) {
          path.controller().restartAt(cap);
        } else {
          path.controller().release();
        }
      }
    }
  }

  double cap() {
    return cap;
  }

  boolean isCapped() {
    return cap < CongestionControl.NO_CAP / 8.0;
  }

  @Nullable NextHopPath find(long reporter) {
    for (int i = 0; i < paths.size(); i++) {
      if (paths.get(i).id == reporter) {
        return paths.get(i);
      }
    }
    return null;
  }

  /** Null if there is no room for another. */
  @Nullable NextHopPath findOrAdd(long reporter, long nowNs) {
    NextHopPath path = find(reporter);
    if (path == null && paths.size() < MAX_PATHS) {
      RateController controller =
          slowest == null
              ? new RateController(rateWithoutReports(), isCapped())
              : slowest.controller().sibling();
      path = new NextHopPath(reporter, controller, nowNs);
      paths.add(path);
    }
    return path;
  }

  /** To be called after each report. */
  void review(long nowNs) {
    slowest = null;
    for (int i = paths.size() - 1; i >= 0; i--) {
      NextHopPath path = paths.get(i);
      if (nowNs - path.heardNs() > GONE_NS && sent.count() - path.sentWhenHeard() > GONE_PACKETS) {
        paths.remove(i);
      } else if (!isOverdue(path) && (slowest == null || isSlower(path, slowest, nowNs))) {
        slowest = path;
      }
    }
  }

  /** Notes an answer from a node that sends no reports. */
  void hearOldNode(long nowNs) {
    if (slowest != null && nowNs - slowest.heardNs() > LONG_GONE_NS) {
      review(nowNs);
    }
    answersWithoutReports =
        slowest != null ? 0 : Math.min(ANSWERS_BEFORE_FALLBACK, answersWithoutReports + 1);
  }

  /** Notes that the node has stopped for lack of answers. */
  void interrupt() {
    paths.forEach(NextHopPath::interrupt);
  }

  /** The one that sets the rate; null while none reports. */
  @Nullable NextHopPath slowest() {
    return slowest;
  }

  int count() {
    return paths.size();
  }

  /** The rate to pace at now. */
  double rate(long nowNs) {
    return slowest == null ? rateWithoutReports() : Math.min(cap, slowest.rate(nowNs));
  }

  /** The same, leaving out the short pauses that empty the queue. */
  double steadyRate() {
    return slowest == null ? rateWithoutReports() : Math.min(cap, slowest.controller().rate());
  }

  /** The rate for a live flow, which waits for no slow next hop. */
  double liveRate(long nowNs) {
    double best = rate(nowNs);
    for (int i = 0; i < paths.size(); i++) {
      best = isOverdue(paths.get(i)) ? best : Math.max(best, paths.get(i).liveRate(nowNs));
    }
    return best;
  }

  /** The round trip to the slowest, or 0 while it is unknown. */
  long roundTripNs() {
    return slowest == null ? 0 : slowest.roundTripNs();
  }

  /** Whether the rate is a guess that nothing has tested yet. */
  boolean isStarting() {
    return !isCapped() && (slowest == null ? !isFallingBack() : slowest.controller().isStarting());
  }

  boolean isFallingBack() {
    return !isCapped() && slowest == null && answersWithoutReports == ANSWERS_BEFORE_FALLBACK;
  }

  private double rateWithoutReports() {
    if (isCapped()) {
      return cap;
    }
    return isFallingBack() ? CongestionControl.FALLBACK_RATE / 8.0 : INITIAL_RATE;
  }

  private static boolean isSlower(NextHopPath one, NextHopPath other, long nowNs) {
    return one.isStandby() == other.isStandby()
        ? one.rate(nowNs) < other.rate(nowNs)
        : other.isStandby();
  }

  /** A sink stops reporting to the source, for one, once it hears a relay. */
  private boolean isOverdue(NextHopPath path) {
    return sent.count() - path.sentWhenHeard()
        > Math.max(OVERDUE_PACKETS, OVERDUE_REPORTS * path.reportPackets());
  }
}
