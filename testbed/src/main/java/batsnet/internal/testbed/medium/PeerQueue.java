package batsnet.internal.testbed.medium;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * The frames that one radio has for one peer, under a block acknowledgement agreement. It stands
 * for both ends: the sender keeps each frame until it is acknowledged or given up, and the peer
 * holds frames back until all earlier ones have come or have been given up.
 */
final class PeerQueue {
  /** A block acknowledgement covers this many frames, counted from the oldest that is missing. */
  private static final int WINDOW_FRAMES = 64;

  /** The longest transmission that an 802.11n preamble can announce. */
  private static final long MAX_AGGREGATE_NS = 5_484_000;

  /** What parts the frames of an aggregate, with the mean padding. */
  static final int DELIMITER_BYTES = 6;

  /** A frame, and what has become of it. */
  static final class Entry {
    private final LinkFrame frame;
    private final long sequence;
    private final long expiryNs;
    private boolean received;
    private boolean givenUp;

    private Entry(LinkFrame frame, long sequence, long expiryNs) {
      this.frame = frame;
      this.sequence = sequence;
      this.expiryNs = expiryNs;
    }

    LinkFrame frame() {
      return frame;
    }

    /** The size on the air. */
    int bytes() {
      return frame.wireBytes() + WifiRate.FRAMING_BYTES + DELIMITER_BYTES;
    }
  }

  private final Host peer;
  private final Minstrel minstrel;
  private final Consumer<LinkFrame> toPeer;
  private final Queue<Entry> unacknowledged = new ArrayDeque<>();
  private final Queue<Entry> unreleased = new ArrayDeque<>();
  private long sequence;

  /** The last frame of an aggregate that drew no answer, or -1 if no answer is outstanding. */
  private long unansweredUpTo = -1;

  /** How often in a row the oldest frame was sent alone and drew no answer. */
  private int loneFailures;

  PeerQueue(Host peer, Minstrel minstrel, Consumer<LinkFrame> toPeer) {
    this.peer = peer;
    this.minstrel = minstrel;
    this.toPeer = toPeer;
  }

  /** Whether frames that span so many sequence numbers, and have this size, can go together. */
  static boolean fitsOneAggregate(WifiRate rate, long span, int bytes) {
    return span <= WINDOW_FRAMES && rate.airtimeNs(bytes) <= MAX_AGGREGATE_NS;
  }

  Host peer() {
    return peer;
  }

  int size() {
    return unacknowledged.size();
  }

  /** When the oldest frame will be dropped, or {@link Long#MAX_VALUE} if there is none. */
  long expiryNs() {
    return unacknowledged.isEmpty() ? Long.MAX_VALUE : unacknowledged.element().expiryNs;
  }

  void add(LinkFrame frame, long expiryNs) {
    Entry entry = new Entry(frame, sequence++, expiryNs);
    unacknowledged.add(entry);
    unreleased.add(entry);
  }

  /** Drops the frames that have waited too long. */
  void expire(long nowNs) {
    while (expiryNs() < nowNs) {
      unacknowledged.element().frame.sender().countQueueDrop();
      giveUpOldest();
    }
  }

  /** What to send next: as many frames as fit, or a request if an answer is outstanding. */
  Ppdu.Unicast next() {
    WifiRate rate = minstrel.rate();
    long oldest = unacknowledged.element().sequence;
    if (oldest <= unansweredUpTo) {
      return new Ppdu.Unicast(rate.controlRate(), this, List.of());
    }
    List<Entry> frames = new ArrayList<>();
    int bytes = 0;
    for (Entry entry : unacknowledged) {
      bytes += entry.bytes();
      if (!frames.isEmpty() && !fitsOneAggregate(rate, entry.sequence - oldest + 1, bytes)) {
        break;
      }
      frames.add(entry);
    }
    return new Ppdu.Unicast(rate, this, frames);
  }

  /** Notes that the peer has read a frame. One that it had before is not delivered again. */
  void receive(Entry entry) {
    entry.received = true;
    release();
  }

  /** Takes in the answer to a transmission. */
  void answered(Ppdu.Unicast sent, long nowNs) {
    int before = size();
    unacknowledged.removeIf(entry -> entry.received);
    unansweredUpTo = -1;
    loneFailures = 0;
    if (!sent.isRequest()) {
      minstrel.report(sent.frames().size(), before - size(), nowNs);
    }
  }

  /** Notes that a transmission drew no answer, and tells whether its frames will be tried again. */
  boolean unanswered(Ppdu.Unicast sent, long nowNs) {
    List<Entry> frames = sent.frames();
    if (!sent.isRequest()) {
      minstrel.report(frames.size(), 0, nowNs);
    }
    if (frames.size() > 1) {
      unansweredUpTo = frames.get(frames.size() - 1).sequence;
    } else if (frames.size() == 1 && ++loneFailures == WifiTiming.MAX_ATTEMPTS) {
      giveUpOldest();
      return false;
    }
    return true;
  }

  private void giveUpOldest() {
    unacknowledged.remove().givenUp = true;
    loneFailures = 0;
    release();
  }

  private void release() {
    while (!unreleased.isEmpty()
        && (unreleased.element().received || unreleased.element().givenUp)) {
      Entry entry = unreleased.remove();
      if (entry.received) {
        toPeer.accept(entry.frame);
      }
    }
  }
}
