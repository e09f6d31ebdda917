package batsnet.internal.relay.tuning;

import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.congestion.Pacer;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.hop.NextHops;
import batsnet.internal.link.LinkMeter;
import batsnet.internal.plan.Channel;
import batsnet.internal.plan.Plan;
import batsnet.internal.plan.Planner;
import batsnet.internal.plan.Problem;
import batsnet.internal.plan.TVector;
import batsnet.internal.transport.Inbound;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Limits;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the relay has measured of one flow's channel, and the plan that it has made for it. The
 * channel is the relay's own triangle: the hop before it, itself, and its first next hop.
 */
public final class Tuning {
  private static final double MIN_OMEGA = 0.05;
  private static final double OVERRUN_OMEGA = 0.7;
  private static final double MAX_OMEGA = 20;

  /**
   * The ω to plan with when the relay chose the objective {@code packets} itself. It cannot tell
   * whether its packets take the source's airtime or none, so it counts each as half.
   */
  private static final double AUTO_OMEGA = 2;

  /**
   * A source makes up for what its relay leaves out. A relay does not: it sends no more of a batch
   * than the next one lacks. So a relay that follows another should hardly ever stay silent.
   */
  private static final double AUTO_OMEGA_AFTER_RELAY = MAX_OMEGA;

  // The least relative error of ω, and the number of packets that one estimate of it rests on.
  private static final double OMEGA_ERROR = 0.02;
  private static final int OMEGA_WINDOW = 1024;

  /**
   * Estimates cause a new plan at most this often, since planning takes milliseconds, and on a fast
   * link they change all the time.
   */
  private static final long REPLAN_NS = 250_000_000;

  /**
   * A relay that can add less than this to what its next hops overhear costs more in reports and
   * receipts.
   */
  private static final double LEAST_GAIN = 0.1;

  private final PacketShape shape;
  private final Transmitter transmitter;
  private final LinkMeter fromPrevious;
  private final LinkBelief sr;
  private final NextHops<MeasuredHop> nextHops;
  private final SourcePace pace = new SourcePace();
  private final Belief logOmega;

  private RelaySettings settings;
  private Objective objective;
  private double omega;
  private int blockPackets;
  private boolean followsARelay;
  private MeasuredHop plannedFor;
  private @Nullable Plan plan;
  private PlanInForce inForce;

  /** The plan was made for other settings, or another next hop or size of block. */
  private boolean outdated = true;

  /** The estimates have moved away from what the plan was made for. */
  private boolean refuted;

  private long plannedNs;

  /** Starts from the paper's channel. */
  public Tuning(RelaySettings settings, Objective objective, Transmitter transmitter) {
    this(PacketShape.USUAL, Channel.PAPER.loss(), 1, settings, objective, transmitter);
    blockPackets = Limits.MAX_BLOCK_PACKETS;
  }

  private Tuning(
      PacketShape shape,
      PerLink prior,
      double omega,
      RelaySettings settings,
      Objective objective,
      Transmitter transmitter) {
    this.shape = shape;
    this.transmitter = transmitter;
    this.fromPrevious = new LinkMeter(prior.sr());
    this.sr = new LinkBelief(fromPrevious.estimator());
    this.nextHops =
        new NextHops<>(
            transmitter,
            others -> new MeasuredHop(others, others.isEmpty() ? prior : measuredLoss()));
    this.plannedFor = nextHops.first();
    this.logOmega = new Belief(Math.log(omega));
    this.omega = omega;
    this.settings = settings;
    this.objective = objective;
    this.inForce = makePlanInForce();
  }

  /** The tuning for a new flow, whose best guess at its channel is this one's. */
  public Tuning successor(PacketShape shape, Transmitter sender) {
    Tuning next = new Tuning(shape, measuredLoss(), omega, settings, objective, sender);

    next.plan = shape.batchSize() == this.shape.batchSize() ? plan : null;
    next.inForce = next.makePlanInForce();
    return next;
  }

  public Transmitter transmitter() {
    return transmitter;
  }

  public PacketShape shape() {
    return shape;
  }

  public NextHops<MeasuredHop> nextHops() {
    return nextHops;
  }

  /** What the flow follows now. It is a new object whenever the plan or the settings change. */
  public PlanInForce inForce() {
    return inForce;
  }

  public void change(RelaySettings settings, Objective objective) {
    this.settings = settings;
    this.objective = objective;
    inForce = makePlanInForce();
    outdated = true;
  }

  /** Takes how many packets of this flow the hop before has sent, the lost ones included. */
  public void timePacket(int sequence, long nowNs) {
    pace.observe(sequence, nowNs);
  }

