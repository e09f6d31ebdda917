package batsnet.internal.tunnel.lane;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OriginClockTest {
  private static final long MS = 1_000_000;
  private static final long TRANSIT = 20 * MS;

  /** The larger offsets make the readings wrap. */
  @ParameterizedTest
  @ValueSource(longs = {0, -5000, 2_147_000, 2_147_484, 4_294_000})
  void timeInAQueueShowsAsAgeWhateverTheOffset(long aheadMs) {
    OriginClock clock = new OriginClock();
    for (long sentNs = 0; sentNs < 2000 * MS; sentNs += 10 * MS) {
      int readingUs = OriginClock.micros(sentNs + aheadMs * MS);
      long nowNs = sentNs + TRANSIT + sentNs / 20;

      clock.observe(0, readingUs, TRANSIT, nowNs);

      assertThat(clock.localNs(readingUs, nowNs)).isEqualTo(sentNs);
    }
  }

  @Test
  void aSlowFirstRoundTripIsForgottenAtOnceAndASlowerPathIsIgnored() {
    OriginClock clock = new OriginClock();
    clock.observe(0, 0, 80 * MS, TRANSIT);

    clock.observe(0, 100_000, TRANSIT, 100 * MS + TRANSIT);
    clock.observe(1, 100_000, 2 * TRANSIT, 100 * MS + 2 * TRANSIT);

    assertThat(clock.localNs(100_000, 200 * MS)).isEqualTo(100 * MS);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-100e-6, 100e-6})
  void itFollowsAClockThatDrifts(double drift) {
    OriginClock clock = new OriginClock();
    for (long nowNs = 0; nowNs < 600_000 * MS; nowNs += 100 * MS) {
      int readingUs = OriginClock.micros((long) (nowNs * (1 + drift)));

      clock.observe(0, readingUs, 0, nowNs);

      assertThat(nowNs - clock.localNs(readingUs, nowNs)).isBetween(0L, MS);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-100e-6, 100e-6})
  void itAllowsForTheDriftOfALongSilence(double drift) {
    OriginClock clock = new OriginClock();
    clock.observe(0, 0, 0, 0);
    long nowNs = 35 * 60_000 * MS;
    int readingUs = OriginClock.micros((long) (nowNs * (1 + drift)));

    clock.observe(0, readingUs, 0, nowNs);

    assertThat(clock.localNs(readingUs, nowNs)).isEqualTo(nowNs);
  }

  @Test
  void aPacketThatWaitedOutASilenceIsStillOld() {
    OriginClock clock = new OriginClock();
    clock.observe(0, 0, 0, 0);

    clock.observe(0, 1000, 0, 20_000 * MS);

    assertThat(clock.localNs(1000, 20_000 * MS)).isLessThan(20 * MS);
  }
}
