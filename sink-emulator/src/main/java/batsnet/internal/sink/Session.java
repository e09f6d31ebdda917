package batsnet.internal.sink;

import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Outbound;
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
  /** How long a silent session is kept when it has nothing more to lose. */
  private static final long LINGER_NS = 10_000_000_000L;

  private final long transfer;
  private final Workshop shop;
  private final long challenge;
  private final Assembly assembly;
  private final Feedback feedback = new Feedback();
  private @Nullable Ledger ledger;
  private long heardNs;
  private int receipts;
  private boolean admitted;
  private boolean parted;

  Session(long transfer, Workshop shop) {
    this.transfer = transfer;
    this.shop = shop;
    // Never 0, which a source sends while it knows no challenge.
    this.challenge = shop.host().secrets().nextLong() | 1;
    this.assembly = new Assembly(transfer, shop);
  }

  /** Takes a data packet. Without {@code room}, only the block that all others wait for grows. */
  void takeData(Inbound in, boolean room) {
    Data data = in.packet().data();
    if (ledger == null) {
      ledger = new Ledger(data.batchSize(), assembly::wants);
    } else if (ledger.batchSize != data.batchSize()) {
      shop.host().drops().count(DropReason.INCONSISTENT, in.address());
      return;
    }
    hear(in);
    boolean front = admitted && data.block() == assembly.nextBlock();
    Assembly.Intake intake = assembly.add(in.packet(), room || front);
    switch (intake) {
      case UNWANTED -> shop.host().drops().count(DropReason.STALE, in.address());
      case INCONSISTENT -> shop.host().drops().count(DropReason.INCONSISTENT, in.address());
      case NO_ROOM -> shop.host().drops().count(DropReason.OVER_LIMIT, in.address());
      case INNOVATIVE, REDUNDANT -> {}
    }
    boolean direct = in.packet().type() == PacketType.SOURCE_DATA;
    int batches = ledger.record(data, direct, intake == Assembly.Intake.INNOVATIVE);
    if (batches > 0) {
      boolean urgent = !admitted || intake == Assembly.Intake.UNWANTED;
      feedback.progress(batches, data.batchSize(), in.wireBytes(), urgent);
    }
    if (shop.settings().reportEveryPacket()) {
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

  void advance() {
    assembly.advance(admitted);
    if (assembly.takeNews()) {
      feedback.requestReceipt();
    }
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
            shop.stream(),
            assembly.nextBlock(),
            ledger == null ? 0 : ledger.settledBatch(),
            assembly.missing(),
            ledger == null ? List.of() : ledger.rankShares())
        .write(out.packet(), transfer, shop.key());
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

  /**
   * Whether the source has been silent for too long. One that has missed its confirmation keeps
   * asking, so a finished session is kept as long as an unfinished one, unless the sink is to exit.
   */
  boolean hasExpired() {
    long timeoutNs = shop.settings().timeout().toNanos();
    boolean brief = !admitted || parted || (!isReceiving() && shop.settings().once());
    long silenceNs = shop.host().nowNs() - heardNs;
    return silenceNs > (brief ? Math.min(LINGER_NS, timeoutNs) : timeoutNs)
        && !assembly.isWorking();
  }

  long heldBytes() {
    return assembly.heldBytes();
  }

  /** Ends the session, since the source has left or the sink is stopping. */
  void part() {
    assembly.end(Verdict.ABANDONED);
    if (admitted && !parted) {
      Verdict verdict = assembly.verdict();
      // Through the I/O lane, so that whatever is to be cleared away is gone by then.
      shop.host().workers().submit(Lane.IO, () -> verdict, shop.observer()::parted);
    }
    parted = true;
  }

  private Verdict verdict() {
    return admitted || assembly.verdict().isFinal() ? assembly.verdict() : Verdict.UNPROVEN;
  }

  private void hear(Inbound in) {
    heardNs = shop.host().nowNs();
    feedback.learnAddress(in);
  }
}
