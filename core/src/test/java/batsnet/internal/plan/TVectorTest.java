package batsnet.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TVectorTest {
  @ParameterizedTest(name = "seed and rank {0}")
  @CsvSource({"0, 0, 0", "1, 1, 2", "3, 3, 4", "4, 5, 5"})
  void drawsANeighbouringWholeNumberWithTheRightMean(int rank, int least, int most) {
    TVector t = TVector.proportional(4, 1.25);
    var random = new SplittableRandom(rank);

    var drawn = IntStream.range(0, 20_000).map(i -> t.draw(rank, random)).summaryStatistics();

    assertThat(drawn.getMin()).isEqualTo(least);
    assertThat(drawn.getMax()).isEqualTo(most);
    assertThat(drawn.getAverage()).isCloseTo(1.25 * rank, within(0.015));
  }
}
