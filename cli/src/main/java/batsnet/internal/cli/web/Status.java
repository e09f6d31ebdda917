package batsnet.internal.cli.web;

import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.congestion.RateLimit;
import batsnet.internal.http.Access;
import batsnet.internal.map.view.NetworkView;
import batsnet.internal.relay.FlowSnapshot;
import batsnet.internal.relay.RelaySnapshot;
import batsnet.internal.testbed.LossControls;
import batsnet.relay.Policy;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a relay adds to {@code GET /status}. The components are the fields of its JSON, and most are
 * those of {@link RelaySnapshot}. What is not pinned is NaN here, and null there. A field that a
 * relay of 0.1.0 does not send is null or 0 in its answer.
 *
 * @param emulatedLoss the true loss rates, which only the testbed knows
 */
public record Status(
    @Nullable String listen,
    @Nullable List<String> to,
    int hop,
    @Nullable Integer nextHop,
    @Nullable Triangle plannedFor,
    Policy policy,
    Objective objective,
    @Nullable Mode objectiveMode,
    long rateBps,
    @Nullable Mode rateMode,
    @Nullable Long rateCapBps,
    @Nullable RateLimit rateLimit,
    PerLink pinnedLoss,
    double pinnedTAvg,
    @Nullable String settingsTag,
    PerLink measuredLoss,
    PerLink measuredBurst,
    @Nullable List<Link> measuredLinks,
    @Nullable List<Link> burstyLinks,
    @Nullable PerLink emulatedLoss,
    @Nullable List<LossControls.EmulatedLink> emulatedLinks,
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
      long deliveredBytes) {}

  /**
   * The nodes that stand for the source and the sink in the plan that is shown, if they are known.
   */
  public record Triangle(@Nullable String previous, @Nullable String next) {
    /** What the map has of one of the plan's three links. */
    public Optional<NetworkView.LinkRow> link(Link link, NetworkView view) {
      String from = link == Link.RD ? view.self().name() : previous;
      String to = link == Link.SR ? view.self().name() : next;
      return from == null || to == null ? Optional.empty() : view.link(from, to);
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

  /** Whether the policy follows the t-vector, and so the pins that it is made for. */
  public boolean usesPlan() {
    return policy == Policy.EAGER || policy == Policy.PAPER;
  }
}
