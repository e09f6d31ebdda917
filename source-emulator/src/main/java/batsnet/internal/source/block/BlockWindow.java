package batsnet.internal.source.block;

import batsnet.internal.source.block.Ranks.Credit;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Receipt;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The blocks under way, and the choice among them. The source leaves a block as soon as the batches
 * in flight would suffice for every sink if they did a little better than usual, and comes back if
 * a receipt says that they did not. So it never waits a round trip, and rarely sends a batch too
 * many. Any batch of a block helps every sink that lacks some of it.
 *
 * <p>Each such top-up takes a round trip, during which the block keeps its place. On a long, fast
 * path the window is therefore wider, and a block that would hold it up is sent with a margin.
 */
public final class BlockWindow {
  /** A block gets its safety margin this many round trips before the window needs its place. */
  private static final double MARGIN_ROUND_TRIPS = 1.3;

  /** How many batches in flight are remembered, a power of two. Older ones count as lost. */
  private static final int REMEMBERED_BATCHES = 8192;

  private static final double UNWANTED = Double.NEGATIVE_INFINITY;

  private final int batchSize;
  private final List<OpenBlock> blocks = new ArrayList<>();
  private final List<SinkWindow> sinks = new ArrayList<>();
  private final int[] blockOfBatch = new int[REMEMBERED_BATCHES];

  /** The expected size of later blocks, in packets: that of the newest block. */
  private int blockPackets = BlockSizes.LEAST_PACKETS;

  private int nextBatch;
  private int rememberedBatches;
  private int retiredBlocks;
  private long retiredBytes;
  private long retiredPackets;

  public BlockWindow(int batchSize, int firstBatch) {
    this.batchSize = batchSize;
    nextBatch = firstBatch;
  }

  /** Whether a sink that has nothing yet could still get every block. */
  public boolean holdsFirstBlock() {
    return retiredBlocks == 0;
  }

  /**
   * Adds a sink, which may have heard any batch so far. Call it only while {@link
   * #holdsFirstBlock}.
   */
  public SinkWindow addSink() {
    SinkWindow sink = new SinkWindow(batchSize, nextBatch - rememberedBatches);
    for (int batch = sink.oldestInFlight(); batch != nextBatch; batch++) {
      withBlockOf(batch, sink::sent);
    }
    sinks.add(sink);
    return sink;
  }

  public void removeSink(SinkWindow sink) {
    sinks.remove(sink);
  }

  /** Whether a new block would be taken. */
  public boolean hasRoom() {
    return !isFull() && !sinks.isEmpty();
  }

  public boolean isFull() {
    return blocks.size() >= width();
  }

  public void add(OpenBlock block) {
    blocks.add(block);
    blockPackets = Math.max(BlockSizes.LEAST_PACKETS, block.code.packets());
    sinks.forEach(sink -> sink.open(block));
  }

  /** The oldest block of which a sink needs another batch now, or null. */
  public @Nullable OpenBlock oldestInNeed() {
    for (int i = 0; i < blocks.size(); i++) {
      if (expectedMissing(blocks.get(i), needsMargin(i) ? Credit.SURE : Credit.OPTIMISTIC) > 0) {
        return blocks.get(i);
      }
    }
    return null;
  }

  /** The wanted block that is most likely to need another batch, or null. */
  public @Nullable OpenBlock leastCertain() {
    OpenBlock least = null;
    double most = UNWANTED;
    for (int i = 0; i < blocks.size(); i++) {
      double missing = expectedMissing(blocks.get(i), Credit.MEAN);
      if (missing > most) {
        least = blocks.get(i);
        most = missing;
      }
    }
    return least;
  }

  /** The wanted block that has waited longest for a retry, or null. */
  public @Nullable OpenBlock nextToRetry(long roundTripNs) {
    OpenBlock next = null;
    for (OpenBlock block : blocks) {
      if (expectedMissing(block, Credit.MEAN) != UNWANTED
          && (next == null || block.retryNs(roundTripNs) < next.retryNs(roundTripNs))) {
        next = block;
      }
    }
    return next;
  }

