package batsnet.internal.congestion;

import static batsnet.internal.congestion.TrafficClass.BULK;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.Arrivals.Arrival;
import batsnet.internal.link.LinkCounts;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NeighbourTest {
  private static final long MS = ScriptedPath.MS;

  /** A packet's time at the first guess of the capacity. */
  private static final long PACKET_NS = 750_000;

  private final ScriptedPath path = new ScriptedPath();
  private final Neighbour neighbour = path.exchange(1, 1, 30 * MS, 0);

  @Test
  void packetsGoUntilThePredictedQueueReachesTheTargetAndAreThenPaced() {
    assertThat(path.burst(BULK, neighbour)).isEqualTo(4);
    path.nowNs = path.alarmNs;
    assertThat(path.burst(BULK, neighbour)).isEqualTo(1);
    assertThat(path.waitNs(BULK, neighbour)).isEqualTo(PACKET_NS);
  }

  @Test
  void aReportedQueueDelaysThePacketsAfterIt() {
    long sentNs = path.nowNs;
    path.send(10);
    path.nowNs += 40 * MS;
    path.report(1, path.last - 9, 10 * MS);
    assertThat(neighbour.queueNs()).isEqualTo(10 * MS);
    assertThat(neighbour.unreported()).isEqualTo(9);
    assertThat(neighbour.servedNs()).isEqualTo(sentNs + 10 * MS + 10 * PACKET_NS);
  }

  @Test
  void aReportOnNothingNewOnlyShowsThatItsSenderLives() {
    path.exchange(1, 5, 30 * MS, 0);
    path.send(20);
    path.report(1, path.last - 20, 10 * MS);
    assertThat(neighbour.queueNs()).isZero();
    assertThat(neighbour.silence.isOverdue()).isFalse();
  }

  @Test
  void theRoundTripLeavesOutTheTimeThatAReportWasHeld() {
    path.send(1);
    path.nowNs += 50 * MS;
    path.transmitter.hear(
        1,
        new Arrivals(
            path.transmitter.numbering().sender(),
            LinkCounts.ZERO,
            28_000,
            List.of(new Arrival(path.last, 100_030_000))),
        LinkCounts.ZERO,
        path.nowNs);
    assertThat(path.transmitter.roundTripNs()).isEqualTo(22 * MS);
    assertThat(neighbour.roundTrip().smoothedNs()).isEqualTo(29e6);
    assertThat(neighbour.roundTrip().deviationNs()).isEqualTo(2e6);
    assertThat(neighbour.roundTrip().samples()).isEqualTo(2);
    path.exchange(1, 1, 29 * MS, 0);
    assertThat(neighbour.roundTrip().deviationNs()).isEqualTo(1.5e6);
  }

  @Test
  void itHasStalledOnceMoreIsUnreportedThanThePathAndPatienceExplain() {
    path.exchange(1, 1, 45 * MS, 15 * MS);
    // The path holds 40 packets, the queue 20, the target 3.7 and patience 16.
    path.send(79);
    assertThat(neighbour.hasStalled()).isFalse();
    path.send(1);
    assertThat(neighbour.hasStalled()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "20000, 2"})
  void aQueueThatHasStoodForFourSecondsIsDrained(long queueUs, int expected) {
    int drains = 0;
    for (int i = 0; i < 90; i++) {
      path.exchange(1, 1, 100 * MS, queueUs * 1000);
      // With the clock at the moment when the queue empties, only a drain can refuse a packet.
      drains += neighbour.readyNs(BULK, 0) > neighbour.servedNs() ? 1 : 0;
    }
    assertThat(drains).isEqualTo(expected);
  }

  @Test
  void aQueueShowsTheCapacityOnlyOfARoundInWhichAPacketHadToWait() {
    path.exchange(1, 3, 100 * MS, 0);
    path.exchange(1, 3, 100 * MS, 0);
    double guess = neighbour.capacity();
    assertThat(path.maySend(BULK, neighbour)).isTrue();
    path.exchange(1, 3, 100 * MS, 20 * MS);
    assertThat(neighbour.capacity()).isEqualTo(guess);
    path.burst(BULK, neighbour);
    path.exchange(1, 0, 100 * MS, 20 * MS);
    assertThat(neighbour.capacity()).isLessThan(guess / 10);
  }

  @Test
  void duringATrialAnEmptyQueueDoesNotLetTheSenderGoFaster() {
    startTrial();
    path.send(100);
    long servedNs = neighbour.servedNs();
    path.report(1, path.last, 0);
    assertThat(neighbour.servedNs()).isEqualTo(servedNs);
  }

  @Test
  void aSpacingIsRequestedAgainOnlyAfterALaterPacketIsReported() {
    path.send(1);
    assertThat(neighbour.takeTurnToRequestSpacing()).isTrue();
    path.report(1, path.last, 0);
    assertThat(neighbour.takeTurnToRequestSpacing()).isFalse();
    path.exchange(1, 1, MS, 0);
    assertThat(neighbour.takeTurnToRequestSpacing()).isTrue();
  }

  @Test
  void afterAJumpOfItsClockTheQueueIsTakenFromTheRoundTrip() {
    path.exchange(1, 1, 35 * MS, 3000 * MS);
    assertThat(neighbour.queueNs()).isBetween(4_990_000L, 5_010_000L);
  }

  @Test
  void whileItCompetesItIgnoresTheQueueAndKeepsTheLeastDelay() {
    for (int i = 0; i < 5; i++) {
      path.exchange(1, 100, 100 * MS, 0);
    }
    for (int i = 0; i < 120; i++) {
      path.exchange(1, 10, 100 * MS, 50 * MS);
    }
    assertThat(neighbour.queueNs()).isEqualTo(50 * MS);
    assertThat(neighbour.servedNs()).isLessThan(path.nowNs - 90 * MS);
  }

  private void startTrial() {
    path.nowNs += 30 * MS;
    path.lost = 50;
    path.exchange(1, 100, 30 * MS, 0);
  }
}
