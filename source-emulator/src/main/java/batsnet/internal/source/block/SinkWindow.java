package batsnet.internal.source.block;

import batsnet.internal.source.block.Ranks.Credit;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Receipt;
import java.util.Arrays;

/**
 * One sink's side of the {@link BlockWindow}: what it lacks of each block, and what is on its way.
 */
public final class SinkWindow {
  // These arrays are indexed by block number modulo the window's size.
  private final int[] missing = new int[Limits.WINDOW_BLOCKS];
  private final int[] batchesInFlight = new int[Limits.WINDOW_BLOCKS];
  private final int[] batchesLanded = new int[Limits.WINDOW_BLOCKS];
  private final boolean[] refused = new boolean[Limits.WINDOW_BLOCKS];

  private Ranks ranks;
  private int confirmedBlocks;
  private int oldestInFlight;
  private boolean served = true;
  private boolean takesUnlistedBlocks;

  /** The batches that had been sent and not counted when the last receipt came. */
  private int roundTripBatches;

  SinkWindow(int batchSize, int oldestInFlight) {
    this.ranks = Ranks.full(batchSize);
    this.oldestInFlight = oldestInFlight;
    Arrays.fill(missing, Receipt.UNSEEN);
  }

  /** Makes a place for a block that enters the window. */
  void open(OpenBlock block) {
    missing[slot(block)] = Receipt.UNSEEN;
    batchesInFlight[slot(block)] = 0;
    batchesLanded[slot(block)] = 0;
    refused[slot(block)] = false;
  }

  /** Takes what a receipt shows of the path, once the batches that it counts have landed. */
  void measure(Receipt receipt, int nextBatch) {
    roundTripBatches = nextBatch - oldestInFlight;
    ranks = ranks.updated(receipt.rankShares());
  }

  /** Takes what a receipt says of all blocks, and tells whether more are written than before. */
  boolean update(Receipt receipt) {
    takesUnlistedBlocks = !receipt.isFromFirstRelease();
    boolean news = receipt.nextBlock() > confirmedBlocks;
    confirmedBlocks = Math.max(confirmedBlocks, receipt.nextBlock());
    return news;
  }

  /** Takes what a receipt says of one block, and tells whether that is news. */
  boolean update(OpenBlock block, int nowMissing) {
    batchesInFlight[slot(block)] -= batchesLanded[slot(block)];
    batchesLanded[slot(block)] = 0;
    refused[slot(block)] = nowMissing == Receipt.NO_ROOM;
    if (nowMissing == Receipt.NO_ROOM || nowMissing == missing[slot(block)]) {
      return false;
    }
    missing[slot(block)] = nowMissing;
    return true;
  }

  /** A sink that is not served keeps its place in the window, but no batch is sent for its sake. */
  public void setServed(boolean served) {
    this.served = served;
  }

  /**
   * Whether the sink would take packets of a block now. Its receipts cannot say when it has enough
   * of a block that they do not list yet, so such a block is wanted only until enough is almost
   * surely in flight.
   */
  boolean wants(OpenBlock block) {
    boolean listed = block.number - confirmedBlocks < Limits.RECEIPT_BLOCKS;
    return served
        && !refused[slot(block)]
        && missing[slot(block)] != Receipt.SOLVED
        && (listed || expectedMissing(block, Credit.SURE) > 0);
  }

  /** The rank that the sink will still lack once the batches in flight have come. */
  double expectedMissing(OpenBlock block, Credit credit) {
    return missingRank(block) - ranks.credit(batchesInFlight[slot(block)], credit);
  }

  /** The block's content in proportion to the sink's rank. */
  long arrivedBytes(OpenBlock block) {
    return (long) block.contentBytes * rank(block) / block.code.packets();
  }

  int rank(OpenBlock block) {
    return block.code.packets() - missingRank(block);
  }

  /** The rank that the source sends in one round trip. */
  double roundTripRank() {
    return ranks.credit(roundTripBatches, Credit.MEAN);
  }

  /**
   * How many blocks of this size may be under way: as many as a receipt lists, plus those sent in
   * one round trip.
   */
  int width(int blockPackets) {
    int unlisted = takesUnlistedBlocks ? (int) (roundTripRank() / blockPackets) : 0;
    return Math.min(Limits.WINDOW_BLOCKS, Limits.RECEIPT_BLOCKS + unlisted);
  }

  void sent(OpenBlock block) {
    batchesInFlight[slot(block)]++;
  }

  /**
   * Notes that a batch has arrived or been lost. It still counts as in flight until a receipt lists
   * its block.
   */
  void landed(OpenBlock block) {
    batchesLanded[slot(block)]++;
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
