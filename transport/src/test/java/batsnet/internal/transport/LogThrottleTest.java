package batsnet.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LogThrottleTest {
  @Test
  void letsTheFirstLineThroughAndThenOneInTenSeconds() {
    LogThrottle throttle = new LogThrottle();
    assertThat(LongStream.range(0, 25_000).filter(ms -> throttle.allows(ms * 1_000_000)))
        .containsExactly(0L, 10_000L, 20_000L);
  }
}
