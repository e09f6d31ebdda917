package batsnet.internal.code;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.gf.Slab;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SlabPoolTest {
  private static final int KIB = 1024;

  private final SlabPool pool = new SlabPool(100 * KIB);

  @Test
  void reusesMemoryForASimilarShapeButNotForAFarSmallerOne() {
    pool.give(pool.take(64, KIB));
    pool.take(1, KIB);
    assertThat(pool.allocatedBytes()).isEqualTo(65 * KIB);
    Slab similar = pool.take(100, 500);
    assertThat(pool.allocatedBytes()).isEqualTo(65 * KIB);
    assertThat(List.of(similar.rows(), similar.rowBytes())).containsExactly(100, 500);
  }

  @Test
  void keepsNoMoreThanItsLimit() {
    Stream.generate(() -> pool.take(32, KIB)).limit(10).toList().forEach(pool::give);
    pool.give(pool.take(128, KIB));
    long before = pool.allocatedBytes();
    for (int i = 0; i < 10; i++) {
      pool.take(32, KIB);
    }
    pool.take(128, KIB);
    assertThat(pool.allocatedBytes() - before).isGreaterThanOrEqualTo((7 * 32 + 128) * KIB);
  }
}
