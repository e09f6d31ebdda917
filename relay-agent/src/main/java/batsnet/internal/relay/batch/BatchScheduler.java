package batsnet.internal.relay.batch;

import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.internal.code.SlabPool;
import batsnet.internal.code.Subspace;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.gf.Kernel;
import batsnet.internal.hop.Coverage;
import batsnet.internal.hop.Deficit;
import batsnet.internal.hop.FileCredit;
import batsnet.internal.hop.Holdings;
import batsnet.internal.hop.NextHops;
import batsnet.internal.relay.tuning.MeasuredHop;
import batsnet.internal.relay.tuning.PlanInForce;
import batsnet.internal.relay.tuning.Tuning;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.BatchEntries;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Version1Report;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** The coded packets of one flow: taken in, weighed against the next hops' reports, and sent on. */
public final class BatchScheduler {
  /** How strong a claim the chosen batch has on the next slot. */
  public enum Claim {
    NONE,
    SPARE,
    BUDGETED
  }

  /** A node that joins late is served from this many batches back. */
  private static final int WELCOME_BATCHES = 4;

  /**
   * A relay in a chain, at a given rate, that falls further behind than this gives up its oldest
   * batches. Otherwise the next would get a batch from it long after it had overheard the same from
   * further back.
   */
  private static final int MAX_CHAIN_BACKLOG = 128;

  private final Tuning tuning;
  private final IntSupplier activeFlows;
  private final NodeContext context;
  private final Transmitter transmitter;
  private final NextHops<MeasuredHop> nextHops;
  private final FileCredit credit;
  private final BatchBuffer buffer;
  private final BatchEnds ends;
  private final Heartbeat heartbeat;
  private final Subspace work;

  private PlanInForce plan;
  private SendRule rule;
  private @Nullable HeldBatch latest;
  private @Nullable HeldBatch chosen;

  public BatchScheduler(
      Tuning tuning, NodeContext context, Kernel kernel, SlabPool arenas, IntSupplier activeFlows) {
    this.tuning = tuning;
    this.activeFlows = activeFlows;
    this.context = context;
    this.transmitter = tuning.transmitter();
    this.nextHops = tuning.nextHops();
    this.credit = new FileCredit(nextHops, transmitter);
    this.buffer = new BatchBuffer(kernel, arenas, tuning.shape(), nextHops);
    this.ends = new BatchEnds(buffer);
    this.heartbeat = new Heartbeat(buffer.batchSize(), context.nowNs());
    this.work = new Subspace(buffer.batchSize());
    this.plan = tuning.inForce();
    this.rule = SendRule.of(plan, SendRule.Outlook.REPORTS);
  }

  /** Takes a packet of data; returns why it was dropped, or null. */
  public @Nullable DropReason take(Inbound in, boolean fromNearest) {
    Data data = in.packet().data();
    if (!tuning.shape().fits(data)) {
      return DropReason.INCONSISTENT;
    }
    HeldBatch batch = buffer.find(data.batch());
    boolean fromSource = in.packet().type() == PacketType.SOURCE_DATA;
    boolean leads = fromNearest && in.isNewest();
    if (batch == null) {
      if (buffer.isOvertaken(data.batch()) && !(leads && (fromSource || ends.hasPaused()))) {
        return DropReason.STALE;
      }
      batch = buffer.start(data, context.random().nextDouble());
    } else if (!batch.agreesWith(data)) {
      return DropReason.INCONSISTENT;
    }
    boolean innovative =
        batch.add(in.packet(), fromNearest, nextHops.all(), rule.settings(), context.nowNs());
    if (leads) {
      follow(in, batch);
    }
    int packetsLeft =
        fromSource ? buffer.batchSize() - 1 - data.index() : buffer.batchSize() - batch.rank();
    ends.hear(batch, leads, packetsLeft, tuning.sourceIntervalNs(), rule, context.nowNs());
    buffer.reconsider(batch, rule);
    return innovative || !fromSource || !fromNearest ? null : DropReason.REPLAYED;
  }

