package batsnet.internal.relay;

import batsnet.core.Link;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Report;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The coded packets of one flow: taken in, weighed against the sink's reports, and sent on. */
final class BatchScheduler {
  /**
   * A relay with nothing to say still sends a packet every so many batches. The sink learns its
   * address from that, and goes on reporting.
   */
  private static final int HEARTBEAT_BATCHES = 8;

  /** How long past its last packet's time a batch stays open, in the source's packet times. */
  private static final double GRACE = 0.25;

  final Tuning tuning;

  private final BatchBuffer buffer;
  private final NodeContext context;
  private final ReportEntry entry = new ReportEntry();
  private SendRule rule;
  private double lossSd;
  private double lossRd;
  private @Nullable HeldBatch latest;
  private long endsNs = Long.MAX_VALUE;
  private int silentBatches;
  private @Nullable HeldBatch chosen;

  BatchScheduler(Tuning tuning, BatchBuffer buffer, NodeContext context) {
    this.tuning = tuning;
    this.buffer = buffer;
    this.context = context;
    this.rule = tuning.rule();
    readLosses();
  }

  /** Takes a source's packet; returns why it was dropped, or null. */
  @Nullable DropReason take(Inbound in, int sharing) {
    Data data = in.packet().data();
    Tuning.Shape shape = tuning.shape;
    if (!shape.fits(data)) {
      return DropReason.INCONSISTENT;
    }
    HeldBatch batch = buffer.find(data.batch());
    if (batch == null) {
      if (!in.isNewest() && buffer.isOvertaken(data.batch())) {
        return DropReason.STALE;
      }
      batch = begin(in, sharing);
    } else if (!batch.agreesWith(data)) {
      return DropReason.INCONSISTENT;
    }
    int index = data.index();
    if (!batch.recoder.add(index, in.packet().bytes(), data.payloadOffset())) {
      return DropReason.REPLAYED;
    }
    batch.deficit.received(index, context.forward().nextSequence(), lossSd);
    if (in.isNewest()) {
      tuning.pace.observe(in.packet().sequence(), context.nowNs());
      expectMore(batch, shape.batchSize() - 1 - index);
    }
    buffer.reconsider(batch, rule);
    return null;
  }

  /** Takes a report, and returns the payload that the sink has gained since the last. */
  long take(Report report) {
    readLosses();
    long gained = 0;
    for (int age = report.count() - 1; age >= 0; age--) {
      ReportEntry seen = entry.at(report, age, context.forward().sender());
      gained += tuning.overhearing.read(seen);
      HeldBatch batch = buffer.find(seen.batch);
      if (batch != null) {
        batch.wanted = seen.wanted;
        batch.overheard = seen.overheard;
        batch.deficit.settle(seen, lossSd, lossRd);
        buffer.reconsider(batch, rule);
      }
    }
    return gained * tuning.shape.payloadBytes();
  }

  /** Stops work on the blocks that a passing receipt calls solved. */
  void take(Receipt receipt) {
    buffer.forEach(
        batch -> {
          if (receipt.verdict().isFinal() || receipt.missing(batch.block) == Receipt.SOLVED) {
            batch.wanted = false;
            buffer.reconsider(batch, rule);
          }
        });
  }

  /** Ends a batch whose last packets were lost, and returns when the next may end so. */
  long advance() {
    if (context.nowNs() >= endsNs) {
      endLatest();
    }
    if (!rule.equals(tuning.rule())) {
      rule = tuning.rule();
      readLosses();
      buffer.forEach(batch -> buffer.reconsider(batch, rule));
    }
    return endsNs;
  }

  /** Chooses the batch for the next packet, and returns its claim. */
  long choose() {
    chosen = buffer.best();
    if (chosen != null) {
      return buffer.claimOf(chosen);
    }
    boolean heartbeat = silentBatches >= HEARTBEAT_BATCHES;
    chosen = heartbeat && latest != null && !latest.deficit.isExhausted() ? latest : null;
    return chosen == null ? SendRule.NO_CLAIM : SendRule.BUDGETED;
  }

  /** Writes a packet of the batch that {@link #choose} has just found. */
  void send(Packet packet, long transfer) {
    HeldBatch batch = Objects.requireNonNull(chosen);
    Data data = packet.data();
    data.begin(
        PacketType.RELAY_DATA, transfer, tuning.shape.batchSize(), tuning.shape.payloadBytes());
    data.label(batch.block, batch.id, batch.blockPackets, batch.degree);
    long waiting = batch.recoder.held() & ~batch.passedOn;
    if (rule.recodes() || waiting == 0) {
      batch.recoder.recode(
          context.random(), packet.bytes(), Data.COEFFICIENTS, data.payloadOffset());
      batch.passedOn = batch.recoder.held();
    } else {
      int index = Long.numberOfTrailingZeros(waiting);
      batch.recoder.repeat(index, packet.bytes(), Data.COEFFICIENTS, data.payloadOffset());
      batch.passedOn |= 1L << index;
    }
    batch.sent++;
    batch.deficit.sent(context.forward().nextSequence(), lossRd);
    buffer.reconsider(batch, rule);
    silentBatches = 0;
  }

  void release(Arenas arenas) {
    buffer.release(arenas);
  }

  /** Once for each batch is often enough to look at the estimates. */
  private HeldBatch begin(Inbound in, int sharing) {
    tuning.fromSource.read(in.packet().sender(), in.window().finalCounts());
    tuning.review(in.packet().data().packets(), sharing);
    readLosses();
    silentBatches++;
    return buffer.start(in.packet().data(), context.random().nextDouble());
  }

  /** The source has come as far as this batch, and has {@code packets} more of it to send. */
  private void expectMore(HeldBatch batch, int packets) {
    if (latest != null && latest.place != batch.place) {
      endLatest();
    }
    latest = batch;
    batch.ended = packets == 0;
    long waitNs = (long) ((packets + GRACE) * tuning.sourceIntervalNs());
    endsNs = batch.ended ? Long.MAX_VALUE : context.nowNs() + waitNs;
  }

  private void endLatest() {
    endsNs = Long.MAX_VALUE;
    if (latest != null) {
      latest.ended = true;
      buffer.reconsider(latest, rule);
    }
  }

  private void readLosses() {
    lossSd = tuning.loss(Link.SD);
    lossRd = tuning.loss(Link.RD);
  }
}
