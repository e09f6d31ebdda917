package batsnet.internal.relay;

import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.core.RateLimit;
import batsnet.relay.FlowStatus;
import batsnet.relay.RelaySettings;
import batsnet.relay.RelayStatus;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;

/** A relay's status, copied so that it can leave the relay's thread. */
record RelaySnapshot(
    RelaySettings settings,
    int hop,
    OptionalInt nextHop,
    long rate,
    Objective objective,
    RateLimit limit,
    PerLink measuredLoss,
    PerLink measuredBurst,
    Set<Link> measuredLinks,
    Set<Link> burstyLinks,
    double omega,
    List<Double> t,
    double tAvg,
    long replans,
    boolean reportsStale,
    int transfers,
    List<FlowStatus> flows,
    long packetsReceived,
    long packetsSent,
    long deliveredBytes,
    double capacityBitsPerSecond,
    Map<String, Long> dropped)
    implements RelayStatus {

  @Override
  public boolean isMeasured(Link link) {
    return measuredLinks.contains(link);
  }

  @Override
  public boolean isBursty(Link link) {
    return burstyLinks.contains(link);
  }
}
