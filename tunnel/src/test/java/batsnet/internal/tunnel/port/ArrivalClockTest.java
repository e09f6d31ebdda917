package batsnet.internal.tunnel.port;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ArrivalClockTest {
  private static final long MS = 1_000_000;

  private final ArrivalClock clock = new ArrivalClock(100_000, 0);

  @Test
  void aDatagramThatEndsAPollHasJustCome() {
    clock.foundEmpty(60_000 * MS);

    assertThat(clock.read(100, 60_020 * MS)).isEqualTo(60_020 * MS);
  }

  @Test
  void theWholeBacklogOfAHoldUpIsOldAndWhatFollowsItIsNot() {
    clock.read(100, MS);
    clock.foundEmpty(MS);

    for (int i = 0; i < 50; i++) {
      assertThat(clock.read(1000, (3000 + i) * MS)).isEqualTo(MS + ArrivalClock.BUSY_POLL_NS);
    }
    clock.foundEmpty(3050 * MS);

    assertThat(clock.read(1000, 3051 * MS)).isEqualTo(3051 * MS);
  }

  @Test
  void aFloodIsNoOlderThanTwoBuffersTakeToRead() {
    for (long nowNs = 0; nowNs < 1000 * MS; nowNs += MS / 10) {
      assertThat(nowNs - clock.read(1000, nowNs)).isLessThan(20 * MS);
    }
  }

  @Test
  void aSocketThatFallsIdleIsPolledLessOften() {
    clock.read(100, 0);
    clock.foundEmpty(MS);
    assertThat(clock.pollNs()).isEqualTo(ArrivalClock.BUSY_POLL_NS);

    clock.foundEmpty(5000 * MS);
    assertThat(clock.pollNs()).isEqualTo(ArrivalClock.IDLE_POLL_NS);
  }
}
