package batsnet.internal.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class RehearsalTest {
  @Test
  void itCarriesAWholeTransferWhileTheNodeIsIdle() {
    assertThat(Rehearsal.run(() -> false)).isTrue();
  }

  @Test
  void itEndsOnceTheNodeIsBusy() {
    AtomicInteger asked = new AtomicInteger();

    assertThat(Rehearsal.run(() -> asked.incrementAndGet() >= 3)).isFalse();
    assertThat(asked).hasValue(3);
  }
}
