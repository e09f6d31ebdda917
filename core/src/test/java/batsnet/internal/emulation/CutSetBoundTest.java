package batsnet.internal.emulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.core.PerLink;
import batsnet.internal.plan.Channel;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CutSetBoundTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @ParameterizedTest
  @CsvSource({
    "LINES,  0, 0.3, 0.9, 0.9, 0.7",
    "LINES,  8, 0.2, 0.2, 1,   0.8",
    "LINES,  4, 0.1, 0.4, 1,   0.6",
    "LINES,  4, 0.2, 0.2, 0.8, 0.84",
    "LINES,  3, 1,   1,   0.5, 0.5",
    "LINES,  2, 1,   1,   0.5, 0",
    "SHARED, 0, 0.3, 0.9, 0.9, 0.7",
    "SHARED, 1, 0.2, 0.2, 0.8, 0.4666667",
    "SHARED, 1, 0.2, 0.9, 0.5, 0.5",
    "SHARED, 7, 0.2, 0.2, 1,   0.1",
    "SHARED, 3, 0,   0,   0,   0.5",
    "SHARED, 2, 0.2, 1,   1,   0"
  })
  void matchesWhatCanBeWorkedOutByHand(
      MediumKind medium, int relays, double sr, double rd, double sd, double capacity) {
    assertThat(new CutSetBound(new Topology(relays, 3), medium, 1).at(new PerLink(sr, rd, sd)))
        .isCloseTo(capacity, within(1e-6));
  }

  @Test
  void agreesWithThePlannerOnTheTriangle() {
    for (int i = 0; i < 100; i++) {
      PerLink loss = PerLink.of(link -> random.nextDouble());
      double omega = random.nextDouble(0.1, 5);
      assertThat(new CutSetBound(Topology.TRIANGLE, MediumKind.LINES, omega).at(loss))
          .isCloseTo(Channel.independent(loss, omega).capacity(), within(1e-12));
    }
  }

  @Test
  void sharingIsNoBetterThanLinesAndNoWorseThanEqualTurns() {
    double[] awkward = {0, 1, 0.5, 0.999, 0.999999};
    for (int i = 0; i < 400; i++) {
      PerLink loss =
          PerLink.of(
              link -> random.nextBoolean() ? random.nextDouble() : awkward[random.nextInt(5)]);
      Topology chain = new Topology(random.nextInt(9), 1);
      double onLines = new CutSetBound(chain, MediumKind.LINES, 1).at(loss);
      assertThat(new CutSetBound(chain, MediumKind.SHARED, 1).at(loss))
          .as("%s, %s", chain, loss)
          .isBetween(onLines / (chain.relays() + 1) - 1e-9, onLines + 1e-9);
    }
  }
}
