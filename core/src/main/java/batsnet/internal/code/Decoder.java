package batsnet.internal.code;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Collects one block's packets and recovers its content.
 *
 * <p>One thread owns a decoder, and its calls are cheap. The two slow jobs, {@link Attempt#run} and
 * {@link #recover}, may run on another thread; do not close the decoder while one does.
 */
public final class Decoder implements AutoCloseable {
  /** The heap that a packet takes besides its coefficients, if alone in its batch. */
  private static final int BOOKKEEPING_BYTES = 320;

  private final Block block;
  private final Kernel kernel;
  private final SlabPool pool;
  private final PayloadStore payloads;
  private final Map<Integer, ReceivedBatch> batches = new LinkedHashMap<>();
  private int rank;
  private int rankNeeded;
  private @Nullable Solution solution;

  Decoder(Block block, Kernel kernel, SlabPool pool) {
    this.block = block;
    this.kernel = kernel;
    this.pool = pool;
    payloads = new PayloadStore(pool, block.payloadBytes());
    rankNeeded = block.packets();
  }

  /**
   * Takes a recoded packet, and tells whether it raised its batch's rank. It is refused if the
   * decoder is full, or if its degree is impossible or contradicts the batch's earlier packets.
   */
  public boolean add(
      int batchId, int degree, byte[] packet, int coefficientsOffset, int payloadOffset) {
    if (full() || !block.allowsDegree(degree)) {
      return false;
    }
    ReceivedBatch batch = batches.get(batchId);
    if (batch == null) {
      batch = new ReceivedBatch(batchId, degree, block.batchSize());
    }
    if (batch.degree() != degree || !batch.add(rank, packet, coefficientsOffset)) {
      return false;
    }
    if (batch.rank() == 1) {
      batches.put(batchId, batch);
    }
    payloads.append(packet, payloadOffset);
    rank++;
    return true;
  }

  int rank(int batchId) {
    ReceivedBatch batch = batches.get(batchId);
    return batch == null ? 0 : batch.rank();
  }

  /** Returns the sum of the batches' ranks. */
  public int rank() {
    return rank;
  }

  /** Returns the rank that must still come before an attempt can succeed. */
  public int missing() {
    return solved() ? 0 : Math.max(0, rankNeeded - rank);
  }

  /** Tells whether the decoder holds far more than an honest source needs, and takes no more. */
  public boolean full() {
    return rank >= block.packets() + block.packets() / 4 + 4 * block.batchSize();
  }

  /** Returns the memory held for packets, with an upper estimate for the part on the heap. */
  public long heldBytes() {
    return payloads.heldBytes() + (long) rank * (4 * block.batchSize() + BOOKKEEPING_BYTES);
  }

  /** Returns about how much {@link #heldBytes} will still grow before the block can be solved. */
  public long bytesToCome() {
    int packetBytes =
        Slab.bytesFor(1, block.payloadBytes()) + 4 * block.batchSize() + BOOKKEEPING_BYTES;
    return (long) missing() * packetBytes;
  }

  /** Prepares an attempt on the packets held now. More may be added while it runs. */
  public Attempt attempt() {
    List<ReceivedBatch.Snapshot> snapshots = new ArrayList<>(batches.size());
    for (ReceivedBatch batch : batches.values()) {
      snapshots.add(batch.snapshot());
    }
    return new Attempt(block, snapshots, rank, kernel, pool);
  }

  /** Takes the outcome of one of this decoder's attempts, and tells whether the block is solved. */
  public boolean accept(AttemptResult outcome) {
    rankNeeded = Math.max(rankNeeded, outcome.rankNeeded);
    if (solution == null) {
      solution = outcome.solution;
    }
    return solved();
  }

  public boolean solved() {
    return solution != null;
  }

  /** Writes a solved block's K payloads to the start of {@code out}. Add nothing meanwhile. */
  public void recover(byte[] out) {
    if (solution == null) {
      throw new IllegalStateException("the block is not solved");
    }
    solution.recover(payloads, out, kernel, pool);
  }

  @Override
  public void close() {
    payloads.release();
  }
}
