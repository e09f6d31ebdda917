package batsnet.internal.code;

import static java.util.Objects.checkIndex;

import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * What the relay holds of one batch, and the packets that it can make from that. A source packet's
 * coefficients are a unit vector, so the rank is a count and the weights of a combination are its
 * coefficient vector. One thread uses a recoder for batch after batch, with no allocation.
 */
public final class Recoder {
  private final Kernel kernel;
  private final int batchSize;

  // Row i is source packet i; one more row takes the combination.
  private final Slab payloads;
  private final int[] outputRow;
  private final int[] heldRows;
  private final byte[] weights;
  private long held;

  public Recoder(Kernel kernel, int batchSize, int payloadBytes) {
    this(kernel, Slab.allocate(batchSize + 1, payloadBytes));
  }

  /** Works in memory that the caller owns: one row more than a batch has packets. */
  public Recoder(Kernel kernel, Slab payloads) {
    int batchSize = payloads.rows() - 1;
    if (batchSize < 1 || batchSize > Long.SIZE) {
      throw new IllegalArgumentException("a batch cannot have " + batchSize + " packets");
    }
    this.kernel = kernel;
    this.batchSize = batchSize;
    this.payloads = payloads;
    outputRow = new int[] {batchSize};
    heldRows = new int[batchSize];
    weights = new byte[batchSize];
  }

  /** Forgets the batch. */
  public void clear() {
    held = 0;
  }

  /** Copies in source packet {@code index}, or returns false if it is already held. */
  public boolean add(int index, byte[] packet, int payloadOffset) {
    if (holds(index)) {
      return false;
    }
    payloads.put(index, packet, payloadOffset);
    heldRows[rank()] = index;
    held |= 1L << index;
    return true;
  }

  /** Returns a mask with bit i set if source packet i is held. */
  public long held() {
    return held;
  }

  public int rank() {
    return Long.bitCount(held);
  }

  /**
   * Writes a random combination of the held packets: one coefficient for each packet of the batch,
   * and the payload.
   *
   * <p>No held packet gets the weight zero. So a sink that has overheard all but one of them, the
   * usual case at the end of a batch, always gains; with uniform weights it would fail 1 in 256.
   */
  public void recode(
      RandomGenerator random, byte[] out, int coefficientsOffset, int payloadOffset) {
    int rank = rank();
    if (rank == 0) {
      throw new IllegalStateException("no packet is held");
    }
    drawWeights(random, rank);
    clearCoefficients(out, coefficientsOffset);
    for (int j = 0; j < rank; j++) {
      out[coefficientsOffset + heldRows[j]] = weights[j];
    }
    kernel.multiply(weights, payloads, heldRows, rank, payloads, outputRow, 1);
    payloads.get(batchSize, out, payloadOffset);
  }

  /** Writes held packet {@code index} unchanged, with its unit vector. */
  public void repeat(int index, byte[] out, int coefficientsOffset, int payloadOffset) {
    if (!holds(index)) {
      throw new IllegalStateException("packet " + index + " is not held");
    }
    clearCoefficients(out, coefficientsOffset);
    out[coefficientsOffset + index] = 1;
    payloads.get(index, out, payloadOffset);
  }

  private boolean holds(int index) {
    return (held & (1L << checkIndex(index, batchSize))) != 0;
  }

  private void clearCoefficients(byte[] out, int offset) {
    Arrays.fill(out, offset, offset + batchSize, (byte) 0);
  }

  private void drawWeights(RandomGenerator random, int count) {
    int drawn = 0;
    while (drawn < count) {
      for (long bits = random.nextLong(); bits != 0 && drawn < count; bits >>>= Byte.SIZE) {
        if ((byte) bits != 0) {
          weights[drawn++] = (byte) bits;
        }
      }
    }
  }
}
