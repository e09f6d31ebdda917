package batsnet.internal.tunnel.lane;

import batsnet.internal.wire.FlowId;
import batsnet.internal.wire.TunnelData;

/**
 * Which lane of which tunnel.
 *
 * @param sink the name that a sink gave its way back, or {@link TunnelData#OUTWARD}. The upper half
 *     is the same for all of one sink's
 */
public record LaneName(long tunnel, long sink) {
  public static LaneName outward(long tunnel) {
    return new LaneName(tunnel, TunnelData.OUTWARD);
  }

  /** A number that is the same for the ways back from one sink to one source, and for no others. */
  public long path() {
    return FlowId.family(tunnel) ^ (sink >>> Integer.SIZE);
  }

  public boolean isOutward() {
    return sink == TunnelData.OUTWARD;
  }
}
