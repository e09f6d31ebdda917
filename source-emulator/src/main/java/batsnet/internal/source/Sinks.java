package batsnet.internal.source;

import batsnet.core.TransferException.Reason;
import batsnet.internal.source.RemoteSink.State;
import batsnet.internal.source.SourceNode.Failed;
import batsnet.internal.source.input.Input;
import batsnet.internal.text.Units;
import batsnet.internal.transport.Inbound;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.TransferState;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sinks that have answered a source, and how each moves from its first answer to its result.
 */
final class Sinks {
  private static final Logger LOG = LoggerFactory.getLogger(Sinks.class);

  /**
   * A sink counts as restarted if it is silent this long after a new sink of the same name has
   * appeared.
   */
  private static final long RESTART_SILENCE_NS = 1_000_000_000;

  /**
   * Of several sinks, one that is silent for this long gets no batches of its own until it answers.
   */
  private static final long UNSERVED_SILENCE_NS = 2_000_000_000;

  /** More entries than sinks are kept, since one sink may answer under several challenges. */
  private static final int MAX_KNOWN = 4 * Limits.MAX_SINKS;

  /**
   * Two copies of a pause suffice, since a sink that misses both keeps answering and is then sent
   * another.
   */
  private static final int PAUSE_COPIES = 2;

  private final List<RemoteSink> known = new ArrayList<>();
  private final Input input;
  private final SinkTimeout timeout;
  private final Farewells farewells;
  private final Supplier<String> reach;
  private int counted;

  /** {@code reach} says how far packets get, for the message about a sink that falls silent. */
  Sinks(Input input, SinkTimeout timeout, Farewells farewells, Supplier<String> reach) {
    this.input = input;
    this.timeout = timeout;
    this.farewells = farewells;
    this.reach = reach;
  }

  /** All entries, duplicates included, as a live list. */
  List<RemoteSink> all() {
    return known;
  }

  /** One entry for each sink, in the order in which the entries were made. */
  List<RemoteSink> distinct() {
    return known.stream().filter(sink -> sink.state().counts()).toList();
  }

  int count(Predicate<State> which) {
    int count = 0;
    for (int i = 0; i < known.size(); i++) {
      count += which.test(known.get(i).state()) ? 1 : 0;
    }
    return count;
  }

  /** Whether each of these values is that of some sink which has answered. */
  <T> boolean haveEach(Collection<T> wanted, Function<RemoteSink, T> valueOf) {
    for (T value : wanted) {
      if (known.stream()
          .noneMatch(sink -> sink.state().counts() && valueOf.apply(sink).equals(value))) {
        return false;
      }
    }
    return true;
  }

  /** Takes a receipt of the transfer under way, and tells whether it was of any use. */
  boolean hear(Transfer transfer, Inbound in, Receipt receipt, long nowNs) {
    RemoteSink sink = find(transfer, receipt.challenge());
    if (sink == null && receipt.verdict() == TransferState.UNPROVEN && makeRoom()) {
      sink = new RemoteSink(transfer, in, receipt, timeout.duration, nowNs);
      known.add(sink);
    } else if (sink == null || !sink.isNews(receipt)) {
      return false;
    }
    State before = sink.state();
    known.forEach(RemoteSink::countReceiptOfOther);
    sink.hear(in, receipt, nowNs);
    if (before == State.GREETING && sink.state() == State.UNDECIDED) {
      identify(sink, nowNs);
    } else if (before == State.SILENT || before == State.REPLACED) {
      revive(sink, receipt, nowNs);
    } else if (before == State.GREETING && receipt.verdict() != TransferState.UNPROVEN) {
      // The sink has received an echo that was sent before it was given up, so it will not greet
      // again.
      revive(sink, receipt, nowNs);
    } else if (before == State.JOINED) {
      judge(sink, receipt.verdict(), nowNs);
    } else if (!before.isInTransfer() && before != State.STANDBY && sink.isDismissalDue(nowNs)) {
      sink.dismiss(
          farewells, before == State.DELIVERED ? Probe.Kind.FAREWELL : Probe.Kind.PAUSE, 1, nowNs);
    }
    return true;
  }

  /**
   * Moves on the sinks that wait for a decision or have run out of time.
   *
   * @param gathering whether more sinks are likely to answer in a moment
   * @param mayAsk whether the source would rather ask a sink about files than send them again
   */
  void review(boolean gathering, boolean mayAsk, long nowNs) {
    counted = count(State::counts);
    for (int i = 0; i < known.size(); i++) {
      RemoteSink sink = known.get(i);
      if (sink.state() == State.STANDBY) {
        identify(sink, nowNs);
      }
      RemoteSink predecessor = counted > 1 ? predecessor(sink) : null;
      if (predecessor != null && nowNs - predecessor.timer.heardNs() >= RESTART_SILENCE_NS) {
        succeed(sink, predecessor, nowNs);
      } else if (sink.state() == State.UNDECIDED
          && (predecessor == null || !predecessor.isStreaming())) {
        place(sink, gathering, mayAsk && sink.mayHaveFilesOf(input), nowNs);
      }
      if (sink.state() == State.WAITING && sink.isOld() && hasDeliveredToOld()) {
        String message =
            "it came late, and is too old to be told from a sink that has the content; upgrade it";
        fail(sink, new Failed(Reason.UNSUPPORTED, message), nowNs);
      }
      if (sink.state().isInTransfer() || sink.state() == State.AWAITED) {
        sink.serve(counted == 1 || sink.silenceNs(nowNs) < UNSERVED_SILENCE_NS, nowNs);
        checkTime(sink, nowNs);
      }
    }
  }

