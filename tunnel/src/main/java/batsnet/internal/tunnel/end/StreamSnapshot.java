package batsnet.internal.tunnel.end;

import batsnet.internal.wire.Frame;
import batsnet.internal.wire.NodeName;
import batsnet.tunnel.TunnelStatus;
import java.util.List;

/**
 * The counts of one stream. Its components are the fields of an entry of {@code streams} in {@code
 * /status}.
 */
public record StreamSnapshot(
    String name,
    int peers,
    List<String> sources,
    long offered,
    long dropped,
    long delivered,
    long deliveredBytes,
    long repaired,
    long late,
    double delayP50Ms,
    double delayP99Ms)
    implements TunnelStatus {
  /**
   * {@code peers} has a name for each far end that is heard, which is empty if it is no source's.
   */
  static StreamSnapshot of(
      String name, List<String> peers, long offered, long dropped, DeliveryMeter meter) {
    Frame.Summary summary = meter.summary();
    return new StreamSnapshot(
        name,
        peers.size(),
        peers.stream().filter(each -> !each.equals(NodeName.NONE)).sorted().toList(),
        offered,
        dropped,
        summary.delivered(),
        meter.deliveredBytes(),
        summary.repaired(),
        summary.late(),
        summary.medianDelayUs() / 1000.0,
        summary.p99DelayUs() / 1000.0);
  }
}
