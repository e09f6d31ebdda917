package batsnet.internal.tunnel.lane;

import batsnet.internal.wire.TunnelData;

/** A batch whose datagrams may still arrive in time. Its times are on this node's clock. */
public final class LiveBatch {
  public final int number;
  public final CellBatch cells;

  private final TunnelShape shape;
  private final long startNs;
  private long oldestNs;
  private long newestNs;
  private long heardNs;
  private long repaired;
  private boolean released;

  LiveBatch(int number, CellBatch cells, TunnelShape shape, long oldestNs, long nowNs) {
    this.number = number;
    this.cells = cells;
    this.shape = shape;
    this.startNs = nowNs;
    this.oldestNs = oldestNs;
    this.newestNs = oldestNs;
  }

  /** Learns that the batch holds datagrams that entered the tunnel between these times. */
  void cover(long oldestNs, long newestNs) {
    this.oldestNs = Math.min(this.oldestNs, oldestNs);
    this.newestNs = Math.max(this.newestNs, newestNs);
  }

  void hear(long nowNs) {
    heardNs = nowNs;
  }

  /** When the batch's last packet came. */
  public long heardNs() {
    return heardNs;
  }

  public long oldestNs() {
    return oldestNs;
  }

  public long newestNs() {
    return newestNs;
  }

  /** The deadline of the batch's first datagram. */
  public long dueNs() {
    return oldestNs + shape.deadlineNs();
  }

  /**
   * The last moment at which a packet with this far to go is of any use. A batch that comes late
   * still gets a moment, so that the ends can meet, and say why nothing arrives, on a path that is
   * longer than the deadline.
   */
  public long lastCallNs(long restOfWayNs) {
    return Math.max(newestNs + shape.deadlineNs() - restOfWayNs, startNs + shape.batchSpanNs());
  }

  /** Whether the lane's first node may still be adding cells. */
  public boolean mayGrow(long nowNs) {
    return nowNs - startNs < shape.batchSpanNs() && cells.width() < TunnelData.BATCH_SIZE;
  }

  void markRepaired(long rows) {
    repaired |= rows;
  }

  /** Whether it took a repair, on this hop or an earlier one, to get a row. */
  public boolean isRepaired(int row) {
    return (repaired >>> row & 1) != 0;
  }

  void release(BatchMemory memory) {
    released = true;
    memory.give(cells);
  }

  /** Whether the cells' memory has gone to another batch. */
  public boolean isReleased() {
    return released;
  }
}
