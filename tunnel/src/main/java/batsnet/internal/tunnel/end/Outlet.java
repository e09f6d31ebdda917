package batsnet.internal.tunnel.end;

import batsnet.internal.tunnel.lane.OriginClock;
import batsnet.internal.wire.CellCipher;
import batsnet.internal.wire.Frame;
import batsnet.internal.wire.NodeName;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Where a lane ends: decrypts cells, and delivers their datagrams once the lane has proved to be
 * live. The proof echoes a challenge that this object drew, and names the first datagram sent after
 * that. So nothing that an earlier outlet could have delivered is delivered again.
 */
final class Outlet {
  /** Takes what the outlet delivers, and learns how the handshake with the far end goes. */
  interface Listener {
    /** Whether a far end of this name gets a proof, and has its own believed. */
    default boolean accepts(String name) {
      return true;
    }

    /** The far end has refused this end's challenge, and will never answer it. */
    default void refused() {}

    /** The far end's challenge has been answered, so it will deliver what is sent from now on. */
    void challenged();

    /** The far end has answered this end's challenge. */
    void proven();

    default void summarised(Frame.Summary summary) {}

    void deliver(byte[] datagram);
  }

  // Challenges are repaired like any cell, so one that draws no proof has most likely met a queue.
  private static final long FIRST_CHALLENGE_INTERVAL_NS = 200_000_000;
  private static final long LONGEST_CHALLENGE_INTERVAL_NS = 800_000_000;

  /** Cells that overtake the proof wait for it. */
  private static final int MAX_EARLY_CELLS = 256;

  /**
   * A cell this far behind the newest is refused, so that it cannot be replayed once the datagrams'
   * numbers have wrapped.
   */
  private static final int MAX_SERIAL_AGE = 8192;

  private record Opened(List<Frame> frames, boolean repaired) {}

  private final CellCipher cipher;
  private final OriginClock clock;
  private final long challenge;
  private final IntFunction<ReorderBuffer> newBuffer;
  private final Inlet answers;
  private final Listener listener;
  private final ArrayDeque<Opened> early = new ArrayDeque<>();
  private long newestSerial = -1;
  private long nextChallengeNs = Long.MIN_VALUE;
  private long challengeIntervalNs = FIRST_CHALLENGE_INTERVAL_NS;
  private boolean challengeWanted;
  private String peerName = NodeName.NONE;
  private boolean peerUnwanted;
  private @Nullable Integer droppedBySender;

  /** Null until the proof has come. */
  private @Nullable ReorderBuffer buffer;

  Outlet(
      CellCipher cipher,
      OriginClock clock,
      long challenge,
      Inlet answers,
      IntFunction<ReorderBuffer> newBuffer,
      Listener listener) {
    this.cipher = cipher;
    this.clock = clock;
    this.challenge = challenge;
    this.newBuffer = newBuffer;
    this.answers = answers;
    this.listener = listener;
  }

  boolean isProven() {
    return buffer != null;
  }

  /** The far end's {@link NodeName}, which is known by the time of its proof if it has one. */
  String peerName() {
    return peerName;
  }

  /** Takes over a decoded cell, and tells whether the far end made it. */
  boolean take(byte[] cell, boolean repaired, long nowNs) {
    ByteBuffer content = cipher.open(cell);
    if (content == null) {
      return false;
    }
    long serial = CellCipher.serial(cell);
    if (serial > newestSerial - MAX_SERIAL_AGE) {
      Opened opened = new Opened(Frame.readAll(content), repaired);
      opened.frames.forEach(frame -> takeControl(frame, serial > newestSerial, nowNs));
      newestSerial = Math.max(newestSerial, serial);
      challengeWanted = buffer == null && !peerUnwanted;
      if (early.size() == MAX_EARLY_CELLS) {
        early.remove();
      }
      early.add(opened);
      while (buffer != null && !early.isEmpty()) {
        deliver(early.remove(), buffer, nowNs);
      }
    }
    return true;
  }

  /** Does what has fallen due, and returns when to call again. */
  long advance(long nowNs) {
    if (buffer != null) {
      return buffer.advance(nowNs);
    }
    if (challengeWanted && nowNs >= nextChallengeNs) {
      challengeWanted = false;
      nextChallengeNs = nowNs + challengeIntervalNs;
      challengeIntervalNs = Math.min(LONGEST_CHALLENGE_INTERVAL_NS, 2 * challengeIntervalNs);
      answers.send(new Frame.Challenge(challenge));
    }
    return challengeWanted ? nextChallengeNs : Long.MAX_VALUE;
  }

  private void takeControl(Frame frame, boolean newest, long nowNs) {
    if (frame instanceof Frame.Name theirs && buffer == null) {
      peerName = theirs.name();
    } else if (frame instanceof Frame.Challenge theirs) {
      takeChallenge(theirs, nowNs);
    } else if (frame instanceof Frame.Refusal refusal && refusal.challenge() == challenge) {
      listener.refused();
    } else if (frame instanceof Frame.Proof proof) {
      if (buffer == null && proof.challenge() == challenge && listener.accepts(peerName)) {
        buffer = newBuffer.apply(proof.next());
        listener.proven();
      }
    } else if (frame instanceof Frame.Summary summary && newest && buffer != null) {
      listener.summarised(summary);
    } else if (frame instanceof Frame.Ping ping && buffer != null) {
      int fresh = droppedBySender == null ? 0 : ping.dropped() - droppedBySender;
      if (fresh >= 0) {
        buffer.countUnsent(fresh);
        droppedBySender = ping.dropped();
      }
    }
  }

  private void takeChallenge(Frame.Challenge theirs, long nowNs) {
    peerUnwanted = !listener.accepts(peerName);
    if (peerUnwanted) {
      answers.send(new Frame.Refusal(theirs.value(), false));
    } else {
      answers.answer(theirs, nowNs);
      listener.challenged();
    }
  }

  private void deliver(Opened cell, ReorderBuffer buffer, long nowNs) {
    for (Frame frame : cell.frames) {
      if (frame instanceof Frame.Piece piece) {
        buffer.add(piece, clock.localNs(piece.enteredUs(), nowNs), cell.repaired, nowNs);
      } else if (frame instanceof Frame.Ping ping) {
        buffer.expectBefore(ping.next(), clock.localNs(ping.sentUs(), nowNs));
      }
    }
  }
}