  /**
   * Marks the waiting sinks as awaited in a new transfer, and returns how many bytes that transfer
   * may skip.
   */
  long callWaiting(long nowNs) {
    if (known.stream()
        .anyMatch(
            sink -> sink.state() == State.WAITING && (sink.isMismatched() || !sink.isCurrent()))) {
      input.forgetKept();
    }
    long skipBytes = Long.MAX_VALUE;
    for (RemoteSink sink : known) {
      if (sink.state() == State.WAITING) {
        if (sink.isMismatched()) {
          LOG.warn(
              "what {} had kept is not the start of this content; sending all of it", sink.name());
        }
        skipBytes = Math.min(skipBytes, sink.heldBytes(input));
        sink.enter(State.AWAITED, nowNs);
      }
    }
    return skipBytes;
  }

  /** Ends the part of every sink that has no result yet, since the source is giving up. */
  void abandon(Failed why, long nowNs) {
    // What a sink has of an input that has changed is of no use to a later transfer.
    Probe.Kind kind = why.reason() == Reason.CANNOT_READ ? Probe.Kind.FAREWELL : Probe.Kind.PAUSE;
    for (RemoteSink sink : known) {
      if (sink.state().isUnfinished()) {
        sink.fail(State.FAILED, why, nowNs);
        sink.dismiss(farewells, kind, copies(), nowNs);
      }
    }
  }

  /**
   * Tells the silent sinks to pause, since they may still hear. Call it last, so that they can
   * return until the end.
   */
  void dismissSilent(long nowNs) {
    for (RemoteSink sink : known) {
      if (sink.state() == State.SILENT) {
        sink.dismiss(farewells, Probe.Kind.PAUSE, copies(), nowNs);
      }
    }
  }

  /** Removes a sink that is not to get the content, and frees its place in the block window. */
  void forget(long challenge, long nowNs) {
    known.stream()
        .filter(sink -> sink.challenge == challenge)
        .forEach(sink -> sink.enter(State.DUPLICATE, nowNs));
    known.removeIf(sink -> sink.challenge == challenge);
  }

  @Nullable RemoteSink find(Transfer transfer, long challenge) {
    for (RemoteSink sink : known) {
      if (sink.challenge == challenge && sink.transfer == transfer) {
        return sink;
      }
    }
    return null;
  }

  private boolean makeRoom() {
    for (int i = 0; i < known.size() && known.size() == MAX_KNOWN; i++) {
      if (!known.get(i).state().counts() && known.get(i).state() != State.STANDBY) {
        known.remove(i);
      }
    }
    return known.size() < MAX_KNOWN;
  }

  /** Finds out whether a sink that has just greeted is one that answered before. */
  private void identify(RemoteSink sink, long nowNs) {
    for (RemoteSink earlier : known) {
      State state = earlier.state();
      if (earlier == sink || !state.counts()) {
        continue;
      }
      // Sinks of 0.1.0 have no identity, so any of them may be the one that has the content.
      boolean oldAgain =
          sink.isOld()
              && earlier.isOld()
              && earlier.transfer != sink.transfer
              && state == State.DELIVERED;
      if (oldAgain
          || (sink.isSameSink(earlier) && (state == State.DELIVERED || state == State.FAILED))) {
        if (sink.state() == State.STANDBY && earlier.timer.heardNs() > sink.firstHeardNs) {
          LOG.warn(
              "two sinks on the host of {} store in one folder, and count as one", earlier.name());
        }
        sink.enter(State.DUPLICATE, nowNs);
        sink.dismiss(farewells, Probe.Kind.PAUSE, PAUSE_COPIES, nowNs);
        return;
      }
      if (sink.isSameSink(earlier)) {
        // Only the earlier one's silence tells a restart from a second sink on the same folder.
        if (state.isInTransfer() && earlier.silenceNs(nowNs) < RESTART_SILENCE_NS) {
          sink.enter(State.STANDBY, nowNs);
        } else {
          if (sink.state() == State.STANDBY) {
            sink.enter(State.UNDECIDED, nowNs);
          }
          succeed(sink, earlier, nowNs);
        }
        return;
      }
    }
  }

  private boolean hasDeliveredToOld() {
    return known.stream().anyMatch(sink -> sink.isOld() && sink.state() == State.DELIVERED);
  }

  private @Nullable RemoteSink predecessor(RemoteSink sink) {
    for (int i = 0; i < known.size(); i++) {
      if (sink.maySucceed(known.get(i))) {
        return known.get(i);
      }
    }
    return null;
  }

