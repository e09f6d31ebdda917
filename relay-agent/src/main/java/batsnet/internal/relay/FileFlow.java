package batsnet.internal.relay;

import batsnet.internal.congestion.TrafficClass;
import batsnet.internal.hop.FileCredit;
import batsnet.internal.hop.Holdings;
import batsnet.internal.hop.PreviousHop;
import batsnet.internal.hop.PreviousHops;
import batsnet.internal.link.LinkCounts;
import batsnet.internal.relay.batch.BatchScheduler;
import batsnet.internal.relay.tuning.PacketShape;
import batsnet.internal.relay.tuning.Tuning;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.MajorityVote;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Role;
import org.jspecify.annotations.Nullable;

/** A file or a stream on its way through the relay: its data, and what its ends tell each other. */
final class FileFlow implements Flow, Holdings {
  /** A flow with no data for this long takes no share of the line. */
  private static final long ACTIVE_NS = 2_000_000_000;

  /** A flow stops sending data after this long a silence, since a live source would have probed. */
  private static final long DESERTED_NS = 5_000_000_000L;

  private static final long FORGOTTEN_NS = 30_000_000_000L;
  private static final long FLOWING_NS = 100_000_000;
  private static final int SILENT_SLOTS = 8;

  /** A relay that is needless leaves the flow alone for this long, and then measures again. */
  static final long ABSENCE_NS = 3_000_000_000L;

  /** A radio's retries keep the loss of unicast below this. */
  private static final double UNICAST_LOSS = 0.05;

  // The relay reports out of turn when its backlog has fallen by this much. Beside a tunnel, the
  // credit for each such step comes as one burst, and so must be small.
  private static final int BACKLOG_STEP = 24;
  private static final int BACKLOG_STEP_BESIDE_TUNNEL = 2;
  private final long transfer;
  private final RelayServices relay;
  private final NodeContext context;
  private final RelayCounters counters;
  private final PreviousHops previousHops;
  private final SinkProgress sinks = new SinkProgress();
  private final Messages messages;
  private final MajorityVote shapeVote = new MajorityVote();

  /** Null until data has come. */
  private @Nullable BatchScheduler scheduler;

  private long heardNs;
  private long dataNs;

  /** Whether the next hops overhear so much that the hop before should not wait for this relay. */
  private boolean needless;

  private long absentUntilNs;

  FileFlow(long transfer, RelayServices relay) {
    this.transfer = transfer;
    this.relay = relay;
    this.context = relay.context();
    this.counters = new RelayCounters(relay.counters());
    this.previousHops = new PreviousHops(context, Role.RELAY, transfer);
    this.messages = new Messages(sinks, relay);
  }

  @Override
  public @Nullable DropReason receive(Inbound in) {
    // A source that misses its sinks probes for them.
    absentUntilNs = in.packet().type().isProbe() ? 0 : absentUntilNs;
    if (isAbsent()) {
      heardNs = context.nowNs();
      return null;
    }
    return switch (in.packet().type()) {
      case SOURCE_DATA, RELAY_DATA -> takeData(in, hear(in));
      case SOURCE_PROBE, RELAY_PROBE -> takeProbe(in);
      case SINK_REPORT, SINK_HOP_REPORT, RELAY_HOP_REPORT -> takeReport(in);
      case SINK_RECEIPT, RELAY_RECEIPT -> takeReceipt(in);
      case SOURCE_SPACING, RELAY_SPACING -> {
        previousHops.hear(in);
        yield null;
      }
      default -> DropReason.INCONSISTENT;
    };
  }

  @Override
  public long advance() {
    long nextNs = messages.dueNs() > context.nowNs() ? messages.dueNs() : Long.MAX_VALUE;
    if (scheduler != null) {
      nextNs = Math.min(nextNs, scheduler.advance());
      int step = relay.fileShare().isBesideTunnel() ? BACKLOG_STEP_BESIDE_TUNNEL : BACKLOG_STEP;
      previousHops.noteBacklog(onward().backlog(), step);
    }
    return Math.min(nextNs, previousHops.wakeNs());
  }

  @Override
  public Priority choose() {
    if (isAbsent()) {
      return Priority.NONE;
    }
    if (messages.dueNs() <= context.nowNs() || (!needless && previousHops.isReportDue())) {
      return Priority.BUDGETED;
    }
    if (scheduler == null || isSilentFor(DESERTED_NS) || relay.fileShare().mustYield()) {
      return Priority.NONE;
    }
    Priority priority =
        switch (scheduler.choose()) {
          case NONE -> Priority.NONE;
          case SPARE -> Priority.SPARE;
          case BUDGETED -> Priority.BUDGETED;
        };
    TrafficClass traffic = relay.fileShare().traffic();
    if (priority == Priority.NONE || !scheduler.credit().maySend(traffic, context.nowNs())) {
      return Priority.NONE;
    }
    return relay.fileShare().isOwed() ? Priority.DEADLINE : priority;
  }

  @Override
  public void send(Outbound out) {
    if (!pollReply(out) && !messages.pollProbe(out, transfer) && scheduler != null) {
      scheduler.send(out.packet(), transfer);
      counters.countSent();
      relay.fileShare().fileSent(scheduler.tuning().shape().wireBytes());
    }
  }

  @Override
  public boolean pollReply(Outbound out) {
    return !isAbsent()
        && (messages.pollReceipt(out, transfer, previousHops.nearest())
            || (!needless && previousHops.poll(out, this)));
  }

  @Override
  public @Nullable Tuning tuning() {
    return scheduler == null ? null : scheduler.tuning();
  }

