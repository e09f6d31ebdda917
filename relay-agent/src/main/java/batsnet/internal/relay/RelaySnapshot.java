package batsnet.internal.relay;

import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.congestion.RateLimit;
import batsnet.relay.RelaySettings;
import batsnet.relay.RelayStatus;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;

/**
 * A relay's status, copied so that it can leave the relay's thread. Beyond {@link RelayStatus}, it
 * has what the page and {@code batsnet status} show.
 *
 * @param nextHop the place of the later node whose links are shown; empty until one reports
 * @param nextHopSender the number that this node reports under
 * @param routedTo where the routes of its flows have it send
 * @param fileBytes the delivered bytes that belong to files
 * @param limit what has kept the relay from sending faster for most of the last second
 * @param burstyLinks those whose runs of lost packets are clearly longer than chance would make
 *     them
 * @param flows the transfers under way and the idle tunnels, oldest first
 */
public record RelaySnapshot(
    RelaySettings settings,
    int hop,
    OptionalInt nextHop,
    long nextHopSender,
    List<InetSocketAddress> routedTo,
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
    List<FlowSnapshot> flows,
    long packetsReceived,
    long packetsSent,
    long deliveredBytes,
    long fileBytes,
    double capacityBitsPerSecond,
    Map<String, Long> dropped)
    implements RelayStatus {

  /** Whether a link's figures come from packets, and not from the first guess. */
  public boolean isMeasured(Link link) {
    return measuredLinks.contains(link);
  }
}
