package batsnet.internal.relay.tuning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class BeliefTest {
  private static final double ERROR = 0.015;
  private static final int WINDOW = 1000;

  private final Belief belief = new Belief(0.2);
  private final SplittableRandom random = new SplittableRandom(1);
  private long samples;

  @Test
  void noiseAloneHardlyEverMovesIt() {
    assertThat(changesIn(1000, 0.2)).isLessThanOrEqualTo(2);
  }

  @Test
  void aStepMovesItAtOnce() {
    changesIn(50, 0.2);
    assertThat(changesIn(1, 0.35)).isEqualTo(1);
  }

  @Test
  void aDriftWithinTheNoiseMovesItInTime() {
    changesIn(50, 0.2);
    assertThat(changesIn(100, 0.23)).isBetween(1, 3);
    assertThat(belief.value()).isCloseTo(0.23, within(0.015));
  }

  private int changesIn(int windows, double truth) {
    int changes = 0;
    for (int i = 0; i < windows; i++) {
      samples += WINDOW;
      changes += belief.weigh(random.nextGaussian(truth, ERROR), ERROR, samples, WINDOW) ? 1 : 0;
    }
    return changes;
  }
}