  @Override
  public boolean isActive() {
    return scheduler != null && !sinks.haveFinished() && context.nowNs() - dataNs < ACTIVE_NS;
  }

  @Override
  public boolean isLive() {
    return sinks.anyIsReceiving() && context.nowNs() - heardNs < ACTIVE_NS;
  }

  @Override
  public boolean isOver() {
    return sinks.haveFinished();
  }

  @Override
  public boolean isForgotten() {
    return isSilentFor(FORGOTTEN_NS);
  }

  @Override
  public boolean hasStaleReports() {
    return scheduler != null && scheduler.hasStaleReports();
  }

  @Override
  public RelayCounters counters() {
    return counters;
  }

  @Override
  public void release() {
    if (scheduler != null) {
      scheduler.release(relay.arenas());
    }
  }

  @Override
  public Onward onward() {
    if (scheduler == null) {
      return new Onward(0, relay.hop(), 0);
    }
    int reach = Math.max(relay.hop(), scheduler.tuning().nextHops().reach(context.nowNs()));
    // What a next relay overhears is not delivered, but joins its backlog. So that backlog counts
    // here too, and however much it overhears, the node before must heed it.
    int ahead = scheduler.credit().backlogAhead(context.nowNs());
    if (relay.fileShare().isBesideTunnel()) {
      int window = relay.fileShare().window(scheduler.tuning().shape().batchSize(), relay.slotNs());
      int room = window - scheduler.backlog() - scheduler.openRows();
      return new Onward(Math.max(FileCredit.backlogGiving(room), ahead), reach, 0);
    }
    int mostOverheard = scheduler.servesARelay() ? FileCredit.MOST_OVERHEARD_PERCENT : 100;
    return new Onward(
        Math.max(scheduler.backlog(), ahead),
        reach,
        Math.min(mostOverheard, scheduler.overheardPercent()));
  }

  @Override
  public boolean standsBy() {
    return scheduler != null && scheduler.standsBy();
  }

  @Override
  public @Nullable Batches batches() {
    return scheduler == null ? null : scheduler.batches();
  }

  /** Takes a packet from an earlier hop, and tells whether that is the nearest. */
  private boolean hear(Inbound in) {
    heardNs = context.nowNs();
    return previousHops.hear(in);
  }

  private @Nullable DropReason takeData(Inbound in, boolean nearest) {
    Data data = in.packet().data();
    dataNs = context.nowNs();
    if (scheduler == null
        || shapeVote.overturns(scheduler.tuning().shape().fits(data), context.nowNs())) {
      release();
      scheduler =
          new BatchScheduler(
              relay.newTuning(PacketShape.of(in)),
              context,
              relay.kernel(),
              relay.arenas(),
              relay.activeFlows());
    }
    counters.countReceived();
    DropReason refusal = scheduler.take(in, nearest);
    if (refusal == null) {
      sinks.noteBlock(data.block(), data.packets(), data.payloadBytes());
    }
    return refusal;
  }

  private @Nullable DropReason takeReport(Inbound in) {
    if (scheduler == null || !in.isNewest()) {
      return in.reporter() != null ? null : DropReason.STALE;
    }
    if (in.packet().type() == PacketType.SINK_REPORT) {
      relay.transmitter().hearAnswer(context.nowNs());
      return scheduler.takeVersion1Report(in);
    }
    DropReason refusal = scheduler.takeReport(in);
    needless = !relay.leg().place().isRouted() && !isAddressee() && scheduler.tuning().isNeedless();
    absentUntilNs = needless ? context.nowNs() + ABSENCE_NS : 0;
    return refusal;
  }

  /**
   * Whether the hop before seems to send by unicast. Its radio's rate then follows this link, and
   * what the next hops overhear comes and goes with that.
   */
  private boolean isAddressee() {
    PreviousHop before = previousHops.nearest();
    return before != null && before.lossSoFar() < UNICAST_LOSS;
  }

  private boolean isAbsent() {
    return context.nowNs() < absentUntilNs;
  }

  private @Nullable DropReason takeProbe(Inbound in) {
    hear(in);
    messages.takeProbe(in.packet(), context.nowNs() - dataNs < FLOWING_NS);
    return null;
  }

  private @Nullable DropReason takeReceipt(Inbound in) {
    PreviousHop back = previousHops.nearest();
    Receipt receipt = Receipt.read(in.packet());
    if (back == null || !sinks.isNews(receipt)) {
      return DropReason.STALE;
    }
    byte[] body = in.packet().copyBody();
    counters.countDeliveredOfFile(sinks.take(receipt, body, context.nowNs()));
    if (scheduler != null) {
      scheduler.tuning().nextHops().hearSink(in, context.nowNs());
      scheduler.closeBlocks(block -> !sinks.want(block));
    }
    // Replies are unicast, which Wi-Fi retries, so the way back is judged by how they arrive here.
    LinkCounts replies = in.window().counts();
    double loss = Math.min(back.loss(), (double) replies.lost() / Math.max(1, replies.sent()));
    boolean inChain = relay.hop() > Hop.FIRST_RELAY || in.packet().hop() != Hop.SINK;
    messages.takeReceipt(receipt.challenge(), body, inChain ? loss : 0);
    return null;
  }

  /** On a very slow link, a few lost packets take longer than any fixed time. */
  private boolean isSilentFor(long durationNs) {
    long silenceNs = context.nowNs() - heardNs;
    return silenceNs > durationNs && silenceNs > SILENT_SLOTS * relay.slotNs();
  }
}
