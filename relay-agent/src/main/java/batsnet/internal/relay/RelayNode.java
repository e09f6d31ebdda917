package batsnet.internal.relay;

import batsnet.internal.gf.Kernel;
import batsnet.internal.plan.Channel;
import batsnet.internal.transport.BoundedTable;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Report;
import batsnet.internal.wire.Role;
import batsnet.relay.RelaySettings;
import batsnet.relay.RelayStatus;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The relay: sorts packets into flows, and shares its line among them by bytes. */
public final class RelayNode implements Node {
  static final int MAX_FLOWS = 32;

  /** For a moment, reading a backlog after a pause looks like a source that is too fast. */
  private static final long OVERRUN_NS = 3_000_000_000L;

  private static final Logger LOG = LoggerFactory.getLogger(RelayNode.class);

  private final NodeContext context;
  private final Kernel kernel;
  private final Arenas arenas = new Arenas();
  private final LinkMeter toSink = new LinkMeter(Channel.PAPER.loss().rd());
  private final Optimizer optimizer;
  private final BoundedTable<Flow> flowTable;
  private final List<Flow> flows;
  private final LogThrottle warnings = new LogThrottle();
  private volatile RelaySettings settings;

  /** The tuning that the status shows and that new flows start from. */
  private Tuning leading;

  private int activeFlows;
  private boolean reportsStale;
  private long keptUpNs;
  private long virtualTime;
  private long packetsReceived;
  private long packetsSent;
  private long deliveredBytes;

  public RelayNode(RelaySettings settings, Kernel kernel, NodeContext context) {
    this.settings = settings;
    this.kernel = kernel;
    this.context = context;
    this.optimizer = new Optimizer(context.workers());
    this.flowTable =
        new BoundedTable<>(MAX_FLOWS, flow -> !flow.isLive(context.nowNs()), this::release);
    this.flows = flowTable.members();
    this.leading = new Tuning(settings, toSink.estimator);
  }

  public RelaySettings settings() {
    return settings;
  }

  public void change(RelaySettings settings) {
    this.settings = settings;
    leading.change(settings);
    for (Flow flow : flows) {
      if (flow.scheduler != null) {
        flow.scheduler.tuning.change(settings);
      }
    }
  }

  public RelayStatus status() {
    return new RelaySnapshot(
        settings,
        leading.measuredLoss(),
        leading.measuredBurst(),
        leading.omega(),
        leading.rule().byInnovativeRank().values(),
        leading.tAvg(),
        optimizer.replans(),
        reportsStale,
        activeFlows,
        packetsReceived,
        packetsSent,
        deliveredBytes,
        leading.capacityBitsPerSecond(),
        context.drops().snapshot());
  }

  @Override
  public Role role() {
    return Role.RELAY;
  }

  @Override
  public long bitsPerSecond() {
    return settings.rate();
  }

  @Override
  public void receive(Inbound in) {
    Flow flow = flowTable.hear(in.packet().transfer(), context.nowNs());
    DropReason refusal =
        in.packet().type().sender() == Role.SOURCE ? fromSource(in, flow) : fromSink(in, flow);
    if (refusal != null) {
      context.drops().count(refusal, in.address());
    }
  }

  @Override
  public long advance() {
    long nextNs = Long.MAX_VALUE;
    Flow eldest = null;
    activeFlows = 0;
    for (int i = flows.size() - 1; i >= 0; i--) {
      Flow flow = flows.get(i);
      if (flow.scheduler != null) {
        nextNs = Math.min(nextNs, flow.scheduler.advance());
      }
      if (flow.isActive(context.nowNs())) {
        activeFlows++;
        eldest = eldest == null || flow.startNs < eldest.startNs ? flow : eldest;
      } else if (flow.isForgotten(context.nowNs())) {
        flowTable.remove(flow);
      }
    }
    follow(eldest);
    replan();
    return nextNs;
  }

