package batsnet.internal.tunnel;

/** How often a lane's receivers report, which their senders must know too. */
final class ReportTiming {
  private static final long MAX_BRISK_NS = 20_000_000;
  private static final long MAX_CALM_NS = 50_000_000;

  private ReportTiming() {}

  /** On a link that loses packets: often enough for several repairs of each, hop after hop. */
  static long briskNs(TunnelShape shape) {
    return Math.min(MAX_BRISK_NS, shape.deadlineNs() / 14);
  }

  /**
   * The same when the sender asks for reports {@code spacing} times as far apart. They go only
   * about half that far apart, since repairs wait for them.
   */
  static long briskNs(TunnelShape shape, int spacing) {
    return briskNs(shape) * ((spacing + 1) / 2);
  }

  /** On a link that has lately lost nothing. */
  static long calmNs(TunnelShape shape, int spacing) {
    return Math.max(Math.min(MAX_CALM_NS, shape.deadlineNs() / 4), briskNs(shape, spacing));
  }
}
