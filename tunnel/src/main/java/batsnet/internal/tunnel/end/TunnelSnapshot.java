package batsnet.internal.tunnel.end;

import batsnet.internal.wire.StreamName;
import batsnet.tunnel.TunnelStatus;
import java.util.List;
import java.util.Map;

/** The counts of all streams together. Its components are the fields of {@code /status}. */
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
    Map<String, Long> droppedPackets,
    List<StreamSnapshot> streams)
    implements TunnelStatus {
  /**
   * {@code peers} is as for {@link StreamSnapshot#of}, and {@code meter} counts for all streams.
   */
  static TunnelSnapshot of(
      List<String> peers,
      List<StreamSnapshot> streams,
      DeliveryMeter meter,
      Map<String, Long> drops) {
    long offered = streams.stream().mapToLong(StreamSnapshot::offered).sum();
    long dropped = streams.stream().mapToLong(StreamSnapshot::dropped).sum();
    StreamSnapshot all = StreamSnapshot.of(StreamName.NONE, peers, offered, dropped, meter);
    return new TunnelSnapshot(
        all.peers(),
        all.sources(),
        offered,
        dropped,
        all.delivered(),
        all.deliveredBytes(),
        all.repaired(),
        all.late(),
        all.delayP50Ms(),
        all.delayP99Ms(),
        drops,
        streams);
  }

  /**
   * A copy whose totals also count datagrams that were offered, but dropped before they reached a
   * stream.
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
        droppedPackets,
        streams);
  }
}
