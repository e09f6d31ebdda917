package batsnet.internal.testbed;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random networks, flows and faults. {@code -Dshake.first=N} and {@code -Dshake.seeds=COUNT} choose
 * the seeds, and a failure tells its seed and all that it drew.
 *
 * <p>Of the first 10,000, two fail, each with three flows to six sinks among hidden nodes. In 5645
 * a source times out, and in 6181 a tunnel leaves one sink unserved.
 */
@Tag("long")
class ShakeTest {
  static LongStream seeds() {
    long first = Long.getLong("shake.first", 0);
    return LongStream.range(first, first + Long.getLong("shake.seeds", 40));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noWrongByteNoFalseSuccessNoHangAndCompletionWhileAPathRemains(long seed) {
    new Shake(seed).run();
  }
}
