package batsnet.internal.emulation;

import java.util.BitSet;

/**
 * The recorded fate of each frame on one link, played in a loop.
 *
 * @param lost the numbers of the frames that were lost; nobody may change it afterwards
 */
public record Trace(BitSet lost, int frames) {
  boolean loses(long frame) {
    return lost.get((int) (frame % frames));
  }

  double loss() {
    return (double) lost.cardinality() / frames;
  }

  /** The share of the frames lost by {@code other} that this link lost too. */
  double lossWhereLost(Trace other) {
    return other.lost.stream().mapToDouble(frame -> lost.get(frame) ? 1 : 0).average().orElse(0);
  }
}
