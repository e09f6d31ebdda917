package batsnet.internal.sink;

import batsnet.internal.code.Subspace;
import batsnet.internal.hop.Holdings;
import batsnet.internal.wire.BatchEntries;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Version1Report;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What the sink holds of each recent batch of a transfer. Reports and receipts are made from it.
 */
final class BatchHistory implements Holdings.Batches {
  /**
   * How many batches are remembered, a power of two. That is seconds even on a fast link, since a
   * relay's packets may lag so far.
   */
  private static final int BATCHES = 4096;

  /** A relay may still send repairs for a batch until about this many later batches have begun. */
  private static final int REPAIR_BATCHES = 4;

  /** A relay that has sent nothing during this many batches counts as gone. */
  private static final int RELAY_GONE_BATCHES = 64;

  private static final int MIN_SAMPLES = 24;
  private static final int MAX_SAMPLES = 256;
  private static final int UNKNOWN_BLOCK = -1;

  final int batchSize;

  private final IntPredicate blockIsWanted;
  private final int[] blocks = new int[BATCHES];
  private final int[] ranks = new int[BATCHES];

  /**
   * For each batch, the span of the packets that did not come through the nearest relay. That relay
   * knows what it has sent, and learns of these from reports.
   */
  private final @Nullable Subspace[] overheard = new Subspace[BATCHES];

  private final long[] changedNs = new long[BATCHES];
  private final long[] overheardNs = new long[BATCHES];
  private final int[] rankCounts;
  private int samples;
  private int newest;
  private int known;
  private int newestRelayed;
  private int newestWhenRelayed;
  private boolean relayed;
  private int nextToSample;

  BatchHistory(int batchSize, IntPredicate blockIsWanted) {
    this.batchSize = batchSize;
    this.blockIsWanted = blockIsWanted;
    this.rankCounts = new int[batchSize + 1];
  }

  /** Notes a packet, and returns by how many batches it has moved the transfer on. */
  int record(Packet packet, boolean fromNearest, boolean innovative, long nowNs) {
    Data data = packet.data();
    int batch = data.batch();
    int ahead = batch - newest;
    if (known == 0 || ahead >= BATCHES || ahead <= -BATCHES) {
      restartAt(batch);
      ahead = 1;
    }
    while (batch - newest > 0) {
      open(++newest);
    }
    int slot = slot(batch);
    blocks[slot] = data.block();
    ranks[slot] = Math.min(batchSize, ranks[slot] + (innovative ? 1 : 0));
    changedNs[slot] = nowNs;
    if (packet.type() == PacketType.SOURCE_DATA) {
      overheard(slot).addUnit(data.index());
    } else if (!fromNearest && innovative) {
      overheard(slot).add(packet.bytes(), Data.COEFFICIENTS);
      overheardNs[slot] = nowNs;
    } else if (fromNearest) {
      hearRelay(batch);
    }
    relayed &= newest - newestWhenRelayed < RELAY_GONE_BATCHES;
    sampleSettled();
    return Math.max(0, ahead);
  }

  /** The first batch of which more packets are still expected. */
  int settledBatch() {
    return relayed ? newestRelayed - REPAIR_BATCHES : newest;
  }

  @Override
  public int batchSize() {
    return batchSize;
  }

  @Override
  public int newest() {
    return newest;
  }

  @Override
  public void list(BatchEntries entries, long sinceNs) {
    for (int age = BatchEntries.MAX_AGE; age >= 0; age--) {
      int slot = slot(newest - age);
      if (changedNs[slot] >= sinceNs) {
        int rank = isWanted(slot) ? ranks[slot] : BatchEntries.UNWANTED;
        entries.append(
            newest - age, rank, overheard(slot), rank < batchSize && overheardNs[slot] >= sinceNs);
      }
    }
  }

  /**
   * Starts a report for a relay of release 0.1.0 on up to {@code maxBatches} batches, and fills in
   * their entries.
   */
  void describe(Version1Report report, long transfer, int maxBatches) {
    // Leave out the first batch. It may have begun before the sink started, and would look like
    // loss.
    int count = Math.min(maxBatches, Math.max(1, known - 1));
    report.begin(transfer, newest, batchSize, count);
    for (int age = 0; age < count; age++) {
      int slot = slot(newest - age);
      report.setEntry(
          age, isWanted(slot) ? ranks[slot] : Version1Report.UNWANTED, overheard(slot).pivots());
    }
  }

  /** How often recent batches have reached the ranks 1 to M, out of 255; empty at first. */
  List<Integer> rankShares() {
    List<Integer> shares = new ArrayList<>();
    for (int rank = 1; rank <= batchSize && samples >= MIN_SAMPLES; rank++) {
      shares.add(Math.round(255f * rankCounts[rank] / samples));
    }
    return shares;
  }

  /**
   * Notes a packet from a relay. The first one resets the rank statistics, since ranks measured
   * without a relay no longer apply.
   */
  private void hearRelay(int batch) {
    if (!relayed) {
      Arrays.fill(rankCounts, 0);
      samples = 0;
      nextToSample = batch + 1;
    }
    newestRelayed = !relayed || batch - newestRelayed > 0 ? batch : newestRelayed;
    newestWhenRelayed = newest;
    relayed = true;
  }

  private Subspace overheard(int slot) {
    Subspace span = overheard[slot];
    if (span == null) {
      span = new Subspace(batchSize);
      overheard[slot] = span;
    }
    return span;
  }

  /**
   * Forgets all batches. After an outage or a false batch number, they are too far from the current
   * one to be of use.
   */
  private void restartAt(int batch) {
    Arrays.fill(ranks, 0);
    Arrays.fill(changedNs, -1);
    newest = batch - 1;
    nextToSample = batch + 1;
    known = 0;
    relayed = false;
  }

  private void open(int batch) {
    blocks[slot(batch)] = UNKNOWN_BLOCK;
    ranks[slot(batch)] = 0;
    overheard(slot(batch)).setUnits(0);
    changedNs[slot(batch)] = -1;
    known = Math.min(BATCHES, known + 1);
  }

  /**
   * Counts the ranks of settled batches. Those of solved blocks are left out: they were cut short,
   * and would understate the channel.
   */
  private void sampleSettled() {
    for (int settled = settledBatch(); settled - nextToSample > 0; nextToSample++) {
      int slot = slot(nextToSample);
      if (isWanted(slot)) {
        rankCounts[ranks[slot]]++;
        if (++samples == MAX_SAMPLES) {
          Arrays.setAll(rankCounts, rank -> rankCounts[rank] / 2);
          samples = Arrays.stream(rankCounts).sum();
        }
      }
    }
  }

  private boolean isWanted(int slot) {
    return blocks[slot] == UNKNOWN_BLOCK || blockIsWanted.test(blocks[slot]);
  }

  private static int slot(int batch) {
    return batch & (BATCHES - 1);
  }
}
