package batsnet.internal.relay;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.link.LossEstimator;
import batsnet.internal.plan.Channel;
import batsnet.internal.plan.Plan;
import batsnet.internal.plan.Planner;
import batsnet.internal.plan.Problem;
import batsnet.internal.plan.TVector;
import batsnet.internal.transport.Pacer;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.Limits;
import batsnet.relay.RelaySettings;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the relay has measured of one flow's channel, and the plan that it has made for it. */
final class Tuning {
  /** The size of a flow's packets: M, their payload, and the whole IP packet. */
  record Shape(int batchSize, int payloadBytes, int wireBytes) {
    /** What a source sends unless told otherwise. */
    static final Shape USUAL = new Shape(16, 1185, 1280);

    boolean fits(Data data) {
      return data.batchSize() == batchSize && data.payloadBytes() == payloadBytes;
    }
  }

  /** A relay that believed its link dead would fall silent, and never learn better. */
  private static final double MAX_LOSS_RD = 0.95;

  private static final double MIN_OMEGA = 0.05;
  private static final double OVERRUN_OMEGA = 0.7;
  private static final double MAX_OMEGA = 20;

  // How well ω is known at best, as a share, and from how many packets.
  private static final double OMEGA_ERROR = 0.02;
  private static final int OMEGA_WINDOW = 1024;

  final Shape shape;
  final LinkMeter fromSource;
  final Overhearing overhearing;
  final SourcePace pace = new SourcePace();

  private final LinkBelief[] links;
  private final Belief logOmega;
  private RelaySettings settings;
  private double omega;
  private int blockPackets;
  private @Nullable Plan plan;
  private SendRule rule;
  private boolean outdated = true;

  /** Starts from the paper's channel. */
  Tuning(RelaySettings settings, LossEstimator toSink) {
    this(Shape.USUAL, Channel.PAPER.loss(), 1, settings, toSink);
    blockPackets = Limits.MAX_BLOCK_PACKETS;
  }

  private Tuning(
      Shape shape, PerLink prior, double omega, RelaySettings settings, LossEstimator toSink) {
    this.shape = shape;
    this.fromSource = new LinkMeter(prior.sr());
    this.overhearing = new Overhearing(shape.batchSize(), prior.sd());
    this.links =
        new LinkBelief[] {
          new LinkBelief(fromSource.estimator),
          new LinkBelief(toSink),
          new LinkBelief(overhearing.estimator)
        };
    this.logOmega = new Belief(Math.log(omega));
    this.omega = omega;
    this.settings = settings;
    this.rule = makeRule();
  }

  /** The tuning for a new flow, whose best guess at its channel is this one's. */
  Tuning successor(Shape shape) {
    Tuning next = new Tuning(shape, measuredLoss(), omega, settings, estimator(Link.RD));
    next.plan = shape.batchSize() == this.shape.batchSize() ? plan : null;
    next.rule = next.makeRule();
    return next;
  }

  /** Changes whenever the plan or the settings do. */
  SendRule rule() {
    return rule;
  }

  void change(RelaySettings settings) {
    this.settings = settings;
    rule = makeRule();
    outdated = true;
  }

  /**
   * Compares the plan with what has been measured.
   *
   * @param packets the size of the block that is arriving, which is the model's F
   * @param sharing how many flows share the line, each of which has longer slots for it
   */
  void review(int packets, int sharing) {
    for (Link link : Link.values()) {
      outdated |= links[link.ordinal()].review() && settings.pinnedLoss(link).isEmpty();
    }
    if (pace.samples() > 0) {
      double slots = pace.intervalNs() / (slotNs() * (double) sharing);
      omega = Math.max(MIN_OMEGA, Math.min(MAX_OMEGA, slots));
      double error = OMEGA_ERROR + pace.wobble();
      outdated |= logOmega.weigh(Math.log(omega), error, pace.samples(), OMEGA_WINDOW);
    }
    if (packets > 2 * blockPackets) {
      blockPackets = packets;
      outdated = true;
    }
  }

  boolean isOutdated() {
    return outdated;
  }

  /** The optimizer's job for this moment. It may run on any thread. */
  Supplier<Plan> replan() {
    outdated = false;
    Channel believed =
        new Channel(
            PerLink.of(link -> pinnedOr(link, links[link.ordinal()].loss())),
            PerLink.of(link -> links[link.ordinal()].burst()),
            Math.exp(logOmega.value()));
    Problem problem =
        new Problem(believed, Math.max(1, blockPackets), shape.batchSize(), settings.objective());
    OptionalDouble tAvg = settings.pinnedTAvg();
    return () -> tAvg.isPresent() ? Planner.at(problem, tAvg.getAsDouble()) : Planner.best(problem);
  }

  void adopt(Plan plan) {
    this.plan = plan;
    rule = makeRule();
  }

  double tAvg() {
    return plan == null ? shape.batchSize() * (1 - loss(Link.SR)) : plan.tAvg();
  }

  /** The loss to reckon with right now: pinned, or else the latest estimate. */
  double loss(Link link) {
    return pinnedOr(link, links[link.ordinal()].measuredLoss());
  }

  PerLink measuredLoss() {
    return PerLink.of(link -> links[link.ordinal()].measuredLoss());
  }

  PerLink measuredBurst() {
    return PerLink.of(link -> estimator(link).burst());
  }

  double omega() {
    return omega;
  }

  /** Whether the source has long been sending much more than the relay has slots for. */
  boolean isOverrun() {
    return omega < OVERRUN_OMEGA && pace.samples() > OMEGA_WINDOW;
  }

  /** The time that the source takes for one packet. */
  double sourceIntervalNs() {
    return pace.samples() > 0 ? pace.intervalNs() : omega * slotNs();
  }

  double capacityBitsPerSecond() {
    double packetsPerSlot = Channel.independent(measuredLoss(), omega).capacity();
    return packetsPerSlot * settings.rate() * shape.payloadBytes() / shape.wireBytes();
  }

  private long slotNs() {
    return Math.max(1, Pacer.durationNs(shape.wireBytes(), settings.rate()));
  }

  private LossEstimator estimator(Link link) {
    return links[link.ordinal()].estimator;
  }

  private double pinnedOr(Link link, double estimate) {
    return settings
        .pinnedLoss(link)
        .orElse(link == Link.RD ? Math.min(MAX_LOSS_RD, estimate) : estimate);
  }

  /** Until the first plan is ready, the relay sends one packet for each that it gets. */
  private SendRule makeRule() {
    if (plan == null) {
      TVector oneForOne = TVector.proportional(shape.batchSize(), 1);
      return new SendRule(settings, shape.batchSize(), oneForOne, oneForOne);
    }
    return new SendRule(settings, shape.batchSize(), plan.byInnovativeRank(), plan.byOwnRank());
  }
}
