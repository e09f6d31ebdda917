package batsnet.internal.sink;

import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.MajorityVote;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.TransferState;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One transfer at the sink. Decoding starts with the first packet, but nothing is written until the
 * source has echoed this session's random challenge, which no recording can do.
 */
final class Session implements PacketBudget.Holder {

  private enum State {
    /** The source has not echoed the challenge. */
    UNPROVEN,
    /** Admitted, but an earlier transfer of the same content may have to give way first. */
    ADMITTED,
    WRITING,
    /** The last write and the clearing away are under way. */
    CLOSING,
    CLOSED
  }

  /** How long a sink that is stopping repeats a confirmation, unless the farewell comes first. */
  private static final long LINGER_NS = 2_000_000_000;

  /**
   * A receipt carries either the greeting or the rank shares. A distant source needs the shares
   * before its echo has arrived, so one receipt in this many carries them. The number is odd, since
   * receipts alternate between two paths.
   */
  private static final int RECEIPTS_PER_RANK_SHARES = 5;

  private final long transfer;
  private final SinkServices shared;
  private final long challenge;
  private final BlockAssembler assembler;
  private final Feedback feedback;
  private final OfferReply offer;
  private final MajorityVote shape = new MajorityVote();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private final long startNs;
  private State state = State.UNPROVEN;
  private @Nullable BatchHistory history;
  private @Nullable TransferOutput output;
  private @Nullable Ending ending;
  private boolean room = true;
  private boolean gaveUp;
  private boolean stopping;
  private boolean contested;
  private boolean awaitsSuccessor;
  private long lingerEndNs;
  private long heardNs;
  private long admittedNs;
  private int receipts;

