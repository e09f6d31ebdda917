package batsnet.internal.tunnel.end;

import batsnet.internal.tunnel.lane.DatagramMemory;
import batsnet.internal.tunnel.lane.OriginClock;
import batsnet.internal.wire.Frame;
import batsnet.internal.wire.Frame.Piece;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/**
 * The datagrams that wait to enter a lane. It numbers them, splits the long ones, lets the short
 * ones share a cell, and drops those that have waited too long to arrive in time.
 */
public final class DatagramQueue {
  public static final int MAX_BYTES = 8 << 20;
  public static final int MAX_DATAGRAMS = 16_384;

  /** About what the objects around one datagram take of the heap. */
  private static final int ENTRY_BYTES = 112;

  /** The share of the deadline that a burst, such as a video's key frame, may spend here. */
  private static final double BURST_WAIT = 0.75;

  /**
   * The share of the deadline that a datagram may spend here in an overload, when a longer wait
   * would only make every datagram later.
   */
  private static final double OVERLOAD_WAIT = 0.15;

  /**
   * The queue is overloaded once waits have exceeded {@link #OVERLOAD_WAIT} for this many
   * deadlines.
   */
  private static final int OVERLOAD_DEADLINES = 3;

  /** A datagram is not split to fill less room than this, since each part costs a header. */
  private static final int MIN_PART_BYTES = 64;

  private record Waiting(long enteredNs, ByteBuffer rest) {
    boolean isBegun() {
      return rest.position() > 0;
    }
  }

  private final ArrayDeque<Waiting> waiting = new ArrayDeque<>();
  private final long deadlineNs;
  private final DatagramMemory.Share memory;
  private long offered;
  private long dropped;
  private long stale;
  private int bytes;

  /** Numbers are given on leaving, so that the far end never waits for one that was dropped. */
  private int next;

  private boolean runs = true;
  private long lastShortNs;
  private long reviewedNs;
  private double longestWaitNs;

  DatagramQueue(long deadlineNs, DatagramMemory.Share memory) {
    this.memory = memory;
    this.deadlineNs = deadlineNs;
    this.longestWaitNs = BURST_WAIT * deadlineNs;
  }

  /**
   * Takes a datagram, which the caller must leave alone from now on.
   *
   * @param waitedNs how long ago the program sent it
   */
  void add(byte[] datagram, long waitedNs, long nowNs) {
    reviewLongestWait(nowNs);
    offered++;
    if (waitedNs > BURST_WAIT * deadlineNs) {
      stale++;
      dropped++;
      return;
    }
    waiting.add(new Waiting(nowNs - waitedNs, ByteBuffer.wrap(datagram)));
    bytes += datagram.length;
    while (isOverfull()) {
      dropOldest();
    }
  }

  void dropOverdue(long nowNs) {
    reviewLongestWait(nowNs);
    while (!waiting.isEmpty() && isOverdue(waiting.element(), nowNs)) {
      dropOldest();
    }
    memory.hold(heapBytes());
  }

  /**
   * Moves as much as fits into a cell.
   *
   * @param emptyCellBytes the room in a cell that holds nothing else
   */
  void fill(ByteBuffer cell, int emptyCellBytes) {
    while (!waiting.isEmpty()) {
      if (runs && fillRun(cell)) {
        continue;
      }
      Waiting oldest = waiting.element();
      ByteBuffer rest = oldest.rest;
      int length = pieceBytes(oldest, cell.remaining(), emptyCellBytes);
      if (length < 0) {
        return;
      }
      ByteBuffer part = rest.slice(rest.position(), length);
      int enteredUs = OriginClock.micros(oldest.enteredNs);
      next += oldest.isBegun() ? 0 : 1;
      new Piece(next - 1, enteredUs, rest.capacity(), rest.position(), part).write(cell);
      rest.position(rest.position() + length);
      bytes -= length;
      if (rest.hasRemaining()) {
        return;
      }
      waiting.remove();
    }
  }

