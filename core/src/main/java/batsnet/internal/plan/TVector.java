package batsnet.internal.plan;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The recoded packets to send for a batch of each rank from 0 to M. Immutable. */
public final class TVector {
  private final double[] packets;

  /** Keeps {@code packets}, which the caller must not change afterwards. */
  TVector(double... packets) {
    this.packets = packets;
  }

  /** The vector t[r] = r · {@code perRank}. */
  public static TVector proportional(int batchSize, double perRank) {
    return new TVector(IntStream.rangeClosed(0, batchSize).mapToDouble(r -> r * perRank).toArray());
  }

  /** The mean number of packets for a batch of this rank. */
  public double get(int rank) {
    return packets[rank];
  }

  /** M, the batch size. */
  public int batchSize() {
    return packets.length - 1;
  }

  /** All M + 1 entries. */
  public List<Double> values() {
    return Arrays.stream(packets).boxed().toList();
  }

  /** The greatest entry. */
  double most() {
    return Arrays.stream(packets).max().orElseThrow();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof TVector that && Arrays.equals(packets, that.packets);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(packets);
  }

  @Override
  public String toString() {
    return Arrays.toString(packets);
  }
}