  /** Takes a next hop's report; returns why it was dropped, or null. */
  public @Nullable DropReason takeReport(Inbound in) {
    HopReport report = in.report();
    BatchEntries entries = in.packet().entries();
    boolean listed = entries.rewind();
    if (listed && entries.batchSize() != buffer.batchSize()) {
      return DropReason.INCONSISTENT;
    }
    MeasuredHop hop = reporter(in);
    if (hop == null) {
      return DropReason.OVER_LIMIT;
    }
    hop.measure(report, transmitter, heartbeat.packets(), context.nowNs());
    Coverage coverage = Coverage.of(report.arrivals(), transmitter);
    if (listed && !hop.follows(entries)) {
      buffer.held().forEach(batch -> batch.deficit(hop).missReports());
    }
    while (listed && entries.next()) {
      HeldBatch batch = buffer.find(entries.batch());
      if (batch != null) {
        batch.hear(hop, entries, context.nowNs());
      }
    }
    for (HeldBatch batch : buffer.held()) {
      if (batch.deficit(hop).needsUpdate(coverage)) {
        batch.update(hop, coverage, work, rule.settings());
        buffer.reconsider(batch, rule);
      }
    }
    return null;
  }

  /** Takes the report of a sink of release 0.1.0; returns why it was dropped, or null. */
  public @Nullable DropReason takeVersion1Report(Inbound in) {
    Version1Report report = in.packet().version1Report();
    if (report.batchSize() != buffer.batchSize()) {
      return DropReason.INCONSISTENT;
    }
    MeasuredHop hop = reporter(in);
    if (hop == null) {
      return DropReason.OVER_LIMIT;
    }
    hop.measure(report, transmitter.numbering().sender());
    int sequence = report.relaySequence();
    boolean ours = report.relay() == transmitter.numbering().sender();
    // The sink overhears no more of a batch once it has seen a later one.
    Coverage ofNewest = new Coverage(sequence, ours, ours ? transmitter.sentNs(sequence) : -1);
    Coverage ofOlder = new Coverage(sequence, ours, Long.MAX_VALUE);
    for (int age = 0; age < report.count(); age++) {
      HeldBatch batch = buffer.find(report.newestBatch() - age);
      if (batch != null) {
        Deficit deficit = batch.deficit(hop);
        deficit.hear(
            report.rank(age) == Version1Report.UNWANTED
                ? BatchEntries.UNWANTED
                : Math.min(report.rank(age), report.batchSize()));
        deficit.overheard().addUnits(report.overheard(age));
        batch.update(hop, age == 0 ? ofNewest : ofOlder, work, rule.settings());
        buffer.reconsider(batch, rule);
      }
    }
    return null;
  }

  /** Stops work on some blocks. */
  public void closeBlocks(IntPredicate closed) {
    for (HeldBatch batch : buffer.held()) {
      if (batch.isWantedBy(nextHops.all()) && closed.test(batch.block())) {
        nextHops.all().forEach(hop -> batch.deficit(hop).close());
        buffer.reconsider(batch, rule);
      }
    }
  }

  /** Does what has fallen due, and returns the time of the next such thing. */
  @SuppressWarnings("ReferenceEquality") // A new rule is a new object, and this runs at every turn.
  public long advance() {
    long nextNs = ends.advance(rule, context.nowNs());
    SendRule.Outlook outlook = outlook();
    if (plan != tuning.inForce() || outlook != rule.outlook()) {
      plan = tuning.inForce();
      rule = SendRule.of(plan, outlook);
      buffer.reconsiderAll(rule);
    }
    while (servesARelay() && transmitter.isAtCap() && buffer.backlog() > MAX_CHAIN_BACKLOG) {
      HeldBatch oldest = buffer.oldestWithAClaim();
      nextHops.all().forEach(hop -> oldest.deficit(hop).close());
      buffer.reconsider(oldest, rule);
    }
    return nextNs;
  }