  Session(long transfer, SinkServices shared) {
    this.transfer = transfer;
    this.shared = shared;
    feedback = new Feedback(transfer, shared.context());
    offer = new OfferReply(shared, feedback::answer);
    challenge = Receipt.newChallenge(shared.context().secrets());
    assembler = new BlockAssembler(transfer, shared.codec(), shared.context(), shared.observer());
    startNs = shared.context().nowNs();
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
    boolean front = isAdmitted() && data.block() == assembler.nextBlock();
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
      boolean urgent = !isAdmitted() || intake == BlockAssembler.Intake.UNWANTED;
      feedback.progress(batches, data.batchSize(), in.wireBytes(), urgent);
    }
    if (shared.settings().reportEveryPacket()) {
      feedback.requestReport();
    }
  }

  /** Takes a probe whose end-to-end tag has been verified. */
  void takeProbe(Inbound in, Admission admission) {
    hear(in);
    Probe probe = Probe.read(in.packet());
    boolean forThisSink = probe.value() == challenge;
    switch (probe.kind()) {
      case OFFER -> {
        if (state == State.UNPROVEN) {
          offer.hear(probe.value());
        }
      }
      case ECHO -> {
        if (forThisSink && verdict() == TransferState.UNPROVEN) {
          admit(admission);
          feedback.requestReceipt();
        }
        // A source asks each of its sinks in turn, so the others need not answer.
        if (forThisSink || probe.value() == 0 || !isAdmitted()) {
          feedback.answerProbe(heardNs);
        }
      }
      case FAREWELL, PAUSE -> {
        if (forThisSink) {
          close(probe.kind() == Probe.Kind.PAUSE ? Ending.PAUSE : Ending.FAREWELL);
        }
      }
    }
  }

  /** Runs timers and starts jobs. Without {@code room}, only the oldest block may take memory. */
  void advance(boolean room, Admission admission) {
    if (state == State.ADMITTED) {
      switch (admission.clear(this, shared.context().nowNs())) {
        case WRITE -> state = State.WRITING;
        case REFUSED -> refuse();
        case WAIT -> {}
      }
    }
    if (stopping) {
      linger();
    } else {
      assembler.advance(state == State.WRITING ? output : null);
    }
    if (assembler.takeNews() || (isAdmitted() && room != this.room)) {
      feedback.requestReceipt();
    }
    this.room = room;
    if (output != null && isReceiving() && output.isProgressDue()) {
      output.reportProgress(assembler.rankBytes());
    } else if (hasFailed()) {
      giveUp(
          verdict().meaningAtSink(),
          verdict() != TransferState.DISK_FULL && verdict() != TransferState.MISMATCH);
    }
    if (isTimedOut()) {
      close(Ending.SILENCE);
    }
    if (awaitsSuccessor && admission.hasSuccessor(this)) {
      awaitsSuccessor = false;
    } else if (awaitsSuccessor && isTimedOut()) {
      awaitsSuccessor = false;
      shared.observer().parted(TransferState.ABANDONED);
    }
  }

  /** Takes a request to report less often. */
  void takeSpacing(Inbound in) {
    feedback.hear(in);
  }

  /** When the session next has something to send of its own accord. */
  long wakeNs() {
    return isQuiet() ? Long.MAX_VALUE : feedback.wakeNs();
  }

  boolean poll(Outbound out) {
    if (isQuiet()) {
      return false;
    }
    if (feedback.pollReport(out, history)) {
      return true;
    }
    if (!feedback.pollReceipt(out)) {
      return false;
    }
    List<Integer> rankShares = history == null ? List.of() : history.rankShares();
    boolean greets =
        !isAdmitted() && (rankShares.isEmpty() || receipts % RECEIPTS_PER_RANK_SHARES != 0);
    new Receipt(
            challenge,
            receipts++,
            verdict(),
            shared.store().isStream(),
            assembler.nextBlock(),
            history == null ? 0 : history.settledBatch(),
            assembler.missing(room),
            rankShares,
            greets ? offer.greeting() : null,
            output == null ? null : output.answer())
        .write(out.packet(), transfer, shared.key());
    return true;
  }

  /** Ends the transfer. */
  void close(Ending why) {
    if (ending != null) {
      return;
    }
    ending = why;
    giveUp(why.explain(shared.settings().timeout()), why != Ending.FAREWELL);
    assembler.end(TransferState.ABANDONED);
    state = State.CLOSING;
    if (output == null) {
      finishClosing();
    } else {
      output.close(why == Ending.FAREWELL, this::finishClosing);
    }
  }

  /**
   * Closes because the sink stops. A write under way may complete the content, so it finishes
   * first. If the content is stored, the source gets time to hear so.
   */
  void stop() {
    stopping = true;
    lingerEndNs = shared.context().nowNs() + LINGER_NS;
    if (state == State.WRITING) {
      linger();
    } else {
      close(Ending.SINK_STOPS);
    }
  }

  /** Completes after {@link #close}, when the store and the observer are done with the transfer. */
  CompletableFuture<Void> closed() {
    return closed;
  }

  /** Whether it gave way to another transfer of its content because its source was not heard. */
  boolean isDisplaced() {
    return ending == Ending.REPLACED && verdict() == TransferState.ABANDONED;
  }

  /** Notes that two live sources send this content, so that silence is no sign of a restart. */
  void contest() {
    contested = true;
  }

  boolean isContested() {
    return contested;
  }

  @Override
  public boolean isAdmitted() {
    return output != null;
  }

  FlowCounts counts() {
    return FlowCounts.ofTransfer(
        transfer, !isReceiving(), output == null ? 0 : output.arrivedBytes(assembler.rankBytes()));
  }

  boolean isReceiving() {
    return verdict() == TransferState.RECEIVING;
  }

  boolean hasFailed() {
    return verdict().isFinal() && verdict() != TransferState.DELIVERED;
  }

  /**
   * Whether the store may be at work for this session on this content, or on what it asks about.
   */
  boolean holds(long content) {
    boolean open = state == State.WRITING || state == State.CLOSING;
    if (!open || output == null || isFinishedStep() || Probe.isQuestion(contentId())) {
      return false;
    }
    return (content == contentId() && content != Probe.ANONYMOUS) || output.isSubjectOf(content);
  }

  /** Whether it is a delivered question or part of a sync. No farewell follows those. */
  boolean isFinishedStep() {
    return verdict() == TransferState.DELIVERED && output != null && output.leadsOn();
  }

  long contentId() {
    return offer.contentId();
  }

  long heardNs() {
    return heardNs;
  }

  long admittedNs() {
    return admittedNs;
  }

  /** Whether it may be forgotten: it has not begun or is over, and no job or result is pending. */
  boolean isDispensable() {
    return (state == State.UNPROVEN || state == State.CLOSED || isFinishedStep())
        && !awaitsSuccessor
        && !assembler.isWorking()
        && !offer.isWaitingForStore();
  }

  /** A finished session expires only at its timeout, as its source may still ask to confirm. */
  boolean hasExpired() {
    return isTimedOut() && state == State.CLOSED && !awaitsSuccessor;
  }

  @Override
  public BlockAssembler blocks() {
    return assembler;
  }

  /**
   * Whether it sends nothing. Either its source has said goodbye, or the source can go on with a
   * later session, and would give up if it heard that this one is abandoned.
   */
  private boolean isQuiet() {
    return ending == Ending.FAREWELL
        || ending == Ending.PAUSE
        || ending == Ending.SINK_STOPS
        || isDisplaced();
  }

  private void linger() {
    long nowNs = shared.context().nowNs();
    if (assembler.isWorking()) {
      lingerEndNs = nowNs + LINGER_NS;
    } else if (verdict() != TransferState.DELIVERED || nowNs >= lingerEndNs) {
      close(Ending.SINK_STOPS);
    }
  }

  private boolean isTimedOut() {
    long silenceNs = shared.context().nowNs() - heardNs;
    return silenceNs > shared.settings().timeout().toNanos() && !assembler.isWorking();
  }

  private void admit(Admission admission) {
    if (admission.admit(this)) {
      state = State.ADMITTED;
      admittedNs = shared.context().nowNs();
      output = new TransferOutput(transfer, contentId(), feedback.peer(), shared);
    } else {
      refuse();
    }
  }

  private void refuse() {
    state = State.CLOSED;
    if (output != null) {
      output.refuse();
    }
    output = null;
    assembler.end(TransferState.BUSY);
    shared.warnings().refused(feedback.peer());
  }

  private void giveUp(String why, boolean keep) {
    if (output != null && !gaveUp && verdict() != TransferState.DELIVERED) {
      gaveUp = true;
      output.giveUp(why, keep);
    }
  }

  private void finishClosing() {
    state = State.CLOSED;
    // After a mismatch, a pause may mean that the source starts again or that it has stopped. Only
    // a later transfer or the timeout tells which.
    awaitsSuccessor = ending == Ending.PAUSE && verdict() == TransferState.MISMATCH;
    if (output != null && !output.leadsOn() && ending != Ending.REPLACED && !awaitsSuccessor) {
      shared.observer().parted(assembler.verdict());
    }
    closed.complete(null);
  }

  private TransferState verdict() {
    return state == State.UNPROVEN && !assembler.verdict().isFinal()
        ? TransferState.UNPROVEN
        : assembler.verdict();
  }

  private boolean hear(Inbound in) {
    heardNs = shared.context().nowNs();
    boolean fromNearest = feedback.hear(in);
    if (verdict() == TransferState.UNPROVEN) {
      shared.warnings().unanswered(feedback.peer(), receipts, heardNs - startNs);
    }
    return fromNearest;
  }
}
