package batsnet.internal.tunnel;

import batsnet.internal.wire.Onward;

/**
 * How many more rows a relay that has fallen behind can take, and still pass on in good time. The
 * node before it sends no more than that, so an overload is shed where the datagrams enter.
 */
final class Headroom {
  // As shares of the deadline: the wait that sets a limit, and the wait that the limit allows.
  private static final double LONG_WAIT = 0.2;
  private static final double ALLOWED_WAIT = 0.15;

  /** How long a limit holds after the last long wait. */
  private static final long LIMIT_NS = 2_000_000_000;

  private final TunnelShape shape;

  /** How long the first row waits: for the one before, for repairs and for other flows. */
  private double rowNs;

  // Whether a row waits for its turn, and since when it has been the first.
  private boolean busy;
  private long sinceNs;

  /** When the wait was last short. */
  private long shortWaitNs;

  private long limitedUntilNs = Long.MIN_VALUE;

  Headroom(TunnelShape shape) {
    this.shape = shape;
  }

  /** Notes that a row has had its turn, and how many still wait. */
  void passedOn(int backlog, long nowNs) {
    long tookNs = busy ? Math.min(nowNs - sinceNs, shape.deadlineNs()) : 0;
    rowNs += (tookNs - rowNs) / 8;
    busy = backlog > 0;
    sinceNs = nowNs;
  }

  /** {@code transitNs} stands for the time that a report and the rows that it frees each take. */
  int rows(int backlog, long transitNs, long nowNs) {
    sinceNs = busy ? sinceNs : nowNs;
    busy = backlog > 0;
    double waitNs = backlog * rowNs;
    boolean limited = nowNs < limitedUntilNs;
    shortWaitNs = waitNs > LONG_WAIT * shape.deadlineNs() ? shortWaitNs : nowNs;
    // The repairs after a burst of losses make a backlog too, but one that soon passes.
    if (limited
        ? waitNs > ALLOWED_WAIT / 2 * shape.deadlineNs()
        : nowNs - shortWaitNs > shape.deadlineNs()) {
      limitedUntilNs = nowNs + LIMIT_NS;
    } else if (!limited) {
      return Onward.ANY_ROOM;
    }
    double allowedNs =
        ALLOWED_WAIT * shape.deadlineNs() + 2 * transitNs + ReportTiming.briskNs(shape);
    return (int) Math.max(0, Math.min(Onward.ANY_ROOM, Math.ceil(allowedNs / rowNs) - backlog));
  }
}
