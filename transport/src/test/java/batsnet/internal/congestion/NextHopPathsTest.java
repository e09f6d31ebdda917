package batsnet.internal.congestion;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.LinkCounts;
import java.util.List;
import org.junit.jupiter.api.Test;

class NextHopPathsTest {
  private static final long MS = 1_000_000;
  private static final long SLOW = 1;
  private static final long FAST = 2;

  private final SentLog sent = new SentLog();
  private final NextHopPaths paths = new NextHopPaths(sent);
  private int sequence;
  private long nowNs;

  @Test
  void aSlowNextHopThatStopsReportingSetsNoRateAndIsThenForgotten() {
    send(1);
    report(SLOW, 10_000);
    report(FAST, 500_000);
    assertThat(paths.steadyRate()).isEqualTo(10_000);

    send(100);
    report(FAST, 500_000);
    assertThat(paths.steadyRate()).isEqualTo(500_000);
    assertThat(paths.count()).isEqualTo(2);

    send(2000);
    report(FAST, 500_000);
    assertThat(paths.find(SLOW)).isNull();
  }

  @Test
  void aNextHopThatIsReplacedByAnOldNodeLeavesNoRateBehind() {
    send(1);
    report(SLOW, 10_000);

    for (int second = 0; second < 40; second++) {
      send(1000);
      paths.hearOldNode(nowNs);
    }

    assertThat(paths.isFallingBack()).isTrue();
    assertThat(8 * paths.steadyRate()).isEqualTo(CongestionControl.FALLBACK_RATE);
  }

  /** One packet a millisecond. */
  private void send(int packets) {
    for (int i = 0; i < packets; i++) {
      nowNs += MS;
      sent.add(++sequence, 1280, nowNs);
    }
  }

  private void report(long reporter, double rate) {
    var newest = new Arrivals.Arrival(sequence, (int) (nowNs / 1000));
    var arrivals = new Arrivals(0, new LinkCounts(sequence, 0, 0), 0, List.of(newest));
    NextHopPath path = paths.findOrAdd(reporter, nowNs);
    path.hear(arrivals, sent, paths.cap(), 0, 0, nowNs);
    path.controller().restartAt(rate);
    paths.review(nowNs);
  }
}
