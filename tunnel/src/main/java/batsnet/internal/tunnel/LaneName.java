package batsnet.internal.tunnel;

import batsnet.internal.wire.TunnelData;

/**
 * Which lane of which tunnel. Both numbers are random.
 *
 * @param sink the name that a sink drew for its way back, or {@link TunnelData#OUTWARD}
 */
record LaneName(long tunnel, long sink) {
  static LaneName outward(long tunnel) {
    return new LaneName(tunnel, TunnelData.OUTWARD);
  }

  boolean isOutward() {
    return sink == TunnelData.OUTWARD;
  }
}
