package batsnet.internal.tunnel.lane;

import static batsnet.internal.wire.TunnelData.BATCH_SIZE;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.gf.Kernels;
import batsnet.internal.gf.Slab;
import batsnet.internal.wire.TunnelData;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CellBatchTest {
  private static final int CAPACITY = 500;

  private final CodedCell packet = new CodedCell(CAPACITY);
  private final CellBatch source = newBatch();
  private final byte[][] cells = new byte[BATCH_SIZE][];

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void cellsOfAnyLengthComeThroughARelayThatCannotDecodeThem(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    CellBatch relay = newBatch();
    CellBatch sink = newBatch();
    for (int index = 0; index < BATCH_SIZE; index++) {
      append(index, random.nextInt(24, CAPACITY + 1), random);
      (index % 3 == 0 ? sink : index % 3 == 1 ? relay : newBatch()).add(packet);
    }
    while (sink.span().rank() < BATCH_SIZE) {
      source.combine(source.decoded(), random, packet);
      relay.add(packet);
      relay.combine(relay.span().pivots(), random, packet);
      sink.add(packet);
    }

    assertThat(relay.span().rank()).isLessThan(BATCH_SIZE);
    for (int index = 0; index < BATCH_SIZE; index++) {
      sink.read(index, packet);
      assertThat(packet.copyPayload()).isEqualTo(cells[index]);
    }
  }

  @Test
  void aCellIsDecodedByTheFirstRepairThatLacksNoOther() {
    SplittableRandom random = new SplittableRandom(1);
    CellBatch sink = newBatch();
    for (int index = 0; index < 4; index++) {
      append(index, 100 + 100 * index, random);
    }
    source.read(0, packet);
    sink.add(packet);

    source.combine(0b0011, random, packet);

    assertThat(packet.length()).isEqualTo(200);
    assertThat(sink.add(packet)).isEqualTo(1);
    assertThat(sink.decoded()).isEqualTo(0b0011);
    assertThat(sink.add(packet)).isEqualTo(-1);
  }

  private void append(int index, int length, SplittableRandom random) {
    cells[index] = new byte[length];
    random.nextBytes(cells[index]);
    packet.set(index, ByteBuffer.wrap(cells[index]).putChar(0, (char) length));
    source.add(packet);
  }

  private CellBatch newBatch() {
    return new CellBatch(
        Kernels.best(), Slab.allocate(CellBatch.ROWS, TunnelData.BATCH_SIZE + CAPACITY));
  }
}
