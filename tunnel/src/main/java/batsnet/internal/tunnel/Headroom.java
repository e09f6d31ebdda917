package batsnet.internal.tunnel;

import batsnet.internal.wire.Onward;

/**
 * How many more rows a relay that has fallen behind can take, and still pass on in good time. The
 * node before it sends no more than that, so an overload is shed where the datagrams enter.
 *
 * <p>The limit is a window: what the relay passes on in a round trip and a short wait. On a shared
 * channel the excess waits in the radios and not in the relay, and the window bounds that too.
 */
final class Headroom {
  /**
   * What lies around the relay.
   *
   * @param transitNs the least time that a report, and the rows that it frees, each take
   * @param queuedNs how long rows wait in the queues before and after the relay
   * @param packetNs how long a packet would take on the next link if nobody else used it
   */
  record Path(long transitNs, long queuedNs, double packetNs) {}

  // As shares of the deadline: the wait that sets a limit, and the wait that the limit allows.
  private static final double LONG_WAIT = 0.2;
  private static final double ALLOWED_WAIT = 0.12;

  /** The window covers this many round trips, since it must grow, and repairs use it too. */
  private static final double ROUND_TRIPS = 1.5;

  /**
   * The queue outside may be another flow's, so it cannot cut the rows below this share of a link.
   */
  private static final double LEAST_SHARE = 0.25;

  /** How long a limit holds after the last long wait. */
  private static final long LIMIT_NS = 2_000_000_000;

  /** The wait that prolongs a limit is a mean over this many calls of {@link #rows}. */
  private static final int MEAN_WAITS = 128;

  private final TunnelShape shape;

  /** How long the first row waits: for the one before, for repairs and for other flows. */
  private double rowNs;

  /** The mean time from one row to the next, idle time included. */
  private double gapNs;

  private long passedNs;

  // Whether a row waits for its turn, and since when it has been the first.
  private boolean busy;
  private long sinceNs;

  /** When the wait was last short. */
  private long shortWaitNs;

  private double meanWaitNs;
  private long limitedUntilNs = Long.MIN_VALUE;

  Headroom(TunnelShape shape) {
    this.shape = shape;
  }

  /** Notes that a row has had its turn, and how many still wait. */
  void passedOn(int backlog, long nowNs) {
    long tookNs = busy ? Math.min(nowNs - sinceNs, shape.deadlineNs()) : 0;
    rowNs += (tookNs - rowNs) / 8;
    gapNs += (Math.min(nowNs - passedNs, shape.deadlineNs()) - gapNs) / 16;
    busy = backlog > 0;
    sinceNs = nowNs;
    passedNs = nowNs;
  }

  int rows(int backlog, Path path, long nowNs) {
    sinceNs = busy ? sinceNs : nowNs;
    busy = backlog > 0;
    if (!isLimited(backlog * rowNs + path.queuedNs, nowNs)) {
      return Onward.ANY_ROOM;
    }
    double cycleNs = 2 * path.transitNs + ReportTiming.briskNs(shape);
    double windowNs = ALLOWED_WAIT * shape.deadlineNs() + ROUND_TRIPS * cycleNs;
    double least = (windowNs + path.queuedNs) / Math.max(rowNs, path.packetNs / LEAST_SHARE);
    double window = Math.ceil(Math.max(least, windowNs / gapNs));
    return (int) Math.max(0, Math.min(Onward.ANY_ROOM, window - backlog));
  }

  private boolean isLimited(double waitNs, long nowNs) {
    shortWaitNs = waitNs > LONG_WAIT * shape.deadlineNs() ? shortWaitNs : nowNs;
    meanWaitNs += (waitNs - meanWaitNs) / MEAN_WAITS;
    // The repairs after a burst of losses make a backlog too, but one that soon passes.
    boolean behind =
        nowNs < limitedUntilNs
            ? meanWaitNs > ALLOWED_WAIT / 2 * shape.deadlineNs()
            : nowNs - shortWaitNs > shape.deadlineNs();
    limitedUntilNs = behind ? nowNs + LIMIT_NS : limitedUntilNs;
    return nowNs < limitedUntilNs;
  }
}
