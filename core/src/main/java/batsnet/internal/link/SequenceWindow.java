package batsnet.internal.link;

import java.util.Arrays;

/**
 * The recent sequence numbers of one sender: an anti-replay window that also counts the link's
 * losses. Numbers wrap at 32 bits. A gap counts as lost at once, and a packet that then turns up
 * takes its loss back. Not thread-safe.
 */
public final class SequenceWindow {
  /** How a packet stands to those before it. */
  public enum Order {
    /** Ahead of all others. */
    NEWEST,
    /** Overtaken, but not seen before. */
    LATE,
    /** Seen before. */
    REPEATED,
    /** Too far behind to tell whether it was seen. */
    TOO_OLD
  }

  private enum Fate {
    RECEIVED,
    LOST,
    /** Not received, through no fault of the link: dropped by the socket, or before the first. */
    EXCUSED
  }

  /** A power of two, so that the ring stays in step when the numbers wrap. */
  private static final int SIZE = 1024;

  /** The furthest a late packet may be behind; its older neighbour must still be in the ring. */
  static final int MAX_AGE = SIZE - 2;

  /** The depth of reordering is forgotten by one place in this many packets. */
  private static final int DEPTH_DECAY = 256;

  private final Fate[] fates = new Fate[SIZE];
  private int newest;
  private int sent = 1;
  private int lost;
  private int runs;

  /** How far behind packets have lately arrived. */
  private int reorderDepth;

  /**
   * How many of the newest sequence numbers may still arrive late, given the depth of reordering.
   */
  private int open;

  /** Starts at the first packet heard from a sender, which counts as received. */
  public SequenceWindow(int firstSequence) {
    Arrays.fill(fates, Fate.EXCUSED);
    newest = firstSequence;
    fates[slot(newest)] = Fate.RECEIVED;
  }

  /**
   * Records an authenticated packet, and charges any gap before it to {@code drops} first. The link
   * did deliver what the socket dropped, so those packets count as sent but not as lost.
   */
  public Order accept(int sequence, SocketDrops drops) {
    int ahead = sequence - newest;
    return ahead > 0 ? advance(sequence, drops.cover(ahead - 1)) : fillIn(sequence);
  }

  /** The furthest sequence number accepted. */
  public int newest() {
    return newest;
  }

  /** The counts from the first packet to the newest. */
  public LinkCounts counts() {
    return new LinkCounts(sent, lost, runs);
  }

  /** The counts without the newest numbers, whose gaps may yet fill on a link that reorders. */
  public LinkCounts finalCounts() {
    int openLost = 0;
    int openRuns = 0;
    for (int age = 0; age < open; age++) {
      openLost += lostAt(newest - age);
      openRuns += lostAt(newest - age) & ~lostAt(newest - age - 1);
    }
    return new LinkCounts(sent - open, lost - openLost, runs - openRuns);
  }

  private Order advance(int sequence, int excused) {
    int missing = sequence - newest - 1;
    int blamed = missing - excused;
    for (int age = Math.min(missing, SIZE - 1); age > 0; age--) {
      fates[slot(sequence - age)] = age <= blamed ? Fate.LOST : Fate.EXCUSED;
    }
    fates[slot(sequence)] = Fate.RECEIVED;
    newest = sequence;
    reorderDepth = Math.max(0, reorderDepth - (sequence % DEPTH_DECAY == 0 ? 1 : 0));
    open = (int) Math.min(reorderDepth, open + missing + 1L);
    sent += missing + 1;
    lost += blamed;
    runs += blamed > 0 ? 1 : 0;
    return Order.NEWEST;
  }

  private Order fillIn(int sequence) {
    if (Integer.compareUnsigned(newest - sequence, MAX_AGE) > 0) {
      return Order.TOO_OLD;
    }
    Fate fate = fates[slot(sequence)];
    if (fate == Fate.RECEIVED) {
      return Order.REPEATED;
    }
    if (fate == Fate.LOST) {
      reorderDepth = Math.max(reorderDepth, newest - sequence + 1);
      lost--;
      // With no lost neighbour the run vanishes, with one it shrinks, and with two it splits.
      runs += lostAt(sequence - 1) + lostAt(sequence + 1) - 1;
    }
    fates[slot(sequence)] = Fate.RECEIVED;
    return Order.LATE;
  }

  private int lostAt(int sequence) {
    return fates[slot(sequence)] == Fate.LOST ? 1 : 0;
  }

  private static int slot(int sequence) {
    return sequence & (SIZE - 1);
  }
}
