package batsnet.internal.relay;

import batsnet.core.Objective;
import batsnet.internal.code.SlabPool;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.gf.Kernel;
import batsnet.internal.hop.NextHop;
import batsnet.internal.relay.tuning.Optimizer;
import batsnet.internal.relay.tuning.PacketShape;
import batsnet.internal.relay.tuning.Tuning;
import batsnet.internal.route.MapOnlyRouter;
import batsnet.internal.route.NodeRouter;
import batsnet.internal.transport.BoundedTable;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Leg;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Peers;
import batsnet.internal.transport.Router;
import batsnet.internal.tunnel.lane.BatchMemory;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Role;
import batsnet.relay.RelaySettings;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The relay: sorts packets into flows, and shares its line among them by bytes. */
public final class RelayNode implements Node {
  static final int MAX_FLOWS = 32;

  /** The memory of batch buffers that is kept for the next flows. */
  private static final long MAX_IDLE_BYTES = 16 << 20;

  /**
   * The source must be too fast for this long before the relay warns, since reading a backlog after
   * a pause looks the same for a moment.
   */
  private static final long OVERRUN_NS = 3_000_000_000L;

  /** An objective that the relay has chosen holds for this long, since a change costs a plan. */
  private static final long OBJECTIVE_NS = 500_000_000;

  private static final Logger LOG = LoggerFactory.getLogger(RelayNode.class);

  private final NodeContext context;
  private final RelayServices services;
  private final RelayCounters counters = new RelayCounters(null);
  private final Optimizer optimizer;
  private final int hop;
  private final String name;
  private final HopCheck hopCheck;
  private final Router router;
  private final BoundedTable<FlowEntry> flowTable =
      new BoundedTable<>(MAX_FLOWS, entry -> !entry.flow.isLive(), entry -> entry.flow.release());
  private final List<FlowEntry> flows = flowTable.members();
  private final LogThrottle warnings = new LogThrottle();

  private volatile RelaySettings settings;
  private Objective objective;
  private long objectiveNs;

  /** The tuning of the eldest active flow, or else of the last. New flows start from it. */
  private Tuning leading;

  private int leadingHop;
  private int activeFlows;
  private boolean reportsStale;
  private long keptUpNs;
  private long virtualTime;

  /** A relay whose name no source sees. */
  public RelayNode(RelaySettings settings, int hop, Kernel kernel, NodeContext context) {
    this(settings, hop, "", kernel, context);
  }

  /**
   * {@code hop} holds for the flows that have no route, and {@code name} is what sources call it.
   */
  public RelayNode(
      RelaySettings settings, int hop, String name, Kernel kernel, NodeContext context) {
    this.hop = hop;
    this.name = name;
    this.leadingHop = hop;
    this.router =
        context.host().findsRoutes()
            ? new NodeRouter(Role.RELAY, name, context)
            : new MapOnlyRouter(Role.RELAY, context);
    this.settings = settings;
    this.context = context;
    this.optimizer = new Optimizer(context.workers());
    this.hopCheck = new HopCheck(hop, LOG::warn);
    context.transmitter().setCap(settings.rate());
    this.objective = objectiveFor(settings, context.transmitter());
    this.leading = new Tuning(settings, objective, context.transmitter());
    this.services =
        new RelayServices(
            context,
            context.legs().own(),
            kernel,
            new SlabPool(MAX_IDLE_BYTES),
            new BatchMemory(kernel),
            counters,
            new FileShare(),
            this::newTuning,
            () -> activeFlows);
  }

  public RelaySettings settings() {
    return settings;
  }

  public void change(RelaySettings settings) {
    this.settings = settings;
    context.transmitter().setCap(settings.rate());
    leading.transmitter().setCap(settings.rate());
    flows.forEach(entry -> entry.leg.transmitter().setCap(settings.rate()));
    objective = objectiveFor(settings, leading.transmitter());
    leading.change(settings, objective);
    for (FlowEntry entry : flows) {
      Tuning tuning = entry.flow.tuning();
      if (tuning != null) {
        tuning.change(settings, objective);
      }
    }
  }

