package batsnet.internal.tunnel.end;

import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.lane.DatagramMemory;
import batsnet.internal.wire.Frame.Piece;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Joins pieces into datagrams, and delivers each at most once and never after its deadline. In
 * order, a datagram waits for earlier ones only as long as it can afford to.
 */
final class ReorderBuffer {
  private static final int MAX_BYTES = 8 << 20;
  private static final int MAX_DATAGRAMS = 32_768;

  /** About what the objects around one datagram take of the heap. */
  private static final int ENTRY_BYTES = 192;

  // The wait ends this much before the deadline, for a timer that fires late on a busy host.
  private static final double MARGIN = 0.05;
  private static final long MIN_MARGIN_NS = 2_000_000;

  private static final byte[] NO_BYTES = {};

  private enum State {
    /** Known to have entered, but nothing of it has come. */
    AWAITED,
    PARTIAL,
    COMPLETE,
    /** Delivered or late, and remembered until all before it are too. */
    DONE
  }

  private static final class Datagram {
    final BitSet received = new BitSet(0);
    State state = State.AWAITED;
    byte[] bytes = NO_BYTES;
    long enteredNs;
    boolean repaired;
  }

  /** The datagrams by their numbers, which are widened to 64 bits so that they do not wrap. */
  private final TreeMap<Long, Datagram> pending = new TreeMap<>();

  private final long deadlineNs;
  private final long longestWaitNs;
  private final Ordering ordering;
  private final DeliveryMeter meter;
  private final DatagramMemory.Share memory;
  private final Consumer<byte[]> destination;
  private long next;
  private int heldBytes;

  /** Datagrams before number {@code first} are never delivered. */
  ReorderBuffer(
      int first,
      long deadlineNs,
      Ordering ordering,
      DeliveryMeter meter,
      DatagramMemory.Share memory,
      Consumer<byte[]> destination) {
    this.next = first;
    this.deadlineNs = deadlineNs;
    this.longestWaitNs = deadlineNs - Math.max(MIN_MARGIN_NS, (long) (MARGIN * deadlineNs));
    this.ordering = ordering;
    this.meter = meter;
    this.memory = memory;
    this.destination = destination;
  }

  /** Takes a piece of a datagram that entered the tunnel at {@code enteredNs} by this clock. */
  void add(Piece piece, long enteredNs, boolean repaired, long nowNs) {
    long number = widen(piece.number());
    if (number < next) {
      return;
    }
    Datagram datagram = pending.computeIfAbsent(number, any -> new Datagram());
    if (datagram.state == State.AWAITED) {
      datagram.state = State.PARTIAL;
      datagram.bytes = new byte[piece.datagramBytes()];
      datagram.enteredNs = enteredNs;
      heldBytes += datagram.bytes.length;
    }
    if (datagram.state == State.PARTIAL && datagram.bytes.length == piece.datagramBytes()) {
      int length = piece.bytes().remaining();
      piece.bytes().get(0, datagram.bytes, piece.offset(), length);
      datagram.received.set(piece.offset(), piece.offset() + length);
      datagram.repaired |= repaired;
      if (datagram.received.nextClearBit(0) >= datagram.bytes.length) {
        datagram.state = State.COMPLETE;
      }
    }
    if (datagram.state == State.COMPLETE && ordering == Ordering.UNORDERED) {
      deliver(datagram, nowNs);
    }
    advance(nowNs);
  }

  /** Learns that all datagrams before a number had entered by some time, so as to count them. */
  void expectBefore(int end, long enteredNs) {
    long last = widen(end) - 1;
    if (last >= next && !pending.containsKey(last) && pending.size() < MAX_DATAGRAMS) {
      Datagram awaited = new Datagram();
      awaited.enteredNs = enteredNs;
      pending.put(last, awaited);
    }
  }

  /** Counts datagrams that the far end had to drop before it numbered them. */
  void countUnsent(int datagrams) {
    meter.countLate(datagrams);
  }

  /** Delivers what is due, gives up on what is overdue, and returns when to do so again. */
  long advance(long nowNs) {
    while (!pending.isEmpty()) {
      Map.Entry<Long, Datagram> first = pending.firstEntry();
      Datagram datagram = first.getValue();
      boolean whole = datagram.state == State.COMPLETE || datagram.state == State.DONE;
      long dueNs = whole && first.getKey() == next ? nowNs : oldestEnteredNs() + longestWaitNs;
      if (dueNs > nowNs && !isOverfull()) {
        return dueNs;
      }
      pending.pollFirstEntry();
      meter.countLate(first.getKey() - next + (whole ? 0 : 1));
      next = first.getKey() + 1;
      if (datagram.state == State.COMPLETE) {
        deliver(datagram, nowNs);
      }
      heldBytes -= datagram.bytes.length;
    }
    memory.hold(0);
    return Long.MAX_VALUE;
  }

  private boolean isOverfull() {
    memory.hold(heldBytes + (long) ENTRY_BYTES * pending.size());
    return heldBytes > MAX_BYTES || pending.size() > MAX_DATAGRAMS || memory.isExceeded();
  }

  /** An awaited datagram has the time of a ping, which may have overtaken those behind it. */
  private long oldestEnteredNs() {
    long oldestNs = Long.MAX_VALUE;
    for (Datagram datagram : pending.values()) {
      oldestNs = Math.min(oldestNs, datagram.enteredNs);
      if (datagram.state != State.AWAITED) {
        break;
      }
    }
    return oldestNs;
  }

  private void deliver(Datagram datagram, long nowNs) {
    long delayNs = nowNs - datagram.enteredNs;
    meter.observeDelay(delayNs, nowNs);
    if (delayNs <= deadlineNs) {
      meter.countDelivered(datagram.bytes.length, datagram.repaired);
      destination.accept(datagram.bytes);
    } else {
      meter.countLate(1);
    }
    heldBytes -= datagram.bytes.length;
    datagram.bytes = NO_BYTES;
    datagram.state = State.DONE;
  }

  private long widen(int number) {
    return next + (number - (int) next);
  }
}
