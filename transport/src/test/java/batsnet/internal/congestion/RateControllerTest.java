package batsnet.internal.congestion;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.link.LinkCounts;
import org.junit.jupiter.api.Test;

class RateControllerTest {
  private static final double RATE = 400_000;

  private final RateController controller = new RateController(RATE, false);
  private long packets;

  @Test
  void lossAmongAFewProbesLeavesTheRateAlone() {
    rounds(20, 1000, 0);
    rounds(6, 1000, 12);

    assertThat(controller.rate()).isGreaterThanOrEqualTo(RATE);
  }

  @Test
  void aTrialEndsWhenTheNodeRunsOutOfData() {
    rounds(20, RATE / 8, 0);
    rounds(6, RATE / 8, 12);
    assertThat(controller.rate()).isLessThan(RATE / 4);

    rounds(1, 1000, 0);

    assertThat(controller.rate()).isGreaterThanOrEqualTo(RATE);
  }

  @Test
  void aTrialThatFewPacketsSurviveEndsInSeconds() {
    rounds(20, RATE / 8, 0);
    rounds(6, RATE / 8, 12);
    assertThat(controller.rate()).isLessThan(RATE / 4);

    for (int second = 0; second < 10; second++) {
      var round = new Round(1, 4000, 0, 0, 0, false, new LinkCounts(3, 2, 1), packets, 0, 0.001);
      packets += round.counts().sent();
      controller.update(round, Double.MAX_VALUE, packets);
    }

    assertThat(controller.rate()).isGreaterThanOrEqualTo(RATE);
  }

  @Test
  void heavyLossAtACrawlDoesNotKeepTheRateThere() {
    RateController crawling = new RateController(5000, false);
    for (int i = 0; i < 12; i++) {
      var counts = new LinkCounts(20, 19, 1);
      crawling.update(
          new Round(1, crawling.rate(), 0, 0, 0, false, counts, 20L * i, 0, 0.001),
          Double.MAX_VALUE,
          20L * (i + 1));
    }

    assertThat(crawling.rate()).isGreaterThan(100_000);
  }

  /** Rounds of 20 packets with no queue, in which the node had less to send than its rate. */
  private void rounds(int count, double servedRate, int lost) {
    for (int i = 0; i < count; i++) {
      var counts = new LinkCounts(20, lost, lost / 2);
      var round = new Round(0.5, servedRate, 0, 0, 0, true, counts, packets, 0, 0.001);
      packets += counts.sent();
      controller.update(round, Double.MAX_VALUE, packets);
    }
  }
}
