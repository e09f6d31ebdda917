package batsnet.internal.tunnel.end;

import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.lane.Lane;
import batsnet.internal.wire.CellCipher;
import batsnet.internal.wire.Frame;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Where a lane ends: decrypts cells, and delivers their datagrams once the lane has proved to be
 * live. The proof echoes a challenge that this object drew, and names the first datagram sent after
 * that. So nothing that an earlier outlet could have delivered is delivered again.
 */
final class Outlet {
  /** What an end makes of the far one. */
  enum Verdict {
    WELCOME,
    /** The tunnel is for sinks of other names. */
    UNWANTED,
    LACKS_STREAM
  }

  /** Where a lane's datagrams go, in what order, and what counts them. */
  record Destination(Ordering ordering, DeliveryMeter meter, Consumer<byte[]> program) {}

  /** Learns how the handshake with the far end goes, and what that says afterwards. */
  interface Listener {
    /** Only a far end that is welcome gets a proof, and has its own believed. */
    default Verdict judge(Introduction peer) {
      return Verdict.WELCOME;
    }

    /** The far end has refused this end's challenge, and will never answer it. */
    default void refused(Frame.Refusal refusal) {}

    /** The far end's challenge has been answered, so it will deliver what is sent from now on. */
    void challenged();

    /**
     * The far end has answered this end's challenge. While this returns null its datagrams wait,
     * and it is asked again.
     */
    @Nullable Destination admit();

    /** Takes a frame that carries no datagram, from the newest cell so far. */
    void notice(Frame frame);
  }

  // Challenges are repaired like any cell, so one that draws no proof has most likely met a queue.
  private static final long FIRST_CHALLENGE_INTERVAL_NS = 200_000_000;
  private static final long LONGEST_CHALLENGE_INTERVAL_NS = 800_000_000;

  /**
   * A far end that has nothing more to say may never learn that its proof was lost, so it is
   * challenged for this long.
   */
  private static final long CHALLENGING_NS = 5_000_000_000L;

  private static final long ADMISSION_INTERVAL_NS = 10_000_000;

  /** Cells that overtake the proof wait for it. */
  private static final int MAX_EARLY_CELLS = 256;

  /**
   * A cell this far behind the newest is refused, so that it cannot be replayed once the datagrams'
   * numbers have wrapped.
   */
  private static final int MAX_SERIAL_AGE = 8192;

  private record Opened(List<Frame> frames, boolean repaired, boolean newest) {}

  private final Lane lane;
  private final CellCipher cipher;
  private final RandomGenerator secrets;
  private final Inlet answers;
  private final Listener listener;
  private final ArrayDeque<Opened> early = new ArrayDeque<>();
  private long challenge;
  private long newestSerial = -1;
  private long nextChallengeNs = Long.MIN_VALUE;
  private long challengeIntervalNs = FIRST_CHALLENGE_INTERVAL_NS;

  /** Until when a challenge that draws no proof is repeated. */
  private long challengingUntilNs = Long.MIN_VALUE;

  private boolean answered;
  private Introduction peer = Introduction.NONE;
  private boolean peerUnwelcome;
  private boolean peerReadsRuns;
  private @Nullable Integer droppedBySender;

  /** The first datagram to deliver; null until a proof has come. */
  private @Nullable Integer first;

  /** Null until the far end has been admitted. */
  private @Nullable ReorderBuffer buffer;

  Outlet(Lane lane, CellCipher cipher, RandomGenerator secrets, Inlet answers, Listener listener) {
    this.lane = lane;
    this.cipher = cipher;
    this.secrets = secrets;
    this.challenge = secrets.nextLong();
    this.answers = answers;
    this.listener = listener;
  }

  boolean isAdmitted() {
    return buffer != null;
  }

  /** The far end, which is known by the time of its proof or refusal. */
  Introduction peer() {
    return peer;
  }

  /** Has the far end prove once more that it is there. */
  void challengeAgain() {
    challenge = secrets.nextLong();
    answered = false;
    answers.send(new Frame.Challenge(challenge));
  }

  /** Whether the far end has answered the latest challenge. */
  boolean isAnswered() {
    return answered;
  }

