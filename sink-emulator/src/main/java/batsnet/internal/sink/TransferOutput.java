package batsnet.internal.sink;

import batsnet.internal.code.Decoder;
import batsnet.internal.sink.BlockWriter.Written;
import batsnet.internal.transport.Workers;
import batsnet.internal.transport.Workers.JobKind;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.SinkAnswer;
import batsnet.internal.wire.TransferState;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The way from an admitted transfer to the store and the observer. Each has an I/O thread of its
 * own, so that one transfer's slow sync holds up no other.
 */
final class TransferOutput implements BlockAssembler.Output {
  private static final long PROGRESS_INTERVAL_NS = 1_000_000_000;

  private final long transfer;
  private final InetSocketAddress peer;
  private final SinkServices shared;
  private final boolean question;
  private final BlockWriter writer;
  private final Workers workers;
  private final long startNs;
  private Written written = Written.NOTHING;
  private long progressDueNs;

  // This object's lock guards the next two fields, so that the observer hears of no progress after
  // the end.
  private @Nullable Progress lastReported;
  private boolean over;

  TransferOutput(long transfer, long contentId, InetSocketAddress peer, SinkServices shared) {
    this.transfer = transfer;
    this.peer = peer;
    this.shared = shared;
    writer = new BlockWriter(shared.key(), shared.store(), shared.buffers(), transfer, contentId);
    workers = shared.context().workers().withOwnIoThread();
    startNs = shared.context().nowNs();
    question = Probe.isQuestion(contentId);
    // The observer hears nothing of a question.
    over = question;
  }

  @Override
  public void write(int number, Decoder decoder, int blockBytes, Consumer<TransferState> then) {
    Duration elapsed = elapsed();
    workers.submit(
        JobKind.IO,
        () -> writeAndTell(number, decoder, blockBytes, elapsed),
        result -> {
          // The first block holds the name, so report progress at once.
          progressDueNs = number == 0 ? 0 : progressDueNs;
          written = result;
          then.accept(result.state());
        });
  }

  @Override
  public void checkRoom(long leastBytes, Consumer<TransferState> then) {
    workers.submit(JobKind.IO, () -> writer.checkRoom(leastBytes), then);
  }

  /** The answer to a question, once there is one. */
  @Nullable SinkAnswer answer() {
    Inquiry.Reply reply = written.reply();
    return reply == null ? null : reply.answer();
  }

  /** Whether the source goes on with another transfer: after a question, or a part of a sync. */
  boolean leadsOn() {
    Inquiry.Reply reply = written.reply();
    return question
        ? reply == null || !reply.closing()
        : written.stored() != null && written.manifest().terms().merged();
  }

  /** Whether this is a tree that a question with this identifier is about. */
  boolean isSubjectOf(long contentId) {
    long origin = written.manifest().terms().origin();
    return origin != 0 && contentId == Probe.questionId(origin);
  }

  boolean isProgressDue() {
    return shared.context().nowNs() >= progressDueNs;
  }

  /** What is stored or was skipped, and what is under way. */
  synchronized long arrivedBytes(long bytesUnderWay) {
    long size = written.manifest().size();
    long bytes = written.manifest().terms().keptBytes() + written.bytes() + bytesUnderWay;
    return size == Manifest.UNKNOWN_SIZE ? bytes : Math.min(size, bytes);
  }

  synchronized void reportProgress(long bytesUnderWay) {
    progressDueNs = shared.context().nowNs() + PROGRESS_INTERVAL_NS;
    long shown = arrivedBytes(bytesUnderWay);
    if (!over) {
      lastReported = new Progress(transfer, peer, written.manifest(), shown, elapsed());
      shared.observer().progressed(lastReported);
    }
  }

  /** Ends a transfer, unless it is stored. With {@code keep}, a later one may resume it. */
  void giveUp(String why, boolean keep) {
    workers.run(
        JobKind.IO,
        () -> {
          writer.giveUp(why, keep);
          tellFailure();
        },
        () -> {});
  }

  /** Ends a transfer that has written nothing. */
  void refuse() {
    workers.run(JobKind.IO, this::tellFailure, () -> {});
  }

  /** Runs {@code then} once all that was asked for is done. */
  void close(boolean confirmed, Runnable then) {
    workers.run(JobKind.IO, confirmed ? writer::confirm : () -> {}, then);
  }

  private Written writeAndTell(int number, Decoder decoder, int blockBytes, Duration elapsed) {
    Written result = writer.write(number, decoder, blockBytes);
    if (result.stored() != null && !question) {
      var progress = new Progress(transfer, peer, result.manifest(), result.bytes(), elapsed);
      endProgress();
      shared.observer().stored(result.stored(), progress);
    }
    return result;
  }

  private void tellFailure() {
    Progress last = endProgress();
    if (last != null) {
      shared.observer().failed(last);
    }
  }

  /** Returns the last progress that the observer got, unless it has heard of the end too. */
  private synchronized @Nullable Progress endProgress() {
    Progress last = over ? null : lastReported;
    over = true;
    return last;
  }

  private Duration elapsed() {
    return Duration.ofNanos(shared.context().nowNs() - startNs);
  }
}