  /** Chooses the batch for the next packet. */
  public Claim choose() {
    chosen = buffer.best();
    if (chosen != null) {
      return buffer.claimOf(chosen) >= SendRule.BUDGETED ? Claim.BUDGETED : Claim.SPARE;
    }
    boolean due = heartbeat.isDue(standsBy(), nextHops.first().spacing());
    chosen = due && latest != null && latest.canSend() ? latest : null;
    return chosen == null ? Claim.NONE : Claim.BUDGETED;
  }

  /** Writes a packet of the batch that {@link #choose} has just found. */
  public void send(Packet packet, long transfer) {
    HeldBatch batch = Objects.requireNonNull(chosen);
    packet
        .data()
        .begin(PacketType.RELAY_DATA, transfer, buffer.batchSize(), tuning.shape().payloadBytes());
    batch.send(
        packet,
        transmitter.numbering().nextSequence(),
        nextHops.all(),
        rule.settings(),
        context.random());
    buffer.reconsider(batch, rule);
    heartbeat.sent(context.nowNs());
  }

  public Tuning tuning() {
    return tuning;
  }

  public FileCredit credit() {
    return credit;
  }

  public Holdings.Batches batches() {
    return buffer;
  }

  public int backlog() {
    return Math.min(Onward.MAX_BACKLOG, buffer.backlog());
  }

  /** The rows of the batch that is still arriving, which may have no claim yet. */
  public int openRows() {
    return latest == null || latest.hasEnded() ? 0 : latest.rank();
  }

  /** The least share of the previous hop's packets that any next hop hears for itself. */
  public int overheardPercent() {
    double loss = 0;
    for (MeasuredHop hop : nextHops.served()) {
      loss = Math.max(loss, hop.link(Link.SD).measuredLoss());
    }
    return (int) Math.round(100 * (1 - loss));
  }

  /** Whether every next hop is served by another relay. */
  public boolean standsBy() {
    return nextHops.served().isEmpty();
  }

  public boolean servesARelay() {
    return nextHops.first().hop() != Hop.SINK;
  }

  public boolean hasStaleReports() {
    return heartbeat.areReportsStale() && !standsBy();
  }

  public void release(SlabPool arenas) {
    buffer.release(arenas);
  }

  /** Measures the link from the nearest earlier hop. Once a batch is often enough to plan anew. */
  private void follow(Inbound in, HeldBatch batch) {
    heartbeat.hearPackets(Math.min(in.arrivals().lastStep(), BatchBuffer.PACKETS), context.nowNs());
    tuning.timePacket((int) heartbeat.packets(), context.nowNs());
    if (batch != latest) {
      tuning.review(in, in.packet().data().packets(), Math.max(1, activeFlows.getAsInt()));
    }
    latest = batch;
  }

  private @Nullable MeasuredHop reporter(Inbound report) {
    int changes = nextHops.changes();
    MeasuredHop hop = nextHops.hear(report, context.nowNs());
    if (hop != null && hop.takeWelcome()) {
      for (HeldBatch batch : buffer.held()) {
        batch.welcome(hop, buffer.newest() - batch.id() < WELCOME_BATCHES, rule.settings());
      }
    }
    if (hop != null) {
      heartbeat.hearReport(context.nowNs());
    }
    if (nextHops.changes() != changes) {
      buffer.reconsiderAll(rule);
    }
    return hop;
  }

  /** Waiting for a report pays only if it comes while the batch is still in the buffer. */
  private SendRule.Outlook outlook() {
    if (rule.objective() == Objective.TIME) {
      return SendRule.Outlook.REPORTS;
    }
    if (ends.hasPaused()) {
      return SendRule.Outlook.PAUSE;
    }
    double waitPackets =
        heartbeat.unreportedPackets() + transmitter.roundTripNs() / tuning.sourceIntervalNs();
    return waitPackets < buffer.packets() / 4.0
        ? SendRule.Outlook.REPORTS
        : SendRule.Outlook.NO_REPORTS;
  }
}
