package batsnet.internal.relay.batch;

import batsnet.internal.code.Recoder;
import batsnet.internal.code.SlabPool;
import batsnet.internal.code.Subspace;
import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import batsnet.internal.hop.Deficit;
import batsnet.internal.hop.Holdings;
import batsnet.internal.hop.NextHops;
import batsnet.internal.relay.tuning.MeasuredHop;
import batsnet.internal.relay.tuning.PacketShape;
import batsnet.internal.wire.BatchEntries;
import batsnet.internal.wire.Data;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A flow's latest batches and their claims. A batch's number fixes its place, so each pushes out
 * the one that came a whole buffer earlier, and a false number costs one place and no more.
 */
final class BatchBuffer implements Holdings.Batches {
  /**
   * The buffer holds half a second of packets at 20 Mbit/s, so that a report can come back over a
   * slow link in time.
   */
  static final int PACKETS = 1024;

  private static final int MAX_BYTES = 2 << 20;

  private final Kernel kernel;
  private final int batchSize;
  private final NextHops<MeasuredHop> nextHops;
  private final Slab arena;
  private final @Nullable HeldBatch[] batches;
  private final List<HeldBatch> held = new ArrayList<>();
  private final long[] claims;
  private final int[] backlogs;
  private final Subspace work;
  private int backlog;
  private long arrivals;
  private int newest;

  BatchBuffer(Kernel kernel, SlabPool arenas, PacketShape shape, NextHops<MeasuredHop> nextHops) {
    this.kernel = kernel;
    this.batchSize = shape.batchSize();
    this.nextHops = nextHops;
    int fitting = MAX_BYTES / Slab.bytesFor(batchSize + 1, shape.payloadBytes());
    int places = Math.min(PACKETS / batchSize, fitting);
    this.arena = arenas.take(places * (batchSize + 1), shape.payloadBytes());
    this.batches = new HeldBatch[places];
    this.claims = new long[places];
    this.backlogs = new int[places];
    this.work = new Subspace(batchSize);
  }

  @Nullable HeldBatch find(int id) {
    HeldBatch batch = batches[placeOf(id)];
    return batch != null && batch.id() == id ? batch : null;
  }

  /** Whether a later batch has taken this one's place. */
  boolean isOvertaken(int id) {
    HeldBatch batch = batches[placeOf(id)];
    return batch != null && batch.id() - id > 0;
  }

  /** Makes room for the batch that {@code data} belongs to. */
  HeldBatch start(Data data, double dither) {
    int place = placeOf(data.batch());
    HeldBatch batch = batches[place];
    if (batch == null) {
      Slab rows = arena.slice(place * (batchSize + 1), batchSize + 1);
      batch = new HeldBatch(place, new Recoder(kernel, rows), batchSize);
      batches[place] = batch;
      held.add(batch);
    }
    int age = newest - data.batch();
    newest = arrivals > 0 && age > 0 && age < batches.length ? newest : data.batch();
    batch.start(data, ++arrivals, dither);
    return batch;
  }

  /** To be called whenever a batch or the rule has changed. */
  void reconsider(HeldBatch batch, SendRule rule) {
    List<MeasuredHop> served = nextHops.served();
    long claim = rule.claim(batch, served);
    double lacking = 0;
    for (int i = 0; claim != SendRule.NO_CLAIM && i < served.size(); i++) {
      Deficit deficit = batch.deficit(served.get(i));
      lacking = deficit.isWanted() ? Math.max(lacking, deficit.expected()) : lacking;
    }
    claims[batch.place] = claim;
    backlog += (int) Math.round(lacking) - backlogs[batch.place];
    backlogs[batch.place] = (int) Math.round(lacking);
  }

  void reconsiderAll(SendRule rule) {
    held.forEach(batch -> reconsider(batch, rule));
  }

  long claimOf(HeldBatch batch) {
    return claims[batch.place];
  }

  /** The batch with the highest claim, or null if none has one. */
  @Nullable HeldBatch best() {
    int best = 0;
    for (int place = 1; place < claims.length; place++) {
      if (claims[place] > claims[best]) {
        best = place;
      }
    }
    return claims[best] == SendRule.NO_CLAIM ? null : batches[best];
  }

  /** The oldest batch that has a claim. At least one batch must have a claim. */
  HeldBatch oldestWithAClaim() {
    return held.stream()
        .filter(batch -> claimOf(batch) != SendRule.NO_CLAIM)
        .min(Comparator.comparingLong(HeldBatch::serial))
        .orElseThrow();
  }

  /** The rank that the batches with a claim have still to pass on. */
  int backlog() {
    return backlog;
  }

  /** How many packets the buffer spans. */
  int packets() {
    return batches.length * batchSize;
  }

  /** The batches in the buffer, as a live view in no particular order. */
  List<HeldBatch> held() {
    return held;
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
    for (int age = batches.length - 1; age >= 0; age--) {
      HeldBatch batch = find(newest - age);
      if (batch != null) {
        batch.list(entries, sinceNs, nextHops.served(), work);
      }
    }
  }

  void release(SlabPool arenas) {
    arenas.give(arena);
  }

  private int placeOf(int id) {
    return Integer.remainderUnsigned(id, batches.length);
  }
}
