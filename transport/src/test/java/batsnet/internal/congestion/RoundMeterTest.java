package batsnet.internal.congestion;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.Arrivals.Arrival;
import batsnet.internal.link.LinkCounts;
import java.util.List;
import org.junit.jupiter.api.Test;

class RoundMeterTest {
  private final SentPackets sent = new SentPackets();
  private final RoundMeter meter = new RoundMeter(sent);

  @Test
  void aRoundGivesTheRateTheLeastQueueAndTheJitterAboveIt() {
    assertThat(report(5, 1000, 0.125)).isNull();
    meter.sample(0.75);
    assertThat(report(10, 251_000, 0.25))
        .isEqualTo(new Round(0.25, 40_000, 0.25, 0.25, new LinkCounts(10, 0, 0), 0.5));
  }

  @Test
  void aRoundTakesFiftyMilliseconds() {
    report(5, 1000, 0);
    assertThat(report(10, 50_999, 0)).isNull();
    assertThat(report(1, 51_000, 0)).isNotNull();
    assertThat(report(10, 52_000, 0)).isNull();
  }

  @Test
  void aRoundTakesThreePackets() {
    report(5, 0, 0);
    assertThat(report(2, 100_000, 0)).isNull();
    assertThat(report(1, 200_000, 0)).isNotNull();
  }

  @Test
  void aPauseOfOverHalfAnHourStillEndsARound() {
    report(5, 0, 0);
    assertThat(report(5, (int) 3_000_000_000L, 0).duration()).isEqualTo(3000);
  }

  @Test
  void aRoundWhoseStartIsForgottenBeginsAgain() {
    report(5, 0, 0);
    assertThat(report(SentPackets.MAX_PACKETS, 100_000, 0)).isNull();
    assertThat(report(5, 200_000, 0).counts().sent()).isEqualTo(5);
  }

  private Round report(int packets, int timeUs, double queue) {
    for (int i = 0; i < packets; i++) {
      sent.add(sent.next(), 1000, 1_000_000_000);
    }
    meter.sample(queue);
    return meter.add(
        new Arrivals(
            1, new LinkCounts(sent.next(), 0, 0), 0, List.of(new Arrival(sent.next() - 1, timeUs))),
        1_500_000_000);
  }
}
