package batsnet.internal.congestion;

import static batsnet.internal.congestion.ScriptedPath.MS;
import static batsnet.internal.congestion.TrafficClass.BULK;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** Two neighbours, of which the second loses more of the same packets. */
class BystanderTest {
  private static final int ROUND_PACKETS = 80;

  private final ScriptedPath path = new ScriptedPath();
  private int lostBySecond;
  private Neighbour first;
  private Neighbour second;

  @Test
  void aFadeAtOneOfThoseWhoHearOneCopySlowsNothing() {
    assertThat(capacityLeftByAFade()).isGreaterThanOrEqualTo(1);
  }

  @Test
  void aCopyOfItsOwnMayHaveABottleneckOfItsOwn() {
    path.transmitter.setCopies(2);

    assertThat(capacityLeftByAFade()).isLessThan(0.7);
  }

  @Test
  void aBystanderHoldsAFileBackOnlyWhenItLagsFarOrIsAlone() {
    rounds(20, 4);

    reportQueueAtSecond(30 * MS);
    assertThat(path.maySend(BULK, first, second)).isTrue();
    assertThat(path.maySend(BULK, second)).isFalse();

    reportQueueAtSecond(80 * MS);
    assertThat(path.maySend(BULK, first, second)).isFalse();
  }

  private double capacityLeftByAFade() {
    rounds(20, 4);
    double before = second.capacity();
    rounds(1, ROUND_PACKETS / 2);
    return second.capacity() / before;
  }

  private void reportQueueAtSecond(long queueNs) {
    path.send(1);
    report(queueNs);
  }

  private void rounds(int count, int lostInEach) {
    for (int round = 0; round < count; round++) {
      for (int i = 0; i < ROUND_PACKETS; i++) {
        path.send(1);
        path.nowNs += MS;
      }
      lostBySecond += lostInEach;
      report(0);
    }
  }

  private void report(long queueAtSecondNs) {
    path.lost = 0;
    first = path.report(1, path.last, 0);
    path.nowNs += queueAtSecondNs;
    path.lost = lostBySecond;
    second = path.report(2, path.last, queueAtSecondNs);
    path.nowNs -= queueAtSecondNs;
  }
}
