package batsnet.internal.code;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.gf.Gf256;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SubspaceTest {
  @Property(tries = 200, seed = "1")
  void theRankOfASumIsThatOfPlainElimination(
      @ForAll @IntRange(min = 4, max = 64) int size, @ForAll long seed) {
    Random random = new Random(seed);
    List<Subspace> halves = List.of(new Subspace(size), new Subspace(size));
    List<byte[]> all = new ArrayList<>();
    for (int left = random.nextInt(size + 4); left > 0; left--) {
      byte[] vector = new byte[size];
      Subspace half = halves.get(random.nextInt(2));
      if (random.nextBoolean()) {
        int column = random.nextInt(size);
        vector[column] = 1;
        half.addUnit(column);
      } else {
        random.ints(3, 0, size).forEach(column -> vector[column] = (byte) random.nextInt(3));
        half.add(vector, 0);
      }
      all.add(vector);
    }

    Subspace sum = new Subspace(size);
    sum.set(halves.get(0));
    sum.addAll(halves.get(1));

    assertThat(all).noneMatch(vector -> sum.add(vector, 0));
    assertThat(sum.rank()).isEqualTo(plainRank(all));
  }

  @Test
  void enoughCombinationsOfUnitVectorsBecomeUnitVectorsAgain() {
    Subspace span = new Subspace(4);

    span.add(new byte[] {3, 0, 5, 0}, 0);
    assertThat(span.mixed()).isEqualTo(0b0001);
    assertThat(span.freeColumns()).isEqualTo(0b0100);

    span.add(new byte[] {1, 0, 1, 0}, 0);
    assertThat(span.pivots()).isEqualTo(0b0101);
    assertThat(span.mixed()).isZero();
  }

  private static int plainRank(List<byte[]> vectors) {
    int rank = 0;
    for (int row = 0; row < vectors.size(); row++) {
      byte[] vector = vectors.get(row);
      int column = 0;
      while (column < vector.length && vector[column] == 0) {
        column++;
      }
      if (column == vector.length) {
        continue;
      }
      rank++;
      for (byte[] later : vectors.subList(row + 1, vectors.size())) {
        int factor = Gf256.multiply(later[column], Gf256.inverse(vector[column]));
        for (int i = 0; i < vector.length; i++) {
          later[i] ^= (byte) Gf256.multiply(factor, vector[i]);
        }
      }
    }
    return rank;
  }
}
