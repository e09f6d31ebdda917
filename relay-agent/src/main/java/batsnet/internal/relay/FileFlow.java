package batsnet.internal.relay;

import batsnet.core.Link;
import batsnet.internal.congestion.CongestionControl;
import batsnet.internal.hop.FlowControl;
import batsnet.internal.hop.Holdings;
import batsnet.internal.hop.PreviousHop;
import batsnet.internal.hop.PreviousHops;
import batsnet.internal.link.LinkCounts;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.MajorityVote;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Role;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** A file or a stream on its way through the relay: its data, and what its ends tell each other. */
final class FileFlow implements Flow, Holdings {
  /** A flow with no data for this long takes no share of the line. */
  private static final long ACTIVE_NS = 2_000_000_000;

  /** A source that is still there probes well within this, so what is left is of no more use. */
  private static final long DESERTED_NS = 5_000_000_000L;

  private static final long FORGOTTEN_NS = 30_000_000_000L;
  private static final long IDLE_NS = 100_000_000;
  private static final int SILENT_SLOTS = 8;

  /** In a chain, the receipts of many sinks take turns, one in the time of this many packets. */
  private static final int RECEIPT_SLOTS = 4;

  private final long transfer;
  private final RelayServices relay;
  private final NodeContext context;
  private final RelayCounters counters;
  private final PreviousHops previousHops;
  private final FlowControl flowControl;
  private final MessageQueue messages = new MessageQueue();
  private final SinkProgress sinks = new SinkProgress();
  private final MajorityVote shapeVote = new MajorityVote();

  /** Null until data has come. */
  private @Nullable BatchScheduler scheduler;

  private long heardNs;
  private long dataNs;

  /** Whether reports claim a full backlog, so that the source makes way for a tunnel. */
  private boolean sourceHeldBack;

  FileFlow(long transfer, RelayServices relay) {
    this.transfer = transfer;
    this.relay = relay;
    this.context = relay.context();
    this.counters = new RelayCounters(relay.counters());
    this.previousHops = new PreviousHops(context, Role.RELAY, transfer);
    this.flowControl = new FlowControl(context);
  }

  @Override
  public @Nullable DropReason receive(Inbound in) {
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
    if (scheduler == null) {
      return previousHops.wakeNs();
    }
    long nextNs = scheduler.advance();
    boolean held = relay.deadlines().holdsBackSources(context.nowNs());
    if (held && !sourceHeldBack && isActive()) {
      previousHops.requestReport();
    }
    sourceHeldBack = held;
    previousHops.noteBacklog(onward().backlog());
    long freeNs = relay.deadlines().filesMaySendNs();
    nextNs = freeNs > context.nowNs() ? Math.min(nextNs, freeNs) : nextNs;
    return Math.min(nextNs, previousHops.wakeNs());
  }

  @Override
  public Priority choose() {
    if (!messages.isEmpty() || previousHops.isReportDue()) {
      return Priority.BUDGETED;
    }
    if (scheduler == null
        || isSilentFor(DESERTED_NS)
        || context.nowNs() < relay.deadlines().filesMaySendNs()) {
      return Priority.NONE;
    }
    Priority priority = scheduler.choose();
    return priority != Priority.NONE && flowControl.maySend() ? priority : Priority.NONE;
  }

  @Override
  public void send(Outbound out) {
    if (!messages.poll(out, transfer) && !previousHops.poll(out, this) && scheduler != null) {
      scheduler.send(out.packet(), transfer);
      counters.countSent();
      relay.deadlines().fileSent(context.nowNs());
    }
  }

  @Override
  public boolean pollReply(Outbound out) {
    return messages.pollReceipt(out, transfer) || previousHops.poll(out, this);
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
    int reach = Math.max(relay.hop(), flowControl.reach());
    if (sourceHeldBack) {
      return new Onward(CongestionControl.FULL_BACKLOG, reach, 0);
    }
    if (scheduler == null) {
      return new Onward(0, reach, 0);
    }
    Onward own = new Onward(scheduler.backlog(), reach, scheduler.overheardPercent());
    Onward ahead = scheduler.servesARelay() ? flowControl.inChain(own) : own;
    return relay.deadlines().spacesFiles()
        ? new Onward(Math.max(ahead.backlog(), packetsSentFor(own.backlog())), reach, 0)
        : ahead;
  }

  @Override
  public boolean standsBy() {
    return scheduler != null && scheduler.standsBy();
  }

  @Override
  public @Nullable Batches batches() {
    return scheduler == null ? null : scheduler.batches();
  }