  /** Start-time fair queueing, with packets that a budget backs before those that fill a gap. */
  @Override
  public boolean poll(Outbound out) {
    Flow next = null;
    boolean nextBudgeted = false;
    for (int i = 0; i < flows.size(); i++) {
      Flow flow = flows.get(i);
      long claim = flow.choose();
      boolean budgeted = claim >= SendRule.BUDGETED;
      if (claim != SendRule.NO_CLAIM
          && (next == null
              || (budgeted == nextBudgeted ? flow.finishTag < next.finishTag : budgeted))) {
        next = flow;
        nextBudgeted = budgeted;
      }
    }
    if (next == null) {
      return false;
    }
    next.send(out);
    virtualTime = Math.max(virtualTime, next.finishTag);
    next.finishTag = virtualTime + out.packet().length();
    packetsSent += out.packet().type().isData() ? 1 : 0;
    return true;
  }

  private @Nullable DropReason fromSource(Inbound in, @Nullable Flow known) {
    Flow flow = known;
    if (flow == null) {
      if (!flowTable.makeRoomFor(in.packet().transfer(), context.nowNs())) {
        return DropReason.OVER_LIMIT;
      }
      flow = new Flow(in, context.nowNs());
      flowTable.add(flow.transfer, flow, context.nowNs());
    }
    flow.hearSource(in, context.nowNs());
    if (!in.packet().type().isData()) {
      return flow.passOn(in, PacketType.RELAY_PROBE) ? null : DropReason.SEND_FAILED;
    }
    Data data = in.packet().data();
    if (flow.scheduler == null
        || flow.shape.overturns(flow.scheduler.tuning.shape.fits(data), context.nowNs())) {
      release(flow);
      Tuning.Shape shape = new Tuning.Shape(data.batchSize(), data.payloadBytes(), in.wireBytes());
      BatchBuffer buffer = new BatchBuffer(kernel, arenas, data.batchSize(), data.payloadBytes());
      flow.scheduler = new BatchScheduler(leading.successor(shape), buffer, context);
    }
    packetsReceived++;
    return flow.scheduler.take(in, Math.max(1, activeFlows));
  }

  private @Nullable DropReason fromSink(Inbound in, @Nullable Flow flow) {
    if (flow == null) {
      return DropReason.STALE;
    }
    if (in.packet().type() == PacketType.SINK_REPORT) {
      return report(in, flow);
    }
    if (in.isNewest()) {
      Receipt receipt = Receipt.read(in.packet());
      flow.hearVerdict(receipt.verdict());
      if (flow.scheduler != null) {
        flow.scheduler.take(receipt);
      }
    }
    return flow.passOn(in, PacketType.RELAY_RECEIPT) ? null : DropReason.SEND_FAILED;
  }

  private @Nullable DropReason report(Inbound in, Flow flow) {
    Report report = in.packet().report();
    if (flow.scheduler == null || !in.isNewest()) {
      return DropReason.STALE;
    }
    if (report.batchSize() != flow.scheduler.tuning.shape.batchSize()) {
      return DropReason.INCONSISTENT;
    }
    if (report.relay() == context.forward().sender()) {
      toSink.read(in.packet().sender() ^ report.relay(), report.relayCounts());
    }
    flow.hearReport(context.nowNs());
    deliveredBytes += flow.scheduler.take(report);
    return null;
  }

  /** Shows the eldest active flow, and tells the operator what is wrong with it. */
  private void follow(@Nullable Flow eldest) {
    reportsStale = eldest != null && eldest.hasStaleReports();
    if (eldest == null || eldest.scheduler == null) {
      return;
    }
    leading = eldest.scheduler.tuning;
    keptUpNs = leading.isOverrun() ? keptUpNs : context.nowNs();
    if (reportsStale && warnings.allows(context.nowNs())) {
      LOG.warn("no reports from the sink; going on with the last plan");
    } else if (context.nowNs() - keptUpNs > OVERRUN_NS && warnings.allows(context.nowNs())) {
      LOG.warn("the sources send faster than the relay's --rate; lower theirs or raise this one");
    }
  }

  private void replan() {
    optimizer.attend(leading);
    for (int i = 0; i < flows.size(); i++) {
      Flow flow = flows.get(i);
      if (flow.scheduler != null && flow.isActive(context.nowNs())) {
        optimizer.attend(flow.scheduler.tuning);
      }
    }
  }

  private void release(Flow flow) {
    if (flow.scheduler != null) {
      flow.scheduler.release(arenas);
    }
  }
}