  /**
   * Compares the plan with what has been measured.
   *
   * @param in the newest packet of data from the hop before
   * @param packets the size of its block, which is the model's F
   * @param sharing how many flows share the line, each of which has longer slots for it
   */
  public void review(Inbound in, int packets, int sharing) {
    fromPrevious.read(in.packet().sender(), in.window().finalCounts());
    for (Link link : Link.values()) {
      refuted |= link(link).review() && settings.pinnedLoss(link).isEmpty();
    }
    outdated |= followsARelay != (in.packet().hop() != Hop.SOURCE);
    followsARelay = in.packet().hop() != Hop.SOURCE;
    outdated |= plannedFor != nextHops.first();
    plannedFor = nextHops.first();
    if (pace.samples() > 0) {
      double slots = pace.intervalNs() / (slotNs() * (double) sharing);
      omega = Math.max(MIN_OMEGA, Math.min(MAX_OMEGA, slots));
      double error = OMEGA_ERROR + pace.wobble();
      refuted |=
          logOmega.weigh(Math.log(omega), error, pace.samples(), OMEGA_WINDOW) && !ignoresOmega();
    }
    if (packets > 2 * blockPackets) {
      blockPackets = packets;
      outdated = true;
    }
  }

  boolean needsPlan(long nowNs) {
    return outdated || (refuted && nowNs - plannedNs >= REPLAN_NS);
  }

  /** The optimizer's job for this moment. It may run on any thread. */
  Supplier<Plan> replan(long nowNs) {
    outdated = false;
    refuted = false;
    plannedNs = nowNs;
    Channel believed =
        new Channel(
            PerLink.of(link -> MeasuredHop.usable(link, link(link).loss(), settings)),
            PerLink.of(link -> link(link).burst()),
            omegaToPlanWith());
    Problem problem =
        new Problem(believed, Math.max(1, blockPackets), shape.batchSize(), objective);
    OptionalDouble tAvg = settings.pinnedTAvg();
    return () -> tAvg.isPresent() ? Planner.at(problem, tAvg.getAsDouble()) : Planner.best(problem);
  }

  void adopt(Plan plan) {
    this.plan = plan;
    inForce = makePlanInForce();
  }

  public double tAvg() {
    return plan == null ? shape.batchSize() * (1 - loss(Link.SR)) : plan.tAvg();
  }

  /** The loss to reckon with right now: pinned, or else the latest estimate. */
  double loss(Link link) {
    return MeasuredHop.usable(link, link(link).measuredLoss(), settings);
  }

  public PerLink measuredLoss() {
    return PerLink.of(link -> link(link).measuredLoss());
  }

  public PerLink measuredBurst() {
    return PerLink.of(link -> link(link).estimator.burst());
  }

  /** Whether a link's figures come from packets, and not from the first guess. */
  public boolean isMeasured(Link link) {
    return link(link).estimator.samples() > 0;
  }

  public boolean isBursty(Link link) {
    return link(link).estimator.bursty();
  }

  public static Set<Link> linksThat(Predicate<Link> test) {
    return Arrays.stream(Link.values()).filter(test).collect(Collectors.toUnmodifiableSet());
  }

  public double omega() {
    return omega;
  }

  /** Whether the source has long been sending much more than the relay has slots for. */
  public boolean isOverrun() {
    return omega < OVERRUN_OMEGA && pace.samples() > OMEGA_WINDOW;
  }

  /** Whether the flow would do as well without this relay, which was left to judge that itself. */
  public boolean isNeedless() {
    double missed =
        nextHops.served().stream().mapToDouble(hop -> hop.loss(Link.SD, settings)).max().orElse(1);
    return ignoresOmega()
        && settings.policy() == Policy.EAGER
        && settings.pinnedTAvg().isEmpty()
        && (1 - loss(Link.SR)) * missed < LEAST_GAIN * (1 - missed);
  }

  /** The time that the hop before takes for one packet. */
  public double sourceIntervalNs() {
    return pace.samples() > 0 ? Math.max(1, pace.intervalNs()) : omega * slotNs();
  }

  public double capacityBitsPerSecond() {
    double packetsPerSlot = Channel.independent(measuredLoss(), omega).capacity();
    return packetsPerSlot * transmitter.bitsPerSecond() * shape.payloadBytes() / shape.wireBytes();
  }

  /**
   * A relay that saves packets leaves its link idle, so the rate that it has found may be far too
   * low. Its packets would then seem too dear to send, and it would never find a better one.
   */
  private double omegaToPlanWith() {
    if (ignoresOmega()) {
      return followsARelay ? AUTO_OMEGA_AFTER_RELAY : AUTO_OMEGA;
    }
    double believed = Math.exp(logOmega.value());
    boolean inDoubt =
        objective == Objective.PACKETS && transmitter.bitsPerSecond() < settings.rate();
    return inDoubt ? Math.max(1, believed) : believed;
  }

  private boolean ignoresOmega() {
    return settings.isObjectiveAuto() && objective == Objective.PACKETS;
  }

  private long slotNs() {
    return Math.max(1, Pacer.durationNs(shape.wireBytes(), transmitter.bitsPerSecond()));
  }

  private LinkBelief link(Link link) {
    return link == Link.SR ? sr : nextHops.first().link(link);
  }

  /** Until the first plan is ready, the relay sends one packet for each that it gets. */
  private PlanInForce makePlanInForce() {
    TVector oneForOne = TVector.proportional(shape.batchSize(), 1);
    return new PlanInForce(
        settings,
        objective,
        plan == null ? oneForOne : plan.byInnovativeRank(),
        plan == null ? oneForOne : plan.byOwnRank());
  }
}
