package batsnet.internal.congestion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.Arrivals.Arrival;
import batsnet.internal.link.LinkCounts;
import java.util.List;
import org.junit.jupiter.api.Test;

class QueueDelayTest {
  private static final long SECOND = 1_000_000_000;

  private final SentPackets sent = new SentPackets();
  private long nowNs = 100 * SECOND;
  private final QueueDelay delays = new QueueDelay(sent, nowNs);

  @Test
  void theQueueIsTheDelayAboveTheLeastWhateverTheClocksOffset() {
    assertThat(queueUs(1500, Integer.MAX_VALUE - 1000)).isZero();
    assertThat(queueUs(1500, Integer.MAX_VALUE + 2000)).isEqualTo(3000);
  }

  @Test
  void aShortPacketsDelayIsNoMeasureForLongOnes() {
    queueUs(1024, 1000);
    assertThat(queueUs(1025, 9000)).isZero();
  }

  @Test
  void aLongPacketsDelayIsAMeasureForShortOnes() {
    queueUs(1500, 1000);
    assertThat(queueUs(100, 9000)).isEqualTo(8000);
  }

  @Test
  void theLeastDelayIsForgottenAfterTwoEpochs() {
    queueUs(1500, 1000);
    nowNs += 6 * SECOND;
    queueUs(1500, 3000);
    assertThat(queueUs(1500, 3000)).isEqualTo(2000);
    nowNs += 6 * SECOND;
    assertThat(queueUs(1500, 3000)).isZero();
  }

  @Test
  void aProlongedLeastDelayIsKept() {
    queueUs(1500, 1000);
    for (int i = 0; i < 5; i++) {
      nowNs += 4 * SECOND;
      assertThat(queueUs(1500, 3000)).isEqualTo(2000);
      delays.prolong(nowNs);
    }
  }

  @Test
  void aDelayLongerThanTheRoundTripIsAJumpOfAClock() {
    queueUs(1500, 1000);
    assertThat(queueUs(1500, 3_000_000)).isCloseTo(5000, within(1L));
  }

  /** Reports a packet whose round trip took 50 ms, of which 5 were spent in queues. */
  private long queueUs(int bytes, int delayUs) {
    Arrival arrival = new Arrival(sent.next(), (int) (nowNs / 1000) + delayUs);
    sent.add(sent.next(), bytes, nowNs);
    delays.add(new Arrivals(1, LinkCounts.ZERO, 0, List.of(arrival)), 50_000_000, 5_000_000, nowNs);
    return Math.round(delays.of(arrival) * 1e6);
  }
}