  /**
   * What the hop before has sent to build up a backlog, as far as a full one. Packets that collide
   * add nothing to the backlog, but take a tunnel's airtime all the same.
   */
  private int packetsSentFor(int backlog) {
    PreviousHop back = previousHops.nearest();
    double sent = back == null ? backlog : backlog / (1 - back.loss());
    return (int) Math.min(CongestionControl.FULL_BACKLOG, sent);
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
      scheduler = new BatchScheduler(relay.newTuning().apply(PacketShape.of(in)), relay);
    }
    counters.countReceived();
    DropReason refusal = scheduler.take(in, nearest);
    if (refusal == null) {
      sinks.noteBlock(data.block(), data.packets(), data.payloadBytes());
    }
    return refusal;
  }

  private @Nullable DropReason takeReport(Inbound in) {
    if (!in.isNewest()) {
      return DropReason.STALE;
    }
    if (in.packet().type() == PacketType.SINK_REPORT) {
      flowControl.hearSink(in.packet());
      return scheduler == null ? DropReason.STALE : scheduler.takeVersion1Report(in.packet());
    }
    flowControl.hear(in.packet().sender(), in.report());
    return scheduler == null ? null : scheduler.takeReport(in.packet(), in.report());
  }

  private @Nullable DropReason takeProbe(Inbound in) {
    hear(in);
    Probe probe = Probe.read(in.packet());
    byte[] body = in.packet().copyBody();
    if (probe.kind() == Probe.Kind.FAREWELL || probe.kind() == Probe.Kind.PAUSE) {
      return passOn(body, PacketType.RELAY_PROBE, null, MessageQueue.CLOSING_COPIES);
    }
    Tuning tuning = tuning();
    int copies = isInChain() && tuning != null ? copies(Link.RD, tuning.loss(Link.RD)) : 1;
    DropReason refusal = passOn(body, PacketType.RELAY_PROBE, null, copies);
    if (refusal == null && isInChain()) {
      repeatReceipt(probe);
    }
    return refusal;
  }

  /**
   * A probe shows that the source still waits, so the last receipt may have been lost before here.
   * It then goes on from where it got to, and need not cross a whole chain at one try.
   */
  private void repeatReceipt(Probe probe) {
    PreviousHop back = previousHops.nearest();
    byte[] receipt = takeReceiptOf(sinks.askedBy(probe));
    if (back != null && receipt != null) {
      passOn(receipt, receiptType(back), back.address(), 1);
    }
  }

  private @Nullable DropReason takeReceipt(Inbound in) {
    PreviousHop back = previousHops.nearest();
    if (back == null) {
      return DropReason.STALE;
    }
    flowControl.hearSink(in.packet());
    Receipt receipt = Receipt.read(in.packet());
    if (!sinks.isNews(receipt)) {
      return DropReason.STALE;
    }
    counters.countDelivered(sinks.take(receipt, in.packet().copyBody(), context.nowNs()));
    if (scheduler != null) {
      scheduler.closeBlocks(block -> !sinks.want(block));
    }
    byte[] body = takeReceiptOf(receipt.challenge());
    if (body == null) {
      return null;
    }
    // Replies are unicast, which Wi-Fi retries, so the way back is judged by how they arrive here.
    LinkCounts replies = in.window().counts();
    double loss = Math.min(back.loss(), (double) replies.lost() / Math.max(1, replies.sent()));
    int copies = isInChain() || in.packet().hop() != Hop.SINK ? copies(Link.SR, loss) : 1;
    return passOn(body, receiptType(back), back.address(), copies);
  }

  /** One that has to wait goes with a later probe, unless a newer one has come by then. */
  private byte @Nullable [] takeReceiptOf(long sink) {
    int slots = isInChain() ? RECEIPT_SLOTS * Math.max(1, relay.activeFlows().getAsInt()) : 0;
    return sinks.takeTurn(sink, slots * relay.slotNs(), context.nowNs());
  }

  /** A relay of release 0.1.0 takes receipts only from a sink. */
  private static PacketType receiptType(PreviousHop back) {
    boolean asSink = back.hop() != Hop.SOURCE && !back.readsReports();
    return asSink ? PacketType.SINK_RECEIPT : PacketType.RELAY_RECEIPT;
  }

  /**
   * While no data flows, messages are few, and their copies have to outlast a burst of losses. So
   * few prove no bursts, and then a suspicion of them on the link before the relay must do.
   */
  private int copies(Link link, double loss) {
    if (context.nowNs() - dataNs < IDLE_NS) {
      return MessageQueue.copiesFor(loss, 0);
    }
    Tuning tuning = tuning();
    PreviousHop back = previousHops.nearest();
    double burst = back == null ? 0 : back.suspectedBurst();
    if (tuning != null && tuning.isBursty(link)) {
      burst = Math.max(burst, tuning.measuredBurst().get(link));
    }
    return MessageQueue.copiesFor(loss, burst);
  }

  private @Nullable DropReason passOn(
      byte[] body, PacketType type, @Nullable InetSocketAddress to, int copies) {
    return messages.add(type, body, to, copies, context.nowNs(), relay.slotNs());
  }

  /** On a very slow link, a few lost packets take longer than any fixed time. */
  private boolean isSilentFor(long durationNs) {
    long silenceNs = context.nowNs() - heardNs;
    return silenceNs > durationNs && silenceNs > SILENT_SLOTS * relay.slotNs();
  }

  private boolean isInChain() {
    return relay.hop() > Hop.FIRST_RELAY || (scheduler != null && scheduler.servesARelay());
  }
}
