package batsnet.internal.source;

import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Receipt;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The blocks under way, and the choice among them. The source leaves a block as soon as the batches
 * in flight would suffice if they did a little better than usual, and comes back if a receipt says
 * that they did not. So it never waits a round trip, and rarely sends a batch too many.
 */
final class BlockWindow {
  /** Each batch in flight is credited with this much more than the mean rank. */
  private static final double OPTIMISM = 1.05;

  /** A power of two. Batches that stay in flight for longer are taken for lost. */
  private static final int REMEMBERED_BATCHES = 8192;

  private final List<OpenBlock> blocks = new ArrayList<>();
  private final int[] blockOfBatch = new int[REMEMBERED_BATCHES];
  private int nextBatch;
  private int settledBatch;
  private int confirmedBlocks;
  private long retiredBytes;

  BlockWindow(int firstBatch) {
    nextBatch = firstBatch;
    settledBatch = firstBatch;
  }

  boolean hasRoom() {
    return blocks.size() < Limits.WINDOW_BLOCKS;
  }

  void add(OpenBlock block) {
    blocks.add(block);
  }

  /** The oldest block that needs another batch even on an optimistic count, or null. */
  @Nullable OpenBlock oldestInNeed(double meanRank) {
    for (int i = 0; i < blocks.size(); i++) {
      OpenBlock block = blocks.get(i);
      if (block.isWanted() && block.expectedMissing(OPTIMISM * meanRank) > 0) {
        return block;
      }
    }
    return null;
  }

  /** The wanted block that is most likely to need another batch, or null. */
  @Nullable OpenBlock leastCertain(double meanRank) {
    OpenBlock least = null;
    for (OpenBlock block : blocks) {
      if (block.isWanted()
          && (least == null || block.expectedMissing(meanRank) > least.expectedMissing(meanRank))) {
        least = block;
      }
    }
    return least;
  }

  /** The wanted block that has waited longest for a retry, or null. */
  @Nullable OpenBlock nextToRetry(long roundTripNs) {
    OpenBlock next = null;
    for (OpenBlock block : blocks) {
      if (block.isWanted()
          && (next == null || block.retryNs(roundTripNs) < next.retryNs(roundTripNs))) {
        next = block;
      }
    }
    return next;
  }

  /** Numbers a new batch of {@code block}. */
  int startBatch(OpenBlock block) {
    if (nextBatch - settledBatch == REMEMBERED_BATCHES) {
      settleOne();
    }
    blockOfBatch[nextBatch & (REMEMBERED_BATCHES - 1)] = block.number;
    return nextBatch++;
  }

  /** Takes a receipt, and tells whether the sink has moved on since the last. */
  boolean update(Receipt receipt) {
    int newlySettled = receipt.settledBatch() - settledBatch;
    for (int i = newlySettled <= nextBatch - settledBatch ? newlySettled : 0; i > 0; i--) {
      settleOne();
    }
    boolean news = receipt.nextBlock() > confirmedBlocks;
    confirmedBlocks = Math.max(confirmedBlocks, receipt.nextBlock());
    for (OpenBlock block : blocks) {
      news |= block.update(receipt.missing(block.number));
    }
    return news;
  }

  /** Lets go of the blocks that the sink has written. Not to be called in the middle of a batch. */
  void retire() {
    while (!blocks.isEmpty() && blocks.get(0).number < confirmedBlocks) {
      OpenBlock block = blocks.remove(0);
      retiredBytes += block.contentBytes;
      block.encoder.close();
    }
  }

  boolean hasConfirmedAny() {
    return confirmedBlocks > 0;
  }

  long arrivedBytes() {
    return retiredBytes + blocks.stream().mapToLong(OpenBlock::arrivedBytes).sum();
  }

  void close() {
    blocks.forEach(block -> block.encoder.close());
    blocks.clear();
  }

  private void settleOne() {
    int number = blockOfBatch[settledBatch++ & (REMEMBERED_BATCHES - 1)];
    if (!blocks.isEmpty() && number >= blocks.get(0).number) {
      blocks.get(number - blocks.get(0).number).landBatch();
    }
  }
}
