package batsnet.internal.congestion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PacerTest {
  private static final int PACKET_BYTES = 1280;

  private final Pacer pacer = new Pacer();

  @ParameterizedTest
  @ValueSource(longs = {100_000, 1_000_000, 10_000_000, 100_000_000, 500_000_000})
  void holdsTheRateAlthoughTimersAreUpToAMillisecondLate(long rate) {
    SplittableRandom random = new SplittableRandom(rate);
    long durationNs = 30_000_000_000L;
    long packets = 0;
    for (long nowNs = 0; nowNs < durationNs; ) {
      int burst = burstAt(nowNs, rate);
      assertThat(burst).isLessThanOrEqualTo(mostInABurst(rate));
      packets += burst;
      nowNs = pacer.freeNs() + random.nextLong(1_000_000);
    }
    assertThat(packets * PACKET_BYTES * 8 / 30).isCloseTo(rate, withinPercentage(2));
  }

  @ParameterizedTest
  @ValueSource(longs = {100_000, 10_000_000, 500_000_000})
  void makesUpForNoLongPause(long rate) {
    burstAt(0, rate);
    assertThat(burstAt(60_000_000_000L, rate)).isBetween(1, mostInABurst(rate));
  }

  @ParameterizedTest
  @CsvSource({"false, 1000", "true, 987"})
  void makesUpGentlyForBeingHeldUpButNotForHavingNothingToSend(boolean idle, int expected) {
    long rate = 1000 * 8 * PACKET_BYTES;
    int packets = 0;
    for (long nowNs = 0; nowNs < 1_000_000_000; nowNs += 500_000) {
      if (nowNs < 500_000_000 || nowNs >= 515_000_000) {
        int burst = burstAt(nowNs, rate);
        assertThat(burst).isLessThanOrEqualTo(2);
        packets += burst;
      } else if (idle) {
        pacer.rest();
      }
    }
    assertThat(packets).isCloseTo(expected, within(2));
  }

  @Test
  void whatWasOwedAtACrawlIsForgottenWithThatRate() {
    burstAt(1_000_000_000, 1000);
    assertThat(burstAt(1_100_000_000, 1000)).isZero();
    assertThat(burstAt(1_100_000_000, 10_000_000)).isPositive();
  }

  private int burstAt(long nowNs, long rate) {
    int packets = 0;
    pacer.setRate(rate);
    for (; nowNs >= pacer.freeNs(); packets++) {
      pacer.charge(PACKET_BYTES, nowNs);
    }
    return packets;
  }

  private static int mostInABurst(long rate) {
    return (int) Math.max(2, rate / 500 / (8 * PACKET_BYTES));
  }
}
