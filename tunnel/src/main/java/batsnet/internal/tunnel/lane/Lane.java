package batsnet.internal.tunnel.lane;

import batsnet.internal.transport.DropReason;
import batsnet.internal.wire.BatchEntries;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.TunnelData;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** What one node holds of one direction of a tunnel: the live batches, and the origin's clock. */
public final class Lane {
  /** Learns what each cell or packet has added. */
  public interface Listener {
    /**
     * Takes a row.
     *
     * @param pivot the row that was added
     * @param decoded the rows that have just become cells
     */
    void gained(LiveBatch batch, int pivot, long decoded, long nowNs);
  }

  /** A lane keeps only as many batches as a report can name. */
  private static final int MAX_BATCHES = BatchEntries.MAX_AGE + 1;

  public final LaneName name;
  public final TunnelShape shape;
  public final OriginClock clock = new OriginClock();

  /** For the datagrams that wait at this end of the lane. A relay holds none. */
  public final DatagramMemory.Share datagrams;

  private final ArrayDeque<LiveBatch> batches = new ArrayDeque<>();
  private final BatchMemory memory;
  private final CodedCell incoming;

  /** At the lane's first node, the number for the next batch. */
  private int nextNumber;

  private long gains;

  public Lane(LaneName name, TunnelShape shape, BatchMemory memory) {
    this.name = name;
    this.shape = shape;
    this.memory = memory;
    this.datagrams = memory.datagrams().newShare();
    this.incoming = new CodedCell(shape.capacity());
  }

  /** At the lane's first node: adds a cell to the newest batch, or starts another. */
  public void append(ByteBuffer cell, long enteredNs, Listener listener, long nowNs) {
    LiveBatch batch = batches.peekLast();
    if (batch == null
        || !batch.mayGrow(nowNs)
        || Math.abs(enteredNs - batch.oldestNs()) > shape.batchSpanNs()) {
      batch = start(nextNumber++, enteredNs, nowNs);
    }
    batch.cover(enteredNs, enteredNs);
    incoming.set(batch.cells.span().rank(), cell);
    add(batch, false, listener, nowNs);
  }

  /**
   * At a later node: takes a packet, and returns null or why it was dropped.
   *
   * @param heldUpNs how long the packet may have waited in this node's socket
   */
  public @Nullable DropReason take(Packet packet, long heldUpNs, Listener listener, long nowNs) {
    TunnelData data = packet.tunnelData();
    if (data.deadlineNs() != shape.deadlineNs() || data.capacity() != shape.capacity()) {
      return DropReason.INCONSISTENT;
    }
    if (Math.min(heldUpNs, clock.queuedNs(data.clockUs(), nowNs)) > shape.deadlineNs()) {
      // The clock must not see it either, or it might take the wait for the path's own delay.
      return DropReason.STALE;
    }
    clock.observe(packet.hop(), data.clockUs(), data.transitNs(), nowNs);
    long stampedNs = clock.localNs(data.clockUs(), nowNs);
    long oldestNs = stampedNs - data.oldestAgeNs();
    LiveBatch batch = find(data.batch());
    batch = batch != null ? batch : start(data.batch(), oldestNs, nowNs);
    batch.cover(oldestNs, stampedNs - data.newestAgeNs());
    batch.hear(nowNs);
    incoming.readFrom(packet);
    add(batch, data.isRepair(), listener, nowNs);
    return null;
  }

  /** How many packets have held something new. */
  public long gains() {
    return gains;
  }

  /** The live batches, oldest first. The caller must not change them. */
  public Iterable<LiveBatch> batches() {
    return batches;
  }

  public int newestNumber() {
    int newest = batches.isEmpty() ? 0 : batches.getLast().number;
    for (LiveBatch batch : batches) {
      newest = batch.number - newest > 0 ? batch.number : newest;
    }
    return newest;
  }

  public @Nullable LiveBatch find(int number) {
    for (Iterator<LiveBatch> newestFirst = batches.descendingIterator(); newestFirst.hasNext(); ) {
      LiveBatch batch = newestFirst.next();
      if (batch.number == number) {
        return batch;
      }
    }
    return null;
  }

  /** Lets go of the batches that have expired. */
  public void expire(long nowNs) {
    while (!batches.isEmpty() && batches.element().lastCallNs(0) < nowNs) {
      releaseOldest();
    }
  }

  /** About how much memory its batches take. */
  long heldBytes() {
    return (long) batches.size() * CellBatch.ROWS * shape.capacity();
  }

  /** Frees the oldest batch. The lane must hold one. */
  void releaseOldest() {
    batches.remove().release(memory);
    if (batches.isEmpty()) {
      memory.forget(this);
    }
  }

  public void close() {
    expire(Long.MAX_VALUE);
    datagrams.hold(0);
  }

  private void add(LiveBatch batch, boolean repair, Listener listener, long nowNs) {
    long decodedBefore = batch.cells.decoded();
    int pivot = batch.cells.add(incoming);
    if (pivot >= 0) {
      gains++;
      batch.markRepaired(repair ? 1L << pivot : 0);
      listener.gained(batch, pivot, batch.cells.decoded() & ~decodedBefore, nowNs);
    }
  }

  private LiveBatch start(int number, long oldestNs, long nowNs) {
    if (batches.size() == MAX_BATCHES) {
      releaseOldest();
    }
    batches.add(new LiveBatch(number, memory.take(this), shape, oldestNs, nowNs));
    return batches.getLast();
  }
}
