package batsnet.internal.tunnel.end;

import batsnet.internal.wire.Frame.Summary;
import batsnet.tunnel.TunnelStatus;
import java.util.List;
import java.util.Map;

/** A {@link TunnelStatus}. Its components are the fields of {@code /status}. */
public record TunnelSnapshot(
    int peers,
    List<String> sources,
    long offered,
    long dropped,
    long delivered,
    long deliveredBytes,
    long repaired,
    long late,
    double delayP50Ms,
    double delayP99Ms,
    Map<String, Long> droppedPackets)
    implements TunnelStatus {

  static TunnelSnapshot of(
      int peers,
      List<String> sources,
      long offered,
      long dropped,
      DeliveryMeter meter,
      Map<String, Long> drops) {
    Summary summary = meter.summary();
    return new TunnelSnapshot(
        peers,
        sources,
        offered,
        dropped,
        summary.delivered(),
        meter.deliveredBytes(),
        summary.repaired(),
        summary.late(),
        summary.medianDelayUs() / 1000.0,
        summary.p99DelayUs() / 1000.0,
        drops);
  }

  /**
   * A copy that also counts {@code more} datagrams that were offered, but dropped before they
   * reached a lane's queue.
   */
  public TunnelSnapshot plusDropped(long more) {
    return new TunnelSnapshot(
        peers,
        sources,
        offered + more,
        dropped + more,
        delivered,
        deliveredBytes,
        repaired,
        late,
        delayP50Ms,
        delayP99Ms,
        droppedPackets);
  }
}
