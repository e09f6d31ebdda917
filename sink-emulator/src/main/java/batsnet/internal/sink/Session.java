package batsnet.internal.sink;

import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.MajorityVote;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Workers.Lane;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.TransferState;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One transfer at the sink. Decoding starts with the first packet, but nothing is written until the
 * source has echoed this session's random challenge, which no recording can do.
 */
final class Session {
  private final long transfer;
  private final SinkServices shared;
  private final long challenge;
  private final BlockAssembler assembler;
  private final Feedback feedback;
  private final MajorityVote shape = new MajorityVote();
  private @Nullable BatchHistory history;
  private boolean room = true;
  private long heardNs;
  private int receipts;
  private boolean admitted;
  private boolean parted;

  Session(long transfer, SinkServices shared) {
    this.transfer = transfer;
    this.shared = shared;
    // Never 0, which a source sends while it knows no challenge.
    this.challenge = shared.context().secrets().nextLong() | 1;
    this.feedback = new Feedback(transfer, shared.context());
    this.assembler = new BlockAssembler(transfer, shared);
  }

  void takeData(Inbound in) {
    Data data = in.packet().data();
    if (history == null
        || shape.overturns(history.batchSize == data.batchSize(), shared.context().nowNs())) {
      history = new BatchHistory(data.batchSize(), assembler::wants);
    } else if (history.batchSize != data.batchSize()) {
      shared.context().drops().count(DropReason.INCONSISTENT, in.address());
      return;
    }
    boolean fromNearest = hear(in);
    boolean front = admitted && data.block() == assembler.nextBlock();
    BlockAssembler.Intake intake = assembler.add(in.packet(), room || front);
    switch (intake) {
      case UNWANTED -> shared.context().drops().count(DropReason.STALE, in.address());
      case INCONSISTENT -> shared.context().drops().count(DropReason.INCONSISTENT, in.address());
      case NO_ROOM -> shared.context().drops().count(DropReason.OVER_LIMIT, in.address());
      case INNOVATIVE, REDUNDANT -> {}
    }
    boolean innovative = intake == BlockAssembler.Intake.INNOVATIVE;
    int batches = history.record(in.packet(), fromNearest, innovative, heardNs);
    if (batches > 0) {
      boolean urgent = !admitted || intake == BlockAssembler.Intake.UNWANTED;
      feedback.progress(batches, data.batchSize(), in.wireBytes(), urgent);
    }
    if (shared.settings().reportEveryPacket()) {
      feedback.requestReport();
    }
  }

  /** Takes a probe whose end-to-end tag holds; {@code admit} says whether there is a place. */
  void takeProbe(Inbound in, BooleanSupplier admit) {
    hear(in);
    Probe probe = Probe.read(in.packet());
    boolean live = probe.value() == challenge;
    if (probe.kind() != Probe.Kind.ECHO) {
      if (live) {
        part();
      }
      return;
    }
    if (live && verdict() == TransferState.UNPROVEN) {
      admitted = admit.getAsBoolean();
      if (!admitted) {
        assembler.end(TransferState.BUSY);
      }
    }
    feedback.requestReceipt();
  }

  /** Starts what can start. Without {@code room}, only the block that all others wait for grows. */
  void advance(boolean room) {
    assembler.advance(admitted);
    if (assembler.takeNews() || (admitted && room != this.room)) {
      feedback.requestReceipt();
    }
    this.room = room;
  }

  /** Takes a request to report less often. */
  void takeSpacing(Inbound in) {
    feedback.hear(in);
  }

  /** When the session next has something to send of its own accord. */
  long wakeNs() {
    return feedback.wakeNs();
  }

  boolean poll(Outbound out) {
    if (feedback.pollReport(out, history)) {
      return true;
    }
    if (!feedback.pollReceipt(out)) {
      return false;
    }
    new Receipt(
            challenge,
            receipts++,
            verdict(),
            shared.stream(),
            assembler.nextBlock(),
            history == null ? 0 : history.settledBatch(),
            assembler.missing(room),
            history == null ? List.of() : history.rankShares())
        .write(out.packet(), transfer, shared.key());
    return true;
  }

  boolean isAdmitted() {
    return admitted;
  }

  boolean isReceiving() {
    return verdict() == TransferState.RECEIVING;
  }

  /** Whether forgetting this session would harm no live transfer and strand no job. */
  boolean isDispensable() {
    return (!admitted || parted) && !assembler.isWorking();
  }

  /** A finished session lasts as long as any, since its source may still ask for confirmation. */
  boolean hasExpired() {
    long silenceNs = shared.context().nowNs() - heardNs;
    return silenceNs > shared.settings().timeout().toNanos() && !assembler.isWorking();
  }

  long heldBytes() {
    return assembler.heldBytes();
  }

  /** Ends the session, since the source has left or the sink is stopping. */
  void part() {
    assembler.end(TransferState.ABANDONED);
    if (admitted && !parted) {
      // Through the I/O lane, so that the last write and the clearing away are done by then.
      shared
          .context()
          .workers()
          .run(Lane.IO, () -> {}, () -> shared.observer().parted(assembler.verdict()));
    }
    parted = true;
  }

  private TransferState verdict() {
    return admitted || assembler.verdict().isFinal() ? assembler.verdict() : TransferState.UNPROVEN;
  }

  private boolean hear(Inbound in) {
    heardNs = shared.context().nowNs();
    return feedback.hear(in);
  }
}
