package batsnet.internal.relay;

import batsnet.internal.code.Recoder;
import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import batsnet.internal.wire.Data;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A flow's latest batches and their claims. A batch's number fixes its place, so each pushes out
 * the one that came a whole buffer earlier, and a false number costs one place and no more.
 */
final class BatchBuffer {
  /** Half a second at 20 Mbit/s: time for a report to come back over a slow link. */
  private static final int PACKETS = 1024;

  private final Kernel kernel;
  private final int batchSize;
  private final Slab arena;
  private final @Nullable HeldBatch[] batches;
  private final long[] claims;
  private long arrivals;

  BatchBuffer(Kernel kernel, Arenas arenas, int batchSize, int payloadBytes) {
    int fitting = Arenas.MAX_BYTES / Slab.bytesFor(batchSize + 1, payloadBytes);
    int places = Math.min(PACKETS / batchSize, fitting);
    this.kernel = kernel;
    this.batchSize = batchSize;
    this.arena = arenas.take(places * (batchSize + 1), payloadBytes);
    this.batches = new HeldBatch[places];
    this.claims = new long[places];
  }

  @Nullable HeldBatch find(int id) {
    HeldBatch batch = batches[placeOf(id)];
    return batch != null && batch.id == id ? batch : null;
  }

  /** Whether a later batch has taken this one's place. */
  boolean isOvertaken(int id) {
    HeldBatch batch = batches[placeOf(id)];
    return batch != null && batch.id - id > 0;
  }

  /** Makes room for the batch that {@code data} belongs to. */
  HeldBatch start(Data data, double dither) {
    int place = placeOf(data.batch());
    HeldBatch batch = batches[place];
    if (batch == null) {
      Slab rows = arena.slice(place * (batchSize + 1), batchSize + 1);
      batch = new HeldBatch(place, new Recoder(kernel, rows), batchSize);
      batches[place] = batch;
    }
    batch.start(data, ++arrivals, dither);
    return batch;
  }

  /** To be called whenever a batch or the rule has changed. */
  void reconsider(HeldBatch batch, SendRule rule) {
    claims[batch.place] = rule.claim(batch);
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

  void forEach(Consumer<HeldBatch> action) {
    for (HeldBatch batch : batches) {
      if (batch != null) {
        action.accept(batch);
      }
    }
  }

  void release(Arenas arenas) {
    arenas.give(arena);
  }

  private int placeOf(int id) {
    return Integer.remainderUnsigned(id, batches.length);
  }
}