  /** Gives each datagram a frame of its own from now on, for a far end that reads no other. */
  void avoidRuns() {
    runs = false;
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  /** Whether enough waits to send a cell without waiting for more. The queue must not be empty. */
  boolean isWorthACell(int cellBytes) {
    return waiting.element().isBegun()
        || bytes + waiting.size() * Piece.WHOLE_OVERHEAD_BYTES >= cellBytes / 2;
  }

  /** When the datagram at the head entered. There must be one. */
  long oldestEnteredNs() {
    return waiting.element().enteredNs;
  }

  /**
   * When the datagram at the head has used half of the wait that it is allowed. There must be one.
   */
  long latestStartNs() {
    return oldestEnteredNs() + (long) (longestWaitNs / 2);
  }

  /** The number of the first datagram of which nothing has been sent yet. */
  int firstUnsent() {
    return next;
  }

  long offered() {
    return offered;
  }

  /** How many datagrams were dropped before any part of them was sent. */
  long dropped() {
    return dropped;
  }

  /** How many datagrams were dropped because they were too old when they were offered. */
  long stale() {
    return stale;
  }

  /**
   * An overload cuts the longest wait. It then grows by the time that the queue spends empty, and
   * shrinks while datagrams wait long, so that it ends up just long enough to keep the path busy.
   */
  private void reviewLongestWait(long nowNs) {
    long passedNs = nowNs - reviewedNs;
    reviewedNs = nowNs;
    double leastNs = OVERLOAD_WAIT * deadlineNs;
    double mostNs = BURST_WAIT * deadlineNs;
    if (waiting.isEmpty() || nowNs - oldestEnteredNs() <= leastNs) {
      lastShortNs = nowNs;
      longestWaitNs = Math.min(mostNs, longestWaitNs + (waiting.isEmpty() ? passedNs : 0));
    } else if (nowNs - lastShortNs > OVERLOAD_DEADLINES * deadlineNs) {
      longestWaitNs = leastNs;
    } else if (longestWaitNs < mostNs) {
      longestWaitNs = Math.max(leastNs, longestWaitNs - passedNs / 2.0);
    }
  }

  /**
   * Moves the datagrams at the head into a cell as one run, if several fit, and tells whether it
   * has.
   */
  private boolean fillRun(ByteBuffer cell) {
    List<Piece> run = new ArrayList<>(0);
    int roomBytes = cell.remaining() - Frame.Run.OVERHEAD_BYTES;
    int firstUs = OriginClock.micros(oldestEnteredNs());
    for (Waiting each : waiting) {
      int length = each.rest.capacity();
      int enteredUs = OriginClock.micros(each.enteredNs);
      roomBytes -= Frame.Run.ENTRY_BYTES + length;
      if (each.isBegun() || roomBytes < 0 || !Frame.Run.takes(length, enteredUs - firstUs)) {
        break;
      }
      run.add(new Piece(next + run.size(), enteredUs, length, 0, each.rest));
    }
    if (run.size() < 2) {
      return false;
    }
    new Frame.Run(run).write(cell);
    next += run.size();
    for (Piece each : run) {
      waiting.remove();
      bytes -= each.datagramBytes();
    }
    return true;
  }

  /** How much of a datagram goes into the room that a cell has left; -1 for nothing. */
  private int pieceBytes(Waiting datagram, int roomBytes, int emptyCellBytes) {
    int left = datagram.rest.remaining();
    if (!datagram.isBegun() && left + Piece.WHOLE_OVERHEAD_BYTES <= emptyCellBytes) {
      return left + Piece.WHOLE_OVERHEAD_BYTES <= roomBytes ? left : -1;
    }
    int room = roomBytes - Piece.PART_OVERHEAD_BYTES;
    if (left <= room) {
      return left;
    }
    if (room < MIN_PART_BYTES) {
      return -1;
    }
    // A repair is as long as the longest cell. So parts are equal, unless more waits to fill up.
    int parts = (left + room - 1) / room;
    return waiting.size() > 1 ? room : (left + parts - 1) / parts;
  }

  /** Dropping the rest of a datagram wastes the parts already sent, so that waits longer. */
  private boolean isOverdue(Waiting datagram, long nowNs) {
    return nowNs - datagram.enteredNs > (datagram.isBegun() ? deadlineNs : longestWaitNs);
  }

  private boolean isOverfull() {
    memory.hold(heapBytes());
    return bytes > MAX_BYTES || waiting.size() > MAX_DATAGRAMS || memory.isExceeded();
  }

  private long heapBytes() {
    return bytes + (long) ENTRY_BYTES * waiting.size();
  }

  private void dropOldest() {
    Waiting oldest = waiting.remove();
    bytes -= oldest.rest.remaining();
    dropped += oldest.isBegun() ? 0 : 1;
  }
}
