package batsnet.internal.relay.web;

import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.http.Access;
import batsnet.internal.transport.Peers;
import batsnet.relay.Policy;
import batsnet.relay.Relay;
import batsnet.relay.RelaySettings;
import batsnet.relay.RelayStatus;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The answer to {@code GET /status}. The components are the fields of its JSON, and most are those
 * of {@link RelayStatus}. What is not pinned is NaN here, and null there. A field that a relay of
 * 0.1.0 does not send is null or 0 in its answer.
 *
 * @param emulatedLoss the true loss rates, which only the testbed knows
 */
public record Status(
    @Nullable String listen,
    @Nullable List<String> to,
    Policy policy,
    Objective objective,
    long rateBps,
    PerLink pinnedLoss,
    double pinnedTAvg,
    PerLink measuredLoss,
    PerLink measuredBurst,
    @Nullable PerLink emulatedLoss,
    double omega,
    List<Double> t,
    double tAvg,
    long replans,
    boolean reportsStale,
    int transfers,
    long packetsReceived,
    long packetsSent,
    long deliveredBytes,
    long goodputBps,
    long capacityBps,
    Map<String, Long> dropped,
    Access access) {

  static Status of(Relay running, long goodputBps, @Nullable PerLink emulatedLoss, Access access) {
    RelayStatus relay = running.status();
    RelaySettings settings = relay.settings();
    return new Status(
        Peers.name(running.localAddress()),
        running.destinations().stream().map(Peers::name).toList(),
        settings.policy(),
        settings.objective(),
        settings.rate(),
        PerLink.of(link -> settings.pinnedLoss(link).orElse(Double.NaN)),
        settings.pinnedTAvg().orElse(Double.NaN),
        relay.measuredLoss(),
        relay.measuredBurst(),
        emulatedLoss,
        relay.omega(),
        relay.t(),
        relay.tAvg(),
        relay.replans(),
        relay.reportsStale(),
        relay.transfers(),
        relay.packetsReceived(),
        relay.packetsSent(),
        relay.deliveredBytes(),
        goodputBps,
        Math.round(relay.capacityBitsPerSecond()),
        relay.dropped(),
        access);
  }
}
