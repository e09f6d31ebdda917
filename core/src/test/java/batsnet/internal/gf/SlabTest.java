package batsnet.internal.gf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import org.junit.jupiter.api.Test;

class SlabTest {
  @Test
  void alignsEveryRow() {
    for (int rowBytes = 1; rowBytes < 200; rowBytes++) {
      Slab slab = Slab.allocate(2, rowBytes);
      assertThat(slab.memory().alignmentOffset(slab.start(1), 64)).isZero();
    }
  }

  @Test
  void copiesRowsInAndOutAtOffsets() {
    Slab first = Slab.allocate(2, 3);
    Slab second = Slab.allocate(3, 3);
    byte[] out = new byte[6];

    first.put(1, new byte[] {9, 1, 2, 3, 9}, 1);
    second.copy(2, first, 1);
    second.get(2, out, 2);

    assertThat(out).containsExactly(0, 0, 1, 2, 3, 0);
  }

  @Test
  void picksASubmatrixInTheOrderAsked() {
    Slab slab = Slab.allocate(3, 3);
    slab.put(0, new byte[] {1, 2, 3}, 0);
    slab.put(2, new byte[] {7, 8, 9}, 0);

    assertThat(slab.submatrix(new int[] {2, 0}, new int[] {2, 0})).containsExactly(9, 7, 3, 1);
  }

  @Test
  void clearsOneLongRowAndNoOther() {
    Slab slab = Slab.allocate(2, 8960);
    slab.set(0, 8959, 200);
    slab.set(1, 0, 200);

    slab.clear(0);

    assertThat(slab.get(0, 8959)).isZero();
    assertThat(slab.get(1, 0)).isEqualTo(200);
  }

  @Test
  void reshapesTheSameMemoryWithinItsCapacity() {
    Slab wide = Slab.allocate(1, 128);
    wide.reshape(2, 10).set(1, 0, 7);

    assertThat(wide.get(0, 64)).isEqualTo(7);
    assertThat(wide.reshape(1, 1).capacityBytes()).isEqualTo(128);
    assertThatIndexOutOfBoundsException().isThrownBy(() -> wide.reshape(3, 10));
  }

  @Test
  void refusesPaddingAndImpossibleShapes() {
    assertThatIndexOutOfBoundsException().isThrownBy(() -> Slab.allocate(1, 10).get(0, 10));
    assertThatIllegalArgumentException().isThrownBy(() -> Slab.allocate(-1, 10));
    assertThatIllegalArgumentException().isThrownBy(() -> Slab.allocate(1 << 20, 1 << 12));
  }
}