  private void succeed(RemoteSink sink, RemoteSink earlier, long nowNs) {
    boolean interrupted = earlier.state() == State.JOINED;
    sink.succeed(earlier, nowNs);
    if (earlier.isStreaming() && sink.state().isUnfinished()) {
      String message =
          "the sink was restarted or gave up while writing to a pipe, which cannot resume";
      fail(sink, new Failed(Reason.ABANDONED, message), nowNs);
    } else if (interrupted && sink.state().isUnfinished()) {
      LOG.warn(
          "the sink was restarted or gave up; going on with {}, which has kept {}",
          sink.name(),
          Units.size(sink.heldBytes(input)));
    }
  }

  private void place(RemoteSink sink, boolean gathering, boolean worthAsking, long nowNs) {
    Failed obstacle = Placement.obstacle(sink, input);
    int joined = count(state -> state == State.JOINED);
    if (obstacle != null) {
      fail(sink, obstacle, nowNs);
    } else if (joined < Limits.MAX_SINKS
        && (joined > 0 || !worthAsking)
        && Placement.fits(sink, input, joined > 0)) {
      sink.enter(State.JOINED, nowNs);
      if (sink.isOld() && input.manifest().attributes() != null) {
        LOG.warn("{} cannot keep the file's mode and time; upgrade it", sink.name());
      }
    } else if (gathering) {
      sink.leaveWindow();
    } else if (input.size() == Input.UNKNOWN_SIZE) {
      fail(
          sink,
          new Failed(Reason.SINK_BUSY, "a pipe goes to at most " + Limits.MAX_SINKS + " sinks"),
          nowNs);
    } else {
      sink.enter(State.WAITING, nowNs);
      sink.dismiss(farewells, Probe.Kind.PAUSE, PAUSE_COPIES, nowNs);
    }
  }

  private void judge(RemoteSink sink, TransferState verdict, long nowNs) {
    if (verdict == TransferState.DELIVERED) {
      sink.enter(State.DELIVERED, nowNs);
      sink.dismiss(farewells, Probe.Kind.FAREWELL, input.needsFarewell() ? copies() : 0, nowNs);
    } else if (verdict == TransferState.MISMATCH
        && sink.transfer.skipBytes + sink.transfer.keptBytes > 0) {
      sink.noteMismatch();
      sink.enter(State.WAITING, nowNs);
    } else if (verdict.isFinal()) {
      fail(sink, new Failed(verdict.failureReason(), verdict.meaning()), nowNs);
    }
  }

  /** A sink that was given up for silent, or taken for restarted, has answered after all. */
  private void revive(RemoteSink sink, Receipt receipt, long nowNs) {
    switch (receipt.verdict()) {
      case DELIVERED, DISK_FULL, CANNOT_WRITE, CORRUPT -> judge(sink, receipt.verdict(), nowNs);
      case UNPROVEN -> readmit(sink, State.GREETING, nowNs);
      case RECEIVING -> readmit(sink, State.JOINED, nowNs);
      case BUSY, ABANDONED, MISMATCH -> {
        // Leave the state as it is. Marking the sink as failed would keep it from greeting again.
      }
    }
  }

  private void readmit(RemoteSink sink, State state, long nowNs) {
    if (Placement.canFollow(sink)) {
      sink.enter(state, nowNs);
    } else if (input.size() != Input.UNKNOWN_SIZE && !sink.isStreaming()) {
      sink.enter(State.WAITING, nowNs);
    }
  }

  private void checkTime(RemoteSink sink, long nowNs) {
    if (timeout.isSilent(sink, known, nowNs)) {
      String waited = Units.time(timeout.waited(sink.silenceNs(nowNs)));
      String message = "the sink has been silent for " + waited + reach.get();
      sink.fail(State.SILENT, new Failed(Reason.TIMED_OUT, message), nowNs);
      warnIfOthersGoOn(sink);
    } else if (sink.state() == State.JOINED && timeout.isStuck(sink)) {
      String message =
          sink.hasHadData()
              ? "the sink answers, but data has stopped reaching it"
              : "the sink answers, but no data reaches it; is --mtu too large for the path?";
      fail(sink, new Failed(Reason.TIMED_OUT, message), nowNs);
    }
  }

  private void fail(RemoteSink sink, Failed why, long nowNs) {
    sink.fail(State.FAILED, why, nowNs);
    sink.dismiss(farewells, Probe.Kind.PAUSE, copies(), nowNs);
    warnIfOthersGoOn(sink);
  }

  private void warnIfOthersGoOn(RemoteSink sink) {
    Failed failure = sink.failure();
    if (failure != null && count(State::isUnfinished) > 0) {
      LOG.warn("going on without {}: {}", sink.name(), failure.message());
    }
  }

  /** Many sinks get fewer farewells each, so that all have left within a moment. */
  private int copies() {
    return Math.max(Farewells.COPIES / 2, Farewells.COPIES / Math.max(1, counted));
  }
}
