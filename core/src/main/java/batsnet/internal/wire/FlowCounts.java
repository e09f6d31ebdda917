package batsnet.internal.wire;

/**
 * What a node has counted of one transfer, or of one stream of a tunnel.
 *
 * @param stream the stream's name, if it has one
 * @param deadlineMs 0 for a transfer
 * @param isOver whether this node expects no more of it
 * @param bytes at a sink, the content that has arrived: of a tunnel, only what was in time. At the
 *     source of a transfer, what receipts tell of that
 * @param datagrams at a tunnel's source those offered, and at its sink those that were in time
 * @param late at a tunnel's sink, the datagrams that missed their deadline
 */
public record FlowCounts(
    long flow,
    String stream,
    int deadlineMs,
    boolean isOver,
    long bytes,
    long datagrams,
    long late,
    int delayP50Us,
    int delayP99Us) {

  public static FlowCounts ofTransfer(long transfer, boolean isOver, long bytes) {
    return new FlowCounts(transfer, "", 0, isOver, bytes, 0, 0, 0, 0);
  }

  /** Those of a tunnel's source, or of a relay, which sees no datagrams. */
  public static FlowCounts ofTunnel(long tunnel, String stream, long deadlineNs, long offered) {
    int deadlineMs = (int) Math.max(1, Math.round(deadlineNs / 1e6));
    return new FlowCounts(tunnel, stream, deadlineMs, false, 0, offered, 0, 0, 0);
  }

  /** These of a tunnel, with what its sink has counted. */
  public FlowCounts delivered(long payloadBytes, Frame.Summary summary) {
    return new FlowCounts(
        flow,
        stream,
        deadlineMs,
        isOver,
        payloadBytes,
        summary.delivered(),
        summary.late(),
        summary.medianDelayUs(),
        summary.p99DelayUs());
  }

  public boolean isTunnel() {
    return deadlineMs > 0;
  }
}
