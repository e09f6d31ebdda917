package batsnet.internal.code;

import batsnet.internal.gf.Gf256;
import java.util.ArrayList;
import java.util.List;

/** The linearly independent packets that the sink holds of one batch. */
final class ReceivedBatch {
  /** A packet's coefficients as they came, and its number in the {@link PayloadStore}. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
  record CodedPacket(byte[] coefficients, int number) {}

  /** The batch at one moment, for another thread. */
  record Frozen(int id, int degree, List<CodedPacket> packets) {}

  /** A vector that is 1 at its pivot, and 0 before it and at the pivots of all earlier vectors. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Reduced(byte[] vector, int pivot) {}

  private final int id;
  private final int degree;
  private final List<CodedPacket> packets = new ArrayList<>();
  private final List<Reduced> basis = new ArrayList<>();

  ReceivedBatch(int id, int degree) {
    this.id = id;
    this.degree = degree;
  }

  int degree() {
    return degree;
  }

  int rank() {
    return packets.size();
  }

  /** Keeps the packet if it raises the rank, and tells whether it did. */
  boolean add(CodedPacket packet) {
    byte[] vector = packet.coefficients().clone();
    for (Reduced known : basis) {
      int factor = vector[known.pivot()];
      for (int i = known.pivot(); factor != 0 && i < vector.length; i++) {
        vector[i] ^= (byte) Gf256.multiply(factor, known.vector()[i]);
      }
    }
    for (int pivot = 0; pivot < vector.length; pivot++) {
      if (vector[pivot] != 0) {
        int inverse = Gf256.inverse(vector[pivot]);
        for (int i = pivot; i < vector.length; i++) {
          vector[i] = (byte) Gf256.multiply(inverse, vector[i]);
        }
        basis.add(new Reduced(vector, pivot));
        packets.add(packet);
        return true;
      }
    }
    return false;
  }

  Frozen snapshot() {
    return new Frozen(id, degree, List.copyOf(packets));
  }
}
