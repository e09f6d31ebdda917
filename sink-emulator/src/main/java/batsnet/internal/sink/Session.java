package batsnet.internal.sink;

import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Vote;
import batsnet.internal.transport.Workers.Lane;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Verdict;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One transfer at the sink. Decoding starts with the first packet, but nothing is written until the
 * source has echoed this session's random challenge, which no recording can do.
 */
final class Session {
  private final long transfer;
  private final SinkContext context;
  private final long challenge;
  private final Assembly assembly;
  private final Feedback feedback = new Feedback();
  private final Vote shape = new Vote();
  private @Nullable Ledger ledger;
  private boolean room = true;
  private long heardNs;
  private int receipts;
  private boolean admitted;
  private boolean parted;

  Session(long transfer, SinkContext context) {
    this.transfer = transfer;
    this.context = context;
    // Never 0, which a source sends while it knows no challenge.
    this.challenge = context.host().secrets().nextLong() | 1;
    this.assembly = new Assembly(transfer, context);
  }

  void takeData(Inbound in) {
    Data data = in.packet().data();
    if (ledger == null
        || shape.overturns(ledger.batchSize == data.batchSize(), context.host().nowNs())) {
      ledger = new Ledger(data.batchSize(), assembly::wants);
    } else if (ledger.batchSize != data.batchSize()) {
      context.host().drops().count(DropReason.INCONSISTENT, in.address());
      return;
    }
    hear(in);
    boolean front = admitted && data.block() == assembly.nextBlock();
    Assembly.Intake intake = assembly.add(in.packet(), room || front);
    switch (intake) {
      case UNWANTED -> context.host().drops().count(DropReason.STALE, in.address());
      case INCONSISTENT -> context.host().drops().count(DropReason.INCONSISTENT, in.address());
      case NO_ROOM -> context.host().drops().count(DropReason.OVER_LIMIT, in.address());
      case INNOVATIVE, REDUNDANT -> {}
    }
    boolean direct = in.packet().type() == PacketType.SOURCE_DATA;
    int batches = ledger.record(data, direct, intake == Assembly.Intake.INNOVATIVE);
    if (batches > 0) {
      boolean urgent = !admitted || intake == Assembly.Intake.UNWANTED;
      feedback.progress(batches, data.batchSize(), in.wireBytes(), urgent);
    }
    if (context.settings().reportEveryPacket()) {
      feedback.requestReport();
    }
  }

  /** Takes a probe whose end-to-end tag holds; {@code admit} says whether there is a place. */
  void takeProbe(Inbound in, BooleanSupplier admit) {
    hear(in);
    Probe probe = Probe.read(in.packet());
    boolean live = probe.challenge() == challenge;
    if (probe.closing()) {
      if (live) {
        part();
      }
      return;
    }
    if (live && verdict() == Verdict.UNPROVEN) {
      admitted = admit.getAsBoolean();
      if (!admitted) {
        assembly.end(Verdict.BUSY);
      }
    }
    feedback.requestReceipt();
  }

  /** Starts what can start. Without {@code room}, only the block that all others wait for grows. */
  void advance(boolean room) {
    assembly.advance(admitted);
    if (assembly.takeNews() || (admitted && room != this.room)) {
      feedback.requestReceipt();
    }
    this.room = room;
  }

  boolean poll(Outbound out) {
    if (ledger != null && feedback.pollReport(out, transfer, ledger)) {
      return true;
    }
    if (!feedback.pollReceipt(out)) {
      return false;
    }
    new Receipt(
            challenge,
            receipts++,
            verdict(),
            context.stream(),
            assembly.nextBlock(),
            ledger == null ? 0 : ledger.settledBatch(),
            assembly.missing(room),
            ledger == null ? List.of() : ledger.rankShares())
        .write(out.packet(), transfer, context.key());
    return true;
  }

  boolean isAdmitted() {
    return admitted;
  }

  boolean isReceiving() {
    return verdict() == Verdict.RECEIVING;
  }

  /** Whether forgetting this session would harm no live transfer and strand no job. */
  boolean isDispensable() {
    return (!admitted || parted) && !assembly.isWorking();
  }

  /** A finished session lasts as long as any, since its source may still ask for confirmation. */
  boolean hasExpired() {
    long silenceNs = context.host().nowNs() - heardNs;
    return silenceNs > context.settings().timeout().toNanos() && !assembly.isWorking();
  }

  long heldBytes() {
    return assembly.heldBytes();
  }

  /** Ends the session, since the source has left or the sink is stopping. */
  void part() {
    assembly.end(Verdict.ABANDONED);
    if (admitted && !parted) {
      // Through the I/O lane, so that the last write and the clearing away are done by then.
      context
          .host()
          .workers()
          .run(Lane.IO, () -> {}, () -> context.observer().parted(assembly.verdict()));
    }
    parted = true;
  }

  private Verdict verdict() {
    return admitted || assembly.verdict().isFinal() ? assembly.verdict() : Verdict.UNPROVEN;
  }

  private void hear(Inbound in) {
    heardNs = context.host().nowNs();
    feedback.learnAddress(in);
  }
}