  /** Takes over a decoded cell, and tells whether the far end made it. */
  boolean take(byte[] cell, boolean repaired, long nowNs) {
    ByteBuffer content = cipher.open(cell);
    if (content == null) {
      return false;
    }
    long serial = CellCipher.serial(cell);
    if (serial > newestSerial - MAX_SERIAL_AGE) {
      Opened opened = new Opened(Frame.readAll(content), repaired, serial > newestSerial);
      opened.frames.forEach(frame -> takeControl(frame, nowNs));
      newestSerial = Math.max(newestSerial, serial);
      challengingUntilNs = peerUnwelcome ? Long.MIN_VALUE : nowNs + CHALLENGING_NS;
      if (early.size() == MAX_EARLY_CELLS) {
        early.remove();
      }
      early.add(opened);
      answers.linger().setTransit(lane.clock.transitNs());
      deliverWaiting(nowNs);
    }
    return true;
  }

  /** Does what has fallen due, and returns when to call again. */
  long advance(long nowNs) {
    deliverWaiting(nowNs);
    if (first != null) {
      return buffer != null ? buffer.advance(nowNs) : nowNs + ADMISSION_INTERVAL_NS;
    }
    boolean challengeWanted = nowNs < challengingUntilNs;
    if (challengeWanted && nowNs >= nextChallengeNs) {
      nextChallengeNs = nowNs + challengeIntervalNs;
      challengeIntervalNs = Math.min(LONGEST_CHALLENGE_INTERVAL_NS, 2 * challengeIntervalNs);
      answers.send(new Frame.Challenge(challenge));
    }
    return challengeWanted ? nextChallengeNs : Long.MAX_VALUE;
  }

  private void takeControl(Frame frame, long nowNs) {
    peer = first == null ? peer.with(frame) : peer;
    peerReadsRuns |= frame instanceof Frame.ReadsRuns;
    if (frame instanceof Frame.Challenge theirs) {
      takeChallenge(theirs, nowNs);
    } else if (frame instanceof Frame.Refusal refusal && refusal.challenge() == challenge) {
      listener.refused(refusal);
    } else if (frame instanceof Frame.Proof proof && proof.challenge() == challenge) {
      answered = true;
      if (first == null && listener.judge(peer) == Verdict.WELCOME) {
        first = proof.next();
      }
    } else if (frame instanceof Frame.Ping ping && first != null) {
      countDropped(ping);
    }
  }

  private void takeChallenge(Frame.Challenge theirs, long nowNs) {
    Verdict verdict = listener.judge(peer);
    peerUnwelcome = verdict != Verdict.WELCOME;
    if (peerUnwelcome) {
      answers.send(new Frame.Refusal(theirs.value(), verdict == Verdict.LACKS_STREAM));
    } else {
      if (!peerReadsRuns) {
        answers.datagrams().avoidRuns();
      }
      answers.answer(theirs, nowNs);
      listener.challenged();
    }
  }

  /** The count starts with the first ping after the proof. */
  private void countDropped(Frame.Ping ping) {
    int fresh = droppedBySender == null ? 0 : ping.dropped() - droppedBySender;
    if (buffer != null && fresh > 0) {
      buffer.countUnsent(fresh);
    }
    droppedBySender = fresh >= 0 ? Integer.valueOf(ping.dropped()) : droppedBySender;
  }

  private void deliverWaiting(long nowNs) {
    if (buffer == null && first != null) {
      Destination to = listener.admit();
      if (to != null) {
        buffer =
            new ReorderBuffer(
                first, lane.shape.deadlineNs(), to.ordering, to.meter, lane.datagrams, to.program);
      }
    }
    while (buffer != null && !early.isEmpty()) {
      deliver(early.remove(), buffer, nowNs);
    }
  }

  private void add(Frame.Piece piece, Opened cell, ReorderBuffer buffer, long nowNs) {
    buffer.add(piece, lane.clock.localNs(piece.enteredUs(), nowNs), cell.repaired, nowNs);
  }

  private void deliver(Opened cell, ReorderBuffer buffer, long nowNs) {
    for (Frame frame : cell.frames) {
      if (frame instanceof Frame.Piece piece) {
        add(piece, cell, buffer, nowNs);
      } else if (frame instanceof Frame.Run run) {
        run.datagrams().forEach(piece -> add(piece, cell, buffer, nowNs));
      } else if (frame instanceof Frame.Ping ping) {
        buffer.expectBefore(ping.next(), lane.clock.localNs(ping.sentUs(), nowNs));
      } else if (cell.newest) {
        listener.notice(frame);
      }
    }
  }
}
