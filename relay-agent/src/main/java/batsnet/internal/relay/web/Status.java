package batsnet.internal.relay.web;

import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.congestion.RateLimit;
import batsnet.internal.http.Access;
import batsnet.internal.relay.FlowSnapshot;
import batsnet.internal.relay.MonitoredRelay;
import batsnet.internal.relay.RelaySnapshot;
import batsnet.internal.transport.Peers;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The answer to {@code GET /status}. The components are the fields of its JSON, and most are those
 * of {@link RelaySnapshot}. What is not pinned is NaN here, and null there. A field that a relay of
 * 0.1.0 does not send is null or 0 in its answer.
 *
 * @param emulatedLoss the true loss rates, which only the testbed knows
 */
public record Status(
    @Nullable String listen,
    @Nullable List<String> to,
    int hop,
    @Nullable Integer nextHop,
    Policy policy,
    Objective objective,
    @Nullable Mode objectiveMode,
    long rateBps,
    @Nullable Mode rateMode,
    @Nullable Long rateCapBps,
    @Nullable RateLimit rateLimit,
    PerLink pinnedLoss,
    double pinnedTAvg,
    PerLink measuredLoss,
    PerLink measuredBurst,
    @Nullable List<Link> measuredLinks,
    @Nullable List<Link> burstyLinks,
    @Nullable PerLink emulatedLoss,
    double omega,
    List<Double> t,
    double tAvg,
    long replans,
    boolean reportsStale,
    int transfers,
    @Nullable List<Flow> flows,
    long packetsReceived,
    long packetsSent,
    long deliveredBytes,
    long goodputBps,
    long capacityBps,
    Map<String, Long> dropped,
    Access access) {

  /** One {@link FlowSnapshot}. Its kind is "file" or "tunnel", and only a tunnel has a deadline. */
  public record Flow(
      String id,
      String kind,
      String from,
      @Nullable Long deadlineMs,
      boolean active,
      long packetsReceived,
      long packetsSent,
      long deliveredBytes) {

    static Flow of(FlowSnapshot flow) {
      return new Flow(
          "%016x".formatted(flow.id()),
          flow.deadline().isPresent() ? "tunnel" : "file",
          Peers.name(flow.from()),
          flow.deadline().map(Duration::toMillis).orElse(null),
          flow.isActive(),
          flow.packetsReceived(),
          flow.packetsSent(),
          flow.deliveredBytes());
    }
  }

  /** Whether the relay chooses a setting, or was given it. */
  public enum Mode {
    AUTO,
    FIXED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Whether a link's loss comes from packets, and not from the first guess. */
  public boolean isMeasured(Link link) {
    return measuredLinks == null ? packetsReceived > 0 : measuredLinks.contains(link);
  }

  public boolean isBursty(Link link) {
    return burstyLinks != null && burstyLinks.contains(link);
  }

  static Status of(
      MonitoredRelay running, long goodputBps, @Nullable PerLink emulatedLoss, Access access) {
    RelaySnapshot relay = running.status();
    RelaySettings settings = relay.settings();
    return new Status(
        Peers.name(running.localAddress()),
        running.destinations().stream().map(Peers::name).toList(),
        relay.hop(),
        relay.nextHop().isPresent() ? relay.nextHop().getAsInt() : null,
        settings.policy(),
        relay.objective(),
        settings.isObjectiveAuto() ? Mode.AUTO : Mode.FIXED,
        relay.rate(),
        settings.isRateAuto() ? Mode.AUTO : Mode.FIXED,
        settings.isRateAuto() ? null : settings.rate(),
        relay.limit(),
        PerLink.of(link -> settings.pinnedLoss(link).orElse(Double.NaN)),
        settings.pinnedTAvg().orElse(Double.NaN),
        relay.measuredLoss(),
        relay.measuredBurst(),
        Stream.of(Link.values()).filter(relay::isMeasured).toList(),
        Stream.of(Link.values()).filter(relay.burstyLinks()::contains).toList(),
        emulatedLoss,
        relay.omega(),
        relay.t(),
        relay.tAvg(),
        relay.replans(),
        relay.reportsStale(),
        relay.transfers(),
        relay.flows().stream().map(Flow::of).toList(),
        relay.packetsReceived(),
        relay.packetsSent(),
        relay.deliveredBytes(),
        goodputBps,
        Math.round(relay.capacityBitsPerSecond()),
        relay.dropped(),
        access);
  }
}
