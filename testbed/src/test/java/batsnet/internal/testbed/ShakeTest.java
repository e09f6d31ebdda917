package batsnet.internal.testbed;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Random networks, flows and faults. {@code -Dshake.first=N} and {@code -Dshake.seeds=COUNT} choose
 * the seeds, and a failure tells its seed and all that it drew.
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
    new Shake(seed, Shake.Paths.ANY).checkSafety().checkService();
  }

  static LongStream fewerSeeds() {
    return seeds().filter(seed -> seed % 10 == 0);
  }

  @ParameterizedTest
  @MethodSource("fewerSeeds")
  void theSameHoldsWithManyBlocksInFlight(long seed) {
    new Shake(seed, Shake.Paths.LONG).checkSafety().checkService();
  }

  static LongStream halfTheSeeds() {
    return seeds().filter(seed -> seed % 2 == 0);
  }

  @ParameterizedTest
  @MethodSource("halfTheSeeds")
  void theSameHoldsWhereRoutesAreFound(long seed) {
    new Shake(seed, Shake.Paths.FOUND).checkSafety().checkService();
  }

  /** Three flows along a chain of hidden nodes at 1 Mbit/s, where a transfer may time out. */
  @ParameterizedTest
  @ValueSource(longs = {1650, 3042, 5645, 6181, 45898, 65560, 93651})
  void noWrongByteNoFalseSuccessAndNoHangOnACrowdedChannel(long seed) {
    new Shake(seed, Shake.Paths.ANY).checkSafety();
  }
}
