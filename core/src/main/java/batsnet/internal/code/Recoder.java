package batsnet.internal.code;

import static java.util.Objects.checkIndex;

import batsnet.internal.gf.Gf256;
import batsnet.internal.gf.Kernel;
import batsnet.internal.gf.Slab;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * What a relay holds of one batch, and the packets that it can make from that. It keeps each packet
 * that raises its rank as a <em>row</em>, in the order of arrival. One thread uses a recoder for
 * batch after batch, with no allocation.
 */
public final class Recoder {
  /** In place of a source packet's index, for a row that an earlier relay has recoded. */
  private static final int RECODED = -1;

  private final Kernel kernel;
  private final int batchSize;
  private final Subspace span;

  // One more row than a batch has packets, which takes the combination.
  private final Slab payloads;
  private final int[] rows;
  private final int[] outputRow;
  private final int[] indexes;
  private final byte[] weights;

  /** The coefficients of the recoded rows. Allocated when the first one comes. */
  private byte[] vectors = {};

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
    span = new Subspace(batchSize);
    rows = Combination.range(0, batchSize);
    outputRow = new int[] {batchSize};
    indexes = new int[batchSize];
    weights = new byte[batchSize];
  }

  /** Forgets the batch. */
  public void clear() {
    span.setUnits(0);
  }

  /** Copies in source packet {@code index} if it raises the rank, and tells whether it did. */
  public boolean add(int index, byte[] packet, int payloadOffset) {
    int row = rank();
    if (!span.addUnit(index)) {
      return false;
    }
    indexes[row] = index;
    payloads.put(row, packet, payloadOffset);
    return true;
  }

  /** Copies in a packet with any coefficients if it raises the rank, and tells whether it did. */
  public boolean addRecoded(byte[] packet, int coefficientsOffset, int payloadOffset) {
    int row = rank();
    if (!span.add(packet, coefficientsOffset)) {
      return false;
    }
    vectors = vectors.length == 0 ? new byte[batchSize * batchSize] : vectors;
    System.arraycopy(packet, coefficientsOffset, vectors, row * batchSize, batchSize);
    indexes[row] = RECODED;
    payloads.put(row, packet, payloadOffset);
    return true;
  }

  /** The number of rows. */
  public int rank() {
    return span.rank();
  }

  /** Adds the coefficients of the first {@code count} rows to a subspace. */
  public void addRowsTo(Subspace sum, int count) {
    if (count == rank()) {
      sum.addAll(span);
      return;
    }
    for (int row = 0; row < count; row++) {
      if (indexes[row] == RECODED) {
        sum.add(vectors, row * batchSize);
      } else {
        sum.addUnit(indexes[row]);
      }
    }
  }

  /**
   * Writes a random combination of the rows: one coefficient for each packet of the batch, and the
   * payload.
   *
   * <p>No row gets the weight zero. So a sink that has overheard all but one of them, the usual
   * case at the end of a batch, always gains; with uniform weights it would fail 1 in 256.
   */
  public void recode(
      RandomGenerator random, byte[] out, int coefficientsOffset, int payloadOffset) {
    int rank = rank();
    if (rank == 0) {
      throw new IllegalStateException("no packet is held");
    }
    drawWeights(random, rank);
    Arrays.fill(out, coefficientsOffset, coefficientsOffset + batchSize, (byte) 0);
    for (int row = 0; row < rank; row++) {
      addCoefficients(row, weights[row], out, coefficientsOffset);
    }
    kernel.multiply(weights, payloads, rows, rank, payloads, outputRow, 1);
    payloads.get(batchSize, out, payloadOffset);
  }

  /** Writes one row as it came. */
  public void repeat(int row, byte[] out, int coefficientsOffset, int payloadOffset) {
    checkIndex(row, rank());
    Arrays.fill(out, coefficientsOffset, coefficientsOffset + batchSize, (byte) 0);
    addCoefficients(row, (byte) 1, out, coefficientsOffset);
    payloads.get(row, out, payloadOffset);
  }

  private void addCoefficients(int row, byte weight, byte[] out, int offset) {
    if (indexes[row] == RECODED) {
      Gf256.multiplyAdd(weight, vectors, row * batchSize, out, offset, batchSize);
    } else {
      out[offset + indexes[row]] ^= weight;
    }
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