  public boolean isWantedBy(SinkWindow sink) {
    for (int i = 0; i < blocks.size(); i++) {
      if (sink.wants(blocks.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** The ranks of the sink that gets least from a batch, of those that have measured them. */
  public Ranks weakestRanks() {
    Ranks weakest = Ranks.full(batchSize);
    for (SinkWindow sink : sinks) {
      Ranks ranks = sink.ranks();
      weakest = !ranks.shares().isEmpty() && ranks.mean() <= weakest.mean() ? ranks : weakest;
    }
    return weakest;
  }

  /** Numbers a new batch of {@code block}. */
  public int startBatch(OpenBlock block) {
    for (SinkWindow sink : sinks) {
      if (nextBatch - sink.oldestInFlight() == REMEMBERED_BATCHES) {
        withBlockOf(sink.landOldest(), sink::landed);
      }
      sink.sent(block);
    }
    rememberedBatches = Math.min(REMEMBERED_BATCHES, rememberedBatches + 1);
    blockOfBatch[nextBatch & (REMEMBERED_BATCHES - 1)] = block.number;
    return nextBatch++;
  }

  /**
   * Learns from a receipt which batches are no longer in flight, and with what ranks batches
   * arrive.
   */
  public void land(SinkWindow sink, Receipt receipt) {
    int landed = receipt.settledBatch() - sink.oldestInFlight();
    for (int i = landed <= nextBatch - sink.oldestInFlight() ? landed : 0; i > 0; i--) {
      withBlockOf(sink.landOldest(), sink::landed);
    }
    sink.measure(receipt, nextBatch);
  }

  /** Takes what a receipt says of the blocks, and tells whether the sink has moved on. */
  public boolean update(SinkWindow sink, Receipt receipt) {
    boolean news = sink.update(receipt);
    for (OpenBlock block : blocks) {
      if (receipt.covers(block.number) && sink.update(block, receipt.missing(block.number))) {
        block.hearNews();
        news = true;
      }
    }
    return news;
  }

  /**
   * Lets go of the blocks that every sink has written. Not to be called in the middle of a batch.
   */
  public void retire() {
    int confirmed = sinks.isEmpty() ? 0 : Integer.MAX_VALUE;
    for (int i = 0; i < sinks.size(); i++) {
      confirmed = Math.min(confirmed, sinks.get(i).confirmedBlocks());
    }
    while (!blocks.isEmpty() && retiredBlocks < confirmed) {
      OpenBlock block = blocks.remove(0);
      retiredBlocks++;
      retiredBytes += block.contentBytes;
      retiredPackets += block.code.packets();
      block.encoder.close();
    }
  }

  public long arrivedBytes(SinkWindow sink) {
    return retiredBytes + blocks.stream().mapToLong(sink::arrivedBytes).sum();
  }

  public long arrivedPackets(SinkWindow sink) {
    return retiredPackets + blocks.stream().mapToLong(sink::rank).sum();
  }

  public void close() {
    blocks.forEach(block -> block.encoder.close());
    blocks.clear();
  }

  /** How many blocks may be under way. */
  private int width() {
    int width = sinks.isEmpty() ? Limits.RECEIPT_BLOCKS : Limits.WINDOW_BLOCKS;
    for (int i = 0; i < sinks.size(); i++) {
      width = Math.min(width, sinks.get(i).width(blockPackets));
    }
    return width;
  }

  /** Whether the window would fill up before a later top-up of a block could be confirmed. */
  private boolean needsMargin(int place) {
    OpenBlock newest = blocks.get(blocks.size() - 1);
    int blocksToCome = width() - blocks.size() + place;
    double rankToSend =
        blocksToCome * blockPackets + Math.max(0, expectedMissing(newest, Credit.MEAN));
    for (int i = 0; i < sinks.size(); i++) {
      SinkWindow sink = sinks.get(i);
      if (sink.wants(blocks.get(place))
          && MARGIN_ROUND_TRIPS * sink.roundTripRank() >= rankToSend) {
        return true;
      }
    }
    return false;
  }

  /** The most that any sink is expected to lack, or {@link #UNWANTED}. */
  private double expectedMissing(OpenBlock block, Credit credit) {
    double most = UNWANTED;
    for (int i = 0; i < sinks.size(); i++) {
      if (sinks.get(i).wants(block)) {
        most = Math.max(most, sinks.get(i).expectedMissing(block, credit));
      }
    }
    return most;
  }

  private void withBlockOf(int batch, Consumer<OpenBlock> action) {
    int place = blockOfBatch[batch & (REMEMBERED_BATCHES - 1)] - retiredBlocks;
    if (place >= 0 && place < blocks.size()) {
      action.accept(blocks.get(place));
    }
  }
}
