package batsnet.internal.tunnel.lane;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.gf.Kernels;
import batsnet.internal.wire.TunnelData;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

class BatchMemoryTest {
  private static final TunnelShape JUMBO = new TunnelShape(10_000_000_000L, 8900);

  private final BatchMemory memory = new BatchMemory(Kernels.best());

  @Test
  void aNewLaneGetsAnEqualShareOfMemoryThatIsFull() {
    Lane busy = new Lane(LaneName.outward(1), JUMBO, memory);
    Lane late = new Lane(LaneName.outward(2), JUMBO, memory);
    fill(busy, 200);

    fill(late, 200);
    fill(busy, 200);

    assertThat(late.gains()).isEqualTo(200L * TunnelData.BATCH_SIZE);
    assertThat(late.batches()).hasSizeBetween(48, 55);
    assertThat(busy.batches()).hasSizeBetween(48, 55);
  }

  private static void fill(Lane lane, int batches) {
    for (int cell = 0; cell < batches * TunnelData.BATCH_SIZE; cell++) {
      lane.append(ByteBuffer.allocate(100), 0, (batch, row, cells, now) -> {}, 0);
    }
  }
}
