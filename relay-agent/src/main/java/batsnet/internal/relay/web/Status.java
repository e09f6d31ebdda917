package batsnet.internal.relay.web;

import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.http.Access;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import batsnet.relay.RelayStatus;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The answer to {@code GET /status}. The components are the fields of its JSON, and most are those
 * of {@link RelayStatus}. What is not pinned is NaN here, and null there.
 *
 * @param emulatedLoss the true loss rates, which only the testbed knows
 */
public record Status(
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

  static Status of(
      RelayStatus relay, long goodputBps, @Nullable PerLink emulatedLoss, Access access) {
    RelaySettings settings = relay.settings();
    return new Status(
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
