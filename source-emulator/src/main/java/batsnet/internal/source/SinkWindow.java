package batsnet.internal.source;

import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Receipt;
import java.util.Arrays;

/**
 * One sink's side of the {@link BlockWindow}: what it lacks of each block, and what is on its way.
 */
final class SinkWindow {
  // By block number modulo the window's size.
  private final int[] missing = new int[Limits.WINDOW_BLOCKS];
  private final int[] batchesInFlight = new int[Limits.WINDOW_BLOCKS];
  private final boolean[] refused = new boolean[Limits.WINDOW_BLOCKS];

  private Ranks ranks;
  private int confirmedBlocks;
  private int oldestInFlight;
  private boolean served = true;

  SinkWindow(int batchSize, int oldestInFlight) {
    this.ranks = Ranks.full(batchSize);
    this.oldestInFlight = oldestInFlight;
    Arrays.fill(missing, Receipt.UNSEEN);
  }

  /** Makes a place for a block that enters the window. */
  void open(OpenBlock block) {
    missing[slot(block)] = Receipt.UNSEEN;
    batchesInFlight[slot(block)] = 0;
    refused[slot(block)] = false;
  }

  /** Takes what a receipt says of all blocks, and tells whether more are written than before. */
  boolean update(Receipt receipt) {
    ranks = ranks.updated(receipt.rankShares());
    boolean news = receipt.nextBlock() > confirmedBlocks;
    confirmedBlocks = Math.max(confirmedBlocks, receipt.nextBlock());
    return news;
  }

  /** Takes what a receipt says of one block, and tells whether that is news. */
  boolean update(OpenBlock block, int nowMissing) {
    refused[slot(block)] = nowMissing == Receipt.NO_ROOM;
    if (nowMissing == Receipt.NO_ROOM || nowMissing == missing[slot(block)]) {
      return false;
    }
    missing[slot(block)] = nowMissing;
    return true;
  }

  /** A sink that is not served keeps its place in the window, but no batch is sent for its sake. */
  void setServed(boolean served) {
    this.served = served;
  }

  /** Whether the sink would take packets of a block now. */
  boolean wants(OpenBlock block) {
    return served && !refused[slot(block)] && missing[slot(block)] != Receipt.SOLVED;
  }

  /**
   * The rank that the sink will still lack, if the batches in flight do so much better than usual.
   */
  double expectedMissing(OpenBlock block, double optimism) {
    return missingRank(block) - optimism * ranks.mean() * batchesInFlight[slot(block)];
  }

  /** The block's content in proportion to the sink's rank. */
  long arrivedBytes(OpenBlock block) {
    int packets = block.code.packets();
    return (long) block.contentBytes * (packets - missingRank(block)) / packets;
  }

  void countInFlight(OpenBlock block, int batches) {
    batchesInFlight[slot(block)] += batches;
  }

  /** The first batch whose rank the sink may not have counted yet. */
  int oldestInFlight() {
    return oldestInFlight;
  }

  /** Returns {@link #oldestInFlight}, which is then no longer in flight. */
  int landOldest() {
    return oldestInFlight++;
  }

  int confirmedBlocks() {
    return confirmedBlocks;
  }

  Ranks ranks() {
    return ranks;
  }

  private int missingRank(OpenBlock block) {
    int rank = missing[slot(block)];
    return rank == Receipt.SOLVED ? 0 : Math.min(rank, block.code.packets());
  }

  private static int slot(OpenBlock block) {
    return block.number % Limits.WINDOW_BLOCKS;
  }
}
