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

class TransmitterTest {
  private static final long MS = ScriptedPath.MS;
  private static final TrafficClass LIVE = TrafficClass.live(100 * MS);

  private final ScriptedPath path = new ScriptedPath();
  private final Transmitter transmitter = path.transmitter;

  @Test
  void withNoAnswerAFirstWindowGoesAtTwoMegabitsAndThenProbes() {
    path.burst(BULK);
    assertThat(path.waitNs(BULK)).isEqualTo(6 * MS);
    while (path.last < 32) {
      path.nowNs = path.alarmNs;
      path.burst(BULK);
    }
    assertThat(path.waitNs(BULK)).isEqualTo(1_500_000);
    assertThat(transmitter.isBlind()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"12000000, 2000", "100000, 128"})
  void atAGivenRateTwoSecondsGoAfterEachAnswerButNoFewerThanAReceiptTakes(long cap, int packets) {
    transmitter.setCap(cap);
    assertThat(path.burst(BULK)).isEqualTo(packets);
    transmitter.hearAnswer(path.nowNs);
    assertThat(path.burst(BULK)).isEqualTo(packets);
    assertThat(transmitter.isBlind()).isFalse();
  }

  @Test
  void answersWithNoReportsLeaveTheNodeBlindAtTwoMegabits() {
    transmitter.hearAnswer(path.nowNs);
    assertThat(transmitter.isBlind()).isTrue();
    assertThat(transmitter.bitsPerSecond()).isEqualTo(2_000_000);
    path.send(333);
    assertThat(path.waitNs(BULK)).isEqualTo(6 * MS);
    path.send(1);
    assertThat(path.waitNs(BULK)).isEqualTo(12 * MS);
    path.report(1, path.last, 0);
    assertThat(transmitter.isBlind()).isFalse();
  }

  @Test
  void probesGrowRarerAsASilenceLastsUpToABound() {
    path.maySend(BULK);
    path.nowNs += 320 * MS;
    path.send(32);
    assertThat(path.waitNs(BULK)).isEqualTo(11_500_000);
    path.nowNs += 60_000 * MS;
    assertThat(path.burst(BULK)).isEqualTo(1);
    assertThat(path.waitNs(BULK)).isEqualTo(251_500_000);
    assertThat(path.waitNs(LIVE)).isEqualTo(26_500_000);
  }

  @Test
  void aQueueThatIsOnlyPredictedIsProbed() {
    Neighbour neighbour = path.exchange(1, 1, MS, 0);
    neighbour.restart(15_000);
    path.send(100);
    assertThat(neighbour.servedNs() - path.nowNs).isEqualTo(10_000 * MS);
    assertThat(path.waitNs(LIVE, neighbour)).isEqualTo(450 * MS);
  }

  @Test
  void reportsOnAnotherSenderOrOnUnknownPacketsAreRefused() {
    path.send(1);
    assertThat(path.report(1, path.last + 1, 0)).isNull();
    assertThat(
            transmitter.hear(
                1,
                new Arrivals(0, LinkCounts.ZERO, 0, List.of(new Arrival(path.last, 0))),
                LinkCounts.ZERO,
                path.nowNs))
        .isNull();
    assertThat(transmitter.neighbourCount()).isZero();
  }

  @Test
  void aFileWaitsForTheSlowestNeighbourAndATunnelForTheFastest() {
    Neighbour fast = path.exchange(1, 1, MS, 0);
    Neighbour slow = path.report(2, path.last, 0);
    slow.restart(15_000);
    path.send(1);
    assertThat(path.maySend(BULK, fast)).isTrue();
    assertThat(path.maySend(BULK, slow, fast)).isFalse();
    assertThat(path.maySend(LIVE, slow)).isFalse();
    assertThat(path.maySend(LIVE, fast, slow)).isTrue();
  }

  @Test
  void theRateIsTheSlowestNeighboursUntilThatIsGone() {
    path.exchange(1, 1, MS, 0);
    path.report(2, path.last, 0).restart(15_000);
    path.exchange(1, 1, MS, 0);
    assertThat(transmitter.bitsPerSecond()).isEqualTo(120_000);
    assertThat(transmitter.neighbourCount()).isEqualTo(2);
    path.exchange(1, 1, 5000 * MS, 0);
    assertThat(transmitter.bitsPerSecond()).isEqualTo(16_000_000);
    assertThat(transmitter.neighbourCount()).isEqualTo(1);
  }

  @Test
  void aFurtherNeighbourStartsAtTheSlowestsRate() {
    path.exchange(1, 1, MS, 0).restart(15_000);
    assertThat(path.report(2, path.last, 0).capacity()).isEqualTo(15_000);
  }

  @Test
  void aFullTableDropsTheNeighbourThatHasBeenSilentLongest() {
    Neighbour first = path.exchange(1, 1, MS, 0);
    Neighbour second = path.exchange(2, 1, MS, 0);
    path.exchange(1, 1, MS, 0);
    for (int id = 3; id <= 33; id++) {
      path.exchange(id, 1, MS, 0);
    }
    assertThat(path.report(1, path.last, 0)).isSameAs(first);
    assertThat(path.report(2, path.last, 0)).isNotSameAs(second);
  }

  @ParameterizedTest
  @CsvSource({"false, false, false", "true, false, true", "false, true, true"})
  void aStalledNeighbourStopsAFileButNotATunnelNorANodeAtItsCap(
      boolean live, boolean capped, boolean goesOn) {
    transmitter.setCap(capped ? 8_000_000 : Transmitter.NO_CAP);
    Neighbour neighbour = path.exchange(1, 1, MS, 0);
    path.send(100);
    path.nowNs += 500 * MS;
    assertThat(path.burst(live ? LIVE : BULK, neighbour) > 1).isEqualTo(goesOn);
  }

