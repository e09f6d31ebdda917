package batsnet.internal.warmup;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class MemoryTransferTest {
  @Test
  void itCarriesAWholeTransferWhileTheNodeIsIdle() {
    assertThat(new MemoryTransfer().runUnless(() -> false)).isTrue();
  }

  @Test
  void itEndsOnceTheNodeIsBusy() {
    AtomicInteger asked = new AtomicInteger();

    assertThat(new MemoryTransfer().runUnless(() -> asked.incrementAndGet() >= 3)).isFalse();
    assertThat(asked).hasValue(3);
  }
}
