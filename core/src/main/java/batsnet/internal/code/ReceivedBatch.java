package batsnet.internal.code;

import batsnet.internal.gf.Gf256;
import java.util.Arrays;

/**
 * The linearly independent packets that the sink holds of one batch. A {@link Subspace} would take
 * the memory of a full batch from the first packet on, and a block may have thousands of batches.
 */
final class ReceivedBatch {
  /**
   * The batch at one moment, for another thread.
   *
   * @param packets their numbers in the {@link PayloadStore}
   * @param coefficients a row for each packet, as it came
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
  record Snapshot(int id, int degree, int[] packets, byte[] coefficients) {}

  private final int id;
  private final int degree;
  private final int size;
  private int rank;
  private int[] packets = {};
  private byte[] coefficients = {};

  // The same rows in echelon form: each is zero before its pivot, and at all earlier rows' pivots.
  private byte[] echelon = {};
  private int[] pivots = {};

  ReceivedBatch(int id, int degree, int size) {
    this.id = id;
    this.degree = degree;
    this.size = size;
  }

  int degree() {
    return degree;
  }

  int rank() {
    return rank;
  }

  /** Keeps the packet with these coefficients if it raises the rank, and tells whether it did. */
  boolean add(int packet, byte[] vector, int offset) {
    if (rank == size) {
      return false;
    }
    makeRoom();
    int row = rank * size;
    System.arraycopy(vector, offset, echelon, row, size);
    for (int i = 0; i < rank; i++) {
      int from = i * size + pivots[i];
      int to = row + pivots[i];
      int factor = Gf256.divide(echelon[to], echelon[from]);
      Gf256.multiplyAdd(factor, echelon, from, echelon, to, size - pivots[i]);
    }
    for (int pivot = 0; pivot < size; pivot++) {
      if (echelon[row + pivot] != 0) {
        System.arraycopy(vector, offset, coefficients, row, size);
        pivots[rank] = pivot;
        packets[rank++] = packet;
        return true;
      }
    }
    return false;
  }

  Snapshot snapshot() {
    return new Snapshot(
        id, degree, Arrays.copyOf(packets, rank), Arrays.copyOf(coefficients, rank * size));
  }

  /** Grows with the rank, so that batches of a single packet take little memory. */
  private void makeRoom() {
    if (rank == packets.length) {
      int rows = Math.max(1, 2 * rank);
      packets = Arrays.copyOf(packets, rows);
      pivots = Arrays.copyOf(pivots, rows);
      coefficients = Arrays.copyOf(coefficients, rows * size);
      echelon = Arrays.copyOf(echelon, rows * size);
    }
  }
}