  @Test
  void aTunnelKeepsItsPaceTowardANeighbourThatIsGone() {
    Neighbour neighbour = path.exchange(1, 1, MS, 0);
    path.send(100);
    path.nowNs += 500 * MS;
    int whilePresent = path.burst(LIVE, neighbour);
    path.nowNs += 5000 * MS;
    assertThat(path.burst(LIVE, neighbour)).isEqualTo(whilePresent).isGreaterThan(1);
  }

  @Test
  void aTunnelKeepsToTheQueueOfAMoreUrgentOneWhileThatSends() {
    Neighbour neighbour = path.exchange(1, 1, MS, 0);
    TrafficClass patient = TrafficClass.live(1000 * MS);
    path.nowNs += 200 * MS;
    int urgent = path.burst(LIVE, neighbour);
    path.nowNs += 200 * MS;
    assertThat(path.burst(patient, neighbour)).isEqualTo(urgent);
    path.nowNs += TightestDeadline.MEMORY_NS;
    assertThat(path.burst(patient, neighbour)).isGreaterThan(5 * urgent);
  }

  @Test
  void sendingStopsBeforeReportsCouldNoLongerBeUnderstood() {
    Neighbour neighbour = path.exchange(1, 1, MS, 0);
    neighbour.restart(1e12);
    assertThat(path.burst(LIVE, neighbour)).isEqualTo(SentPackets.MAX_PACKETS / 8 * 7);
  }

  @ParameterizedTest
  @CsvSource({"false, true", "true, false"})
  void theQueueIsJudgedAsAFilesIfOneHasAskedSinceTheLastReport(
      boolean fileAsks, boolean overloaded) {
    path.maySend(BULK);
    Neighbour neighbour = path.exchange(1, 1, MS, 0);
    path.maySend(fileAsks ? BULK : LIVE, neighbour);
    path.burst(LIVE, neighbour);
    path.exchange(1, 0, 100 * MS, 80 * MS);
    assertThat(neighbour.isOverloaded()).isEqualTo(overloaded);
  }

  @Test
  void aGivenRateHoldsUntilThePathIsFoundToCarryLess() {
    transmitter.setCap(1_000_000);
    Neighbour neighbour = path.exchange(1, 1, MS, 0);
    assertThat(neighbour.capacity()).isEqualTo(250_000);
    assertThat(transmitter.bitsPerSecond()).isEqualTo(1_000_000);
    assertThat(transmitter.isAtCap()).isTrue();
    neighbour.restart(100_000);
    transmitter.setCap(1_000_000);
    assertThat(transmitter.bitsPerSecond()).isEqualTo(800_000);
    assertThat(transmitter.isAtCap()).isFalse();
  }

  @Test
  void afterACrawlIsLiftedTheRateIsFoundAfreshAtOnce() {
    transmitter.setCap(1000);
    Neighbour neighbour = path.exchange(1, 1, MS, 0);
    path.send(1);
    transmitter.setCap(Transmitter.NO_CAP);
    assertThat(transmitter.bitsPerSecond()).isEqualTo(16_000_000);
    assertThat(path.burst(BULK, neighbour)).isEqualTo(4);
  }

  @Test
  void afterACrawlIsLiftedAFlowThatHasNoReportYetGoesAtOnceToo() {
    transmitter.setCap(1000);
    path.exchange(1, 1, MS, 0);
    path.send(1);
    transmitter.setCap(Transmitter.NO_CAP);
    assertThat(path.waitNs(BULK)).isZero();
  }

  @Test
  void aBlindSenderMakesUpForATimerThatIsLateByUpToAPacket() {
    path.burst(BULK);
    path.nowNs = path.alarmNs + 2 * MS;
    assertThat(path.burst(BULK)).isEqualTo(1);
    assertThat(path.waitNs(BULK)).isEqualTo(4 * MS);
    path.nowNs += 1000 * MS;
    assertThat(path.burst(BULK)).isEqualTo(2);
  }

  @Test
  void aStalledNeighbourDoesNotOpenTheBlindWindow() {
    Neighbour neighbour = path.exchange(1, 1, MS, 0);
    path.send(25);
    path.nowNs += 500 * MS;
    assertThat(path.burst(BULK, neighbour)).isEqualTo(1);
  }

  @Test
  void theRateIsTheSlowestNeighboursWhicheverReportedFirst() {
    Neighbour first = path.exchange(1, 1, MS, 0);
    path.report(2, path.last, 0);
    first.restart(15_000);
    path.exchange(2, 1, MS, 0);
    assertThat(transmitter.bitsPerSecond()).isEqualTo(120_000);
  }

  @Test
  void aTunnelMayQueueForATenthOfItsDeadline() {
    assertThat(path.burst(TrafficClass.live(200 * MS), path.exchange(1, 1, MS, 0))).isEqualTo(27);
  }

  @Test
  void theLimitIsWhatHeldForMostOfTheLastSecond() {
    transmitter.setCap(1_000_000);
    path.send(1);
    path.nowNs += 900 * MS;
    transmitter.idle(path.nowNs);
    assertThat(transmitter.limit()).isEqualTo(RateLimit.INPUT);
    path.nowNs += 100 * MS;
    transmitter.allows(Long.MAX_VALUE, RateLimit.NEXT_HOP, path.nowNs);
    assertThat(transmitter.limit()).isEqualTo(RateLimit.CAP);
    path.nowNs += 1000 * MS;
    transmitter.idle(path.nowNs);
    assertThat(transmitter.limit()).isEqualTo(RateLimit.NEXT_HOP);
    path.nowNs += 1000 * MS;
    path.send(1);
    assertThat(transmitter.limit()).isEqualTo(RateLimit.INPUT);
  }
}