  public RelaySnapshot status() {
    // A tunnel that carries too little to be active is still more to the point than a flow that has
    // ended.
    Optional<FlowEntry> quiet =
        flows.stream()
            .filter(entry -> activeFlows == 0 && entry.flow.isLive())
            .min(Comparator.comparingLong(entry -> entry.startNs));
    Tuning shown = quiet.map(entry -> entry.flow.tuning()).orElse(leading);
    NextHop next = shown.nextHops().first();
    return new RelaySnapshot(
        settings,
        quiet.map(entry -> entry.leg.hop()).orElse(leadingHop),
        next.isPresumed() ? OptionalInt.empty() : OptionalInt.of(next.hop()),
        next.id(),
        flows.stream()
            .filter(FlowEntry::isCurrent)
            .flatMap(entry -> entry.leg.destinations().stream())
            .distinct()
            .toList(),
        shown.transmitter().bitsPerSecond(),
        objective,
        shown.transmitter().limit(),
        shown.measuredLoss(),
        shown.measuredBurst(),
        Tuning.linksThat(shown::isMeasured),
        Tuning.linksThat(shown::isBursty),
        shown.omega(),
        shown.inForce().byInnovativeRank().values(),
        shown.tAvg(),
        optimizer.replans(),
        reportsStale,
        activeFlows,
        flowStatuses(),
        counters.packetsReceived(),
        counters.packetsSent(),
        counters.deliveredBytes(),
        counters.fileBytes(),
        shown.capacityBitsPerSecond(),
        context.drops().snapshot());
  }

  @Override
  public Role role() {
    return Role.RELAY;
  }

