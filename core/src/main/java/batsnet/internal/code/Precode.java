package batsnet.internal.code;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The parity packets that follow a block's K input packets. Random batches miss a few percent of
 * the columns; the sparse checks recover those cheaply, and the dense checks cover the rare small
 * sets of columns that the sparse ones cannot tell apart.
 */
final class Precode {
  static final int CHECKS_PER_PACKET = 3;
  static final int DENSE_CHECKS = 8;

  /** The precode's random stream. Batches use the streams below 2^32, so none shares it. */
  private static final long STREAM = 1L << Integer.SIZE;

  private Precode() {}

  /**
   * The number of sparse checks. The square root allows for chance in how many columns the batches
   * miss, and comes out the same on every machine.
   */
  static int sparseChecks(int packets) {
    return packets / 20 + (int) Math.sqrt(3 * packets) + 2;
  }

  static int columns(int packets) {
    return packets + sparseChecks(packets) + DENSE_CHECKS;
  }

  /** Returns how each parity column follows from earlier columns, in order. */
  static List<Combination> parities(Block block) {
    SplitMix random = new SplitMix();
    random.start(block.seed(), STREAM);
    List<Combination> parities = sparse(block.packets(), random);
    parities.add(dense(block.columns() - DENSE_CHECKS, random));
    return parities;
  }

  private static List<Combination> sparse(int packets, SplitMix random) {
    int checks = sparseChecks(packets);
    int[][] members = new int[checks][2 * CHECKS_PER_PACKET * packets / checks + 1];
    int[] sizes = new int[checks];
    int[] picked = new int[CHECKS_PER_PACKET];
    boolean[] taken = new boolean[checks];
    for (int packet = 0; packet < packets; packet++) {
      random.pick(picked, CHECKS_PER_PACKET, taken);
      for (int check : picked) {
        if (sizes[check] == members[check].length) {
          members[check] = Arrays.copyOf(members[check], 2 * sizes[check]);
        }
        members[check][sizes[check]++] = packet;
      }
    }
    List<Combination> parities = new ArrayList<>();
    for (int check = 0; check < checks; check++) {
      byte[] weights = new byte[sizes[check]];
      for (int i = 0; i < weights.length; i++) {
        weights[i] = (byte) (1 + random.below(255));
      }
      int[] inputs = Arrays.copyOf(members[check], sizes[check]);
      parities.add(new Combination(weights, inputs, new int[] {packets + check}));
    }
    return parities;
  }

  private static Combination dense(int inputs, SplitMix random) {
    byte[] matrix = new byte[DENSE_CHECKS * inputs];
    random.fill(matrix, matrix.length);
    return new Combination(
        matrix, Combination.range(0, inputs), Combination.range(inputs, DENSE_CHECKS));
  }
}
