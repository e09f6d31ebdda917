package batsnet.internal.congestion;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.LinkCounts;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReportThinningTest {
  private static final long MS = 1_000_000;

  private final ReportThinning thinning = new ReportThinning();
  private long nowNs;
  private int sent;

  @Test
  void reportsThatPileUpAreThinnedUntilFewAreQueued() {
    hear(30, 20 * MS, 0, 0);

    hear(30, 20 * MS, 300 * MS, 100);

    assertThat(thinning.factor()).isBetween(8, 12);
  }

  @Test
  void aShortQueueThinsNothingHoweverManyItHolds() {
    hear(100, MS, 40 * MS, 0);

    assertThat(thinning.factor()).isEqualTo(1);
  }

  @Test
  void oneLateReportThinsNothing() {
    hear(30, 20 * MS, 0, 0);

    hear(1, 20 * MS, 500 * MS, 0);
    hear(1, 20 * MS, 0, 0);

    assertThat(thinning.factor()).isEqualTo(1);
  }

  @Test
  void theUsualPaceReturnsOnceTheQueueHasGone() {
    hear(30, 20 * MS, 0, 0);
    hear(30, 20 * MS, 2000 * MS, 0);
    assertThat(thinning.factor()).isEqualTo(32);

    hear(60, 100 * MS, 0, 0);

    assertThat(thinning.factor()).isEqualTo(1);
  }

  /** Each report covers one more packet, and comes when {@code ahead} others have been sent. */
  private void hear(int reports, long intervalNs, long queueNs, int ahead) {
    for (int i = 0; i < reports; i++) {
      nowNs += intervalNs;
      var newest = new Arrivals.Arrival(++sent, (int) (nowNs / 1000));
      var arrivals = new Arrivals(1, LinkCounts.ZERO, 0, List.of(newest));
      thinning.observe(arrivals, queueNs, sent, sent + ahead, nowNs);
    }
  }
}
