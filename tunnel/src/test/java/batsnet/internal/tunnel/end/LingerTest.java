package batsnet.internal.tunnel.end;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LingerTest {
  private static final long MS = 1_000_000;

  @ParameterizedTest
  @CsvSource({
    "200, 0, 0, 90",
    "10000, 0, 0, 90",
    "50, 0, 0, 0",
    "200, 10, 0, 42",
    "200, 0, 20, 42",
    "200, 30, 0, 3"
  })
  void steadyShortCellsLeaveAsFarApartAsTheDeadlineCanSpare(
      long deadlineMs, long transitMs, long queueingMs, long apartMs) {
    Linger linger = new Linger(deadlineMs * MS);
    linger.setTransit(transitMs * MS);
    linger.setQueueing(queueingMs * MS);

    long sentNs = sendAsSoonAsReady(linger, 20, 0);

    assertThat((linger.readyNs() - sentNs) / MS).isEqualTo(apartMs);
  }

  @Test
  void aFewShortCellsAfterAPauseHardlyWait() {
    Linger linger = new Linger(200 * MS);

    long resumedNs = sendAsSoonAsReady(linger, 20, 0) + 400 * MS;

    assertThat(sendAsSoonAsReady(linger, Linger.BURST, resumedNs) - resumedNs).isLessThan(10 * MS);
  }

  /** Returns when the last one left. */
  private static long sendAsSoonAsReady(Linger linger, int cells, long fromNs) {
    long nowNs = fromNs;
    for (int i = 0; i < cells; i++) {
      nowNs = Math.max(nowNs, linger.readyNs());
      linger.sent(true, nowNs);
    }
    return nowNs;
  }
}
