package batsnet.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdleTimeTest {
  /** A skewed count with a mean of 7.8. */
  private static final double[] CHANCE = {0.1, 0.4, 0.3, 0.2};

  private static final TVector PACKETS = new TVector(0, 6, 8, 15);
  private static final PacketCount PER_BATCH = PacketCount.perBatch(CHANCE, PACKETS);

  @ParameterizedTest
  @CsvSource({"8, 1, 1", "8, 1, 2", "8, 1, 30", "23, 3, 30", "5, 2, 30", "49, 4, 30"})
  void aShortTransferMatchesTheTransitionMatrix(int numerator, int denominator, int batches) {
    assertThat(new IdleTime(PER_BATCH, (double) numerator / denominator).exact(batches))
        .isCloseTo(byTransitionMatrix(numerator, denominator, batches), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"7, 1", "39, 5", "8, 1", "12, 1"})
  void aLongTransferMatchesItToAThousandthOfASlotPerBatch(int numerator, int denominator) {
    assertThat(new IdleTime(PER_BATCH, (double) numerator / denominator).exact(400) / 400)
        .isCloseTo(byTransitionMatrix(numerator, denominator, 400) / 400, within(0.001));
  }

  @ParameterizedTest(name = "seed {0}")
  @CsvSource({"1, 8, 10", "2, 7.853981634, 40", "3, 3.14159265, 40", "4, 8.1, 300"})
  void monteCarloAgrees(long seed, double sourceSlots, int batches) {
    var idle = new IdleTime(PER_BATCH, sourceSlots);

    assertThat(idle.monteCarlo(batches, 20_000, new SplittableRandom(seed)))
        .isCloseTo(idle.exact(batches), withinPercentage(1.5));
  }

  @Test
  void aRelayThatAlwaysFinishesEarlyIdlesForTheRest() {
    var five = PacketCount.perBatch(new double[] {1}, new TVector(5));

    assertThat(new IdleTime(five, 8).exact(1_000_000_000))
        .isCloseTo(8 + 3 * 999_999_999.0, within(0.01));
  }

  /** The paper's method, for a rational ωM. A state is the backlog, in 1/denominator of a slot. */
  private static double byTransitionMatrix(int numerator, int denominator, int batches) {
    double idle = numerator;
    double[] backlog = {1};
    for (int batch = 1; batch < batches; batch++) {
      double[] next = new double[backlog.length + (int) PACKETS.most() * denominator];
      for (int state = 0; state < backlog.length; state++) {
        for (int r = 0; r < CHANCE.length; r++) {
          int lead = numerator - state - (int) PACKETS.get(r) * denominator;
          idle += backlog[state] * CHANCE[r] * Math.max(lead, 0);
          next[Math.max(-lead, 0)] += backlog[state] * CHANCE[r];
        }
      }
      backlog = next;
    }
    return idle / denominator;
  }
}
