package batsnet.internal.source;

import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Receipt;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The blocks under way, and the choice among them. The source leaves a block as soon as the batches
 * in flight would suffice for every sink if they did a little better than usual, and comes back if
 * a receipt says that they did not. So it never waits a round trip, and rarely sends a batch too
 * many. Any batch of a block helps every sink that lacks some of it.
 */
final class BlockWindow {
  /** Each batch in flight is credited with this much more than the mean rank. */
  private static final double OPTIMISM = 1.05;

  /** A power of two. Batches that stay in flight for longer are taken for lost. */
  private static final int REMEMBERED_BATCHES = 8192;

  private static final double UNWANTED = Double.NEGATIVE_INFINITY;

  private final int batchSize;
  private final List<OpenBlock> blocks = new ArrayList<>();
  private final List<SinkWindow> sinks = new ArrayList<>();
  private final int[] blockOfBatch = new int[REMEMBERED_BATCHES];
  private int nextBatch;
  private int rememberedBatches;
  private int retiredBlocks;
  private long retiredBytes;

  BlockWindow(int batchSize, int firstBatch) {
    this.batchSize = batchSize;
    nextBatch = firstBatch;
  }

  /** Whether a sink that has nothing yet could still get every block. */
  boolean holdsFirstBlock() {
    return retiredBlocks == 0;
  }

  /** Adds a sink that may have heard any batch so far. It needs {@link #holdsFirstBlock}. */
  SinkWindow addSink() {
    SinkWindow sink = new SinkWindow(batchSize, nextBatch - rememberedBatches);
    for (int batch = sink.oldestInFlight(); batch != nextBatch; batch++) {
      countInFlight(sink, batch, 1);
    }
    sinks.add(sink);
    return sink;
  }

  void removeSink(SinkWindow sink) {
    sinks.remove(sink);
  }

  /** Whether a new block would be taken. */
  boolean hasRoom() {
    return !isFull() && !sinks.isEmpty();
  }

  boolean isFull() {
    return blocks.size() == Limits.WINDOW_BLOCKS;
  }

  void add(OpenBlock block) {
    blocks.add(block);
    sinks.forEach(sink -> sink.open(block));
  }

  /** The oldest block of which a sink needs another batch even on an optimistic count, or null. */
  @Nullable OpenBlock oldestInNeed() {
    for (int i = 0; i < blocks.size(); i++) {
      if (expectedMissing(blocks.get(i), OPTIMISM) > 0) {
        return blocks.get(i);
      }
    }
    return null;
  }

  /** The wanted block that is most likely to need another batch, or null. */
  @Nullable OpenBlock leastCertain() {
    OpenBlock least = null;
    double most = UNWANTED;
    for (int i = 0; i < blocks.size(); i++) {
      double missing = expectedMissing(blocks.get(i), 1);
      if (missing > most) {
        least = blocks.get(i);
        most = missing;
      }
    }
    return least;
  }

  /** The wanted block that has waited longest for a retry, or null. */
  @Nullable OpenBlock nextToRetry(long roundTripNs) {
    OpenBlock next = null;
    for (OpenBlock block : blocks) {
      if (expectedMissing(block, 1) != UNWANTED
          && (next == null || block.retryNs(roundTripNs) < next.retryNs(roundTripNs))) {
        next = block;
      }
    }
    return next;
  }

  boolean isWantedBy(SinkWindow sink) {
    for (int i = 0; i < blocks.size(); i++) {
      if (sink.wants(blocks.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** The ranks of the sink that gets least from a batch, of those that have measured them. */
  Ranks weakestRanks() {
    Ranks weakest = Ranks.full(batchSize);
    for (SinkWindow sink : sinks) {
      Ranks ranks = sink.ranks();
      weakest = !ranks.shares().isEmpty() && ranks.mean() <= weakest.mean() ? ranks : weakest;
    }
    return weakest;
  }

  /** Numbers a new batch of {@code block}. */
  int startBatch(OpenBlock block) {
    for (SinkWindow sink : sinks) {
      if (nextBatch - sink.oldestInFlight() == REMEMBERED_BATCHES) {
        countInFlight(sink, sink.landOldest(), -1);
      }
      sink.countInFlight(block, 1);
    }
    rememberedBatches = Math.min(REMEMBERED_BATCHES, rememberedBatches + 1);
    blockOfBatch[nextBatch & (REMEMBERED_BATCHES - 1)] = block.number;
    return nextBatch++;
  }

  /** Takes a sink's receipt, and tells whether it has moved on since its last. */
  boolean update(SinkWindow sink, Receipt receipt) {
    int landed = receipt.settledBatch() - sink.oldestInFlight();
    for (int i = landed <= nextBatch - sink.oldestInFlight() ? landed : 0; i > 0; i--) {
      countInFlight(sink, sink.landOldest(), -1);
    }
    boolean news = sink.update(receipt);
    for (OpenBlock block : blocks) {
      if (sink.update(block, receipt.missing(block.number))) {
        block.hearNews();
        news = true;
      }
    }
    return news;
  }

  /**
   * Lets go of the blocks that every sink has written. Not to be called in the middle of a batch.
   */
  void retire() {
    int confirmed = sinks.isEmpty() ? 0 : Integer.MAX_VALUE;
    for (int i = 0; i < sinks.size(); i++) {
      confirmed = Math.min(confirmed, sinks.get(i).confirmedBlocks());
    }
    while (!blocks.isEmpty() && retiredBlocks < confirmed) {
      OpenBlock block = blocks.remove(0);
      retiredBlocks++;
      retiredBytes += block.contentBytes;
      block.encoder.close();
    }
  }

  long arrivedBytes(SinkWindow sink) {
    return retiredBytes + blocks.stream().mapToLong(sink::arrivedBytes).sum();
  }

  void close() {
    blocks.forEach(block -> block.encoder.close());
    blocks.clear();
  }

  /** The most that any sink is expected to lack, or {@link #UNWANTED}. */
  private double expectedMissing(OpenBlock block, double optimism) {
    double most = UNWANTED;
    for (int i = 0; i < sinks.size(); i++) {
      if (sinks.get(i).wants(block)) {
        most = Math.max(most, sinks.get(i).expectedMissing(block, optimism));
      }
    }
    return most;
  }

  private void countInFlight(SinkWindow sink, int batch, int change) {
    int place = blockOfBatch[batch & (REMEMBERED_BATCHES - 1)] - retiredBlocks;
    if (place >= 0 && place < blocks.size()) {
      sink.countInFlight(blocks.get(place), change);
    }
  }
}