  @Override
  public int hop() {
    return hop;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<FlowCounts> flows() {
    return flows.stream().map(FlowEntry::counts).toList();
  }

  @Override
  public Router router() {
    return router;
  }

  @Override
  public long bitsPerSecond() {
    return settings.rate();
  }

  @Override
  public void receive(Inbound in) {
    DropReason refusal = dispatch(in);
    if (refusal != null) {
      context.drops().count(refusal, in.address());
    }
  }

  @Override
  public long advance() {
    long nextNs = Long.MAX_VALUE;
    FlowEntry eldest = null;
    activeFlows = 0;
    TunnelDemand tunnels = TunnelDemand.NONE;
    for (int i = flows.size() - 1; i >= 0; i--) {
      FlowEntry entry = flows.get(i);
      nextNs = Math.min(nextNs, entry.flow.advance());
      if (entry.flow.isActive()) {
        activeFlows++;
        tunnels = tunnels.and(entry.flow.demand());
        eldest = eldest == null || entry.startNs < eldest.startNs ? entry : eldest;
      } else if (entry.flow.isForgotten()) {
        flowTable.remove(entry);
      }
    }
    services.fileShare().setTunnels(tunnels);
    leadingHop = eldest == null ? leadingHop : eldest.leg.hop();
    follow(eldest == null ? null : eldest.flow);
    replan();
    return nextNs;
  }

  /** Start-time fair queueing among the flows of the highest priority. */
  @Override
  public boolean poll(Outbound out) {
    FlowEntry next = null;
    Flow.Priority highest = Flow.Priority.NONE;
    for (int i = 0; i < flows.size(); i++) {
      FlowEntry entry = flows.get(i);
      Flow.Priority priority = entry.flow.choose();
      int order = priority.compareTo(highest);
      if (order > 0 || (order == 0 && next != null && entry.finishTag < next.finishTag)) {
        next = entry;
        highest = priority;
      }
    }
    if (next == null) {
      return false;
    }
    next.flow.send(out);
    virtualTime = Math.max(virtualTime, next.finishTag);
    next.finishTag = virtualTime + out.packet().length();
    return true;
  }

  @Override
  public boolean pollReply(Outbound out) {
    for (int i = 0; i < flows.size(); i++) {
      if (flows.get(i).flow.pollReply(out)) {
        return true;
      }
    }
    return false;
  }

  /** Data comes only from earlier hops, and replies only from later ones, so nothing can loop. */
  private @Nullable DropReason dispatch(Inbound in) {
    Packet packet = in.packet();
    boolean forward = packet.type().towardSink();
    Leg leg = in.leg();
    if (!leg.place().isRouted()
        && (packet.type().isData() || (forward && packet.type().isTunnelData()))) {
      hopCheck.hear(packet.hop(), packet.declaresHop(), in.address(), context.nowNs());
    }
    if (forward ? packet.hop() >= leg.hop() : packet.hop() <= leg.hop()) {
      return DropReason.UNEXPECTED;
    }
    if (packet.type() == PacketType.SINK_REPORT
        && context.transmitter().isBlind()
        && warnings.allows(context.nowNs())) {
      LOG.warn(Transmitter.blindWarning(Peers.name(in.address())));
    }
    FlowEntry entry = flowTable.hear(packet.transfer(), context.nowNs());
    if (entry != null && entry.leg != leg) {
      // Its leg has had to make room, and the route has been set up anew.
      flowTable.remove(entry);
      entry = null;
    }
    if (entry == null) {
      if (!forward || packet.type().isSpacing() || packet.type().isWayBackReport()) {
        return DropReason.STALE;
      }
      if (!flowTable.makeRoomFor(packet.transfer(), context.nowNs())) {
        return DropReason.OVER_LIMIT;
      }
      leg.transmitter().setCap(settings.rate());
      RelayServices relay = services.along(leg);
      Flow flow =
          packet.type().isTunnelData()
              ? new TunnelFlow(in, relay)
              : new FileFlow(packet.transfer(), relay);
      entry = new FlowEntry(flow, in, context.nowNs());
      flowTable.add(packet.transfer(), entry, context.nowNs());
    }
    return entry.flow.receive(in);
  }

  private List<FlowSnapshot> flowStatuses() {
    return flows.stream()
        .filter(FlowEntry::isCurrent)
        .sorted(Comparator.comparingLong(entry -> entry.startNs))
        .map(FlowEntry::status)
        .toList();
  }

  private Tuning newTuning(PacketShape shape, Transmitter transmitter) {
    return leading.successor(shape, transmitter);
  }

  /** Shows the eldest active flow, and tells the operator what is wrong with it. */
  private void follow(@Nullable Flow eldest) {
    reportsStale = eldest != null && eldest.hasStaleReports();
    Tuning tuning = eldest == null ? null : eldest.tuning();
    if (tuning == null) {
      return;
    }
    leading = tuning;
    keptUpNs = leading.isOverrun() && leading.transmitter().isAtCap() ? keptUpNs : context.nowNs();
    if (reportsStale && warnings.allows(context.nowNs())) {
      LOG.warn("no reports from the sink; going on with the last plan");
    } else if (context.nowNs() - keptUpNs > OVERRUN_NS && warnings.allows(context.nowNs())) {
      LOG.warn("the sources send faster than the relay's --rate; lower theirs or raise this one");
    }
  }

  private void replan() {
    if (context.nowNs() >= objectiveNs + OBJECTIVE_NS
        && objective != objectiveFor(settings, leading.transmitter())) {
      objectiveNs = context.nowNs();
      change(settings);
    }
    optimizer.attend(leading, context.nowNs());
    for (int i = 0; i < flows.size(); i++) {
      Flow flow = flows.get(i).flow;
      Tuning tuning = flow.tuning();
      if (tuning != null && flow.isActive()) {
        optimizer.attend(tuning, context.nowNs());
      }
    }
  }

  /** A relay that reaches its given rate has a line to itself, where an idle slot saves nothing. */
  private static Objective objectiveFor(RelaySettings settings, Transmitter transmitter) {
    if (!settings.isObjectiveAuto()) {
      return settings.objective();
    }
    return transmitter.isAtCap() ? Objective.TIME : Objective.PACKETS;
  }
}
