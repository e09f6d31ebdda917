package batsnet.internal.tunnel.repair;

import batsnet.internal.tunnel.lane.TunnelShape;

/** How often a lane's receivers report, which their senders must know too. */
public final class ReportTiming {
  private static final long MAX_FAST_INTERVAL_NS = 20_000_000;
  private static final long MAX_SLOW_INTERVAL_NS = 50_000_000;

  private ReportTiming() {}

  /**
   * The interval between reports on a link that loses packets. It leaves time for several rounds of
   * repair on each link.
   */
  public static long fastIntervalNs(TunnelShape shape) {
    return Math.min(MAX_FAST_INTERVAL_NS, shape.deadlineNs() / 14);
  }

  /**
   * The fast interval when the sender asks for reports {@code spacing} times as far apart. It grows
   * only by about half of that factor, since repairs wait for reports.
   */
  static long fastIntervalNs(TunnelShape shape, int spacing) {
    return fastIntervalNs(shape) * ((spacing + 1) / 2);
  }

  /** The interval between reports on a link that has lately lost nothing. */
  static long slowIntervalNs(TunnelShape shape, int spacing) {
    return Math.max(
        Math.min(MAX_SLOW_INTERVAL_NS, shape.deadlineNs() / 4), fastIntervalNs(shape, spacing));
  }
}
