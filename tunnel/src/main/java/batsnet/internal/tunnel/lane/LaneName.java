package batsnet.internal.tunnel.lane;

import batsnet.internal.wire.TunnelData;

/**
 * Which lane of which tunnel. Both numbers are random.
 *
 * @param sink the name that a sink drew for its way back, or {@link TunnelData#OUTWARD}
 */
public record LaneName(long tunnel, long sink) {
  public static LaneName outward(long tunnel) {
    return new LaneName(tunnel, TunnelData.OUTWARD);
  }

  public boolean isOutward() {
    return sink == TunnelData.OUTWARD;
  }
}
