package batsnet.internal.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Rows of the {@link Scorecard} in which nodes find their route on 802.11n. Single runs differ
 * widely.
 */
class WifiRouteTest {
  @Test
  void aTunnelKeepsUpWithASourceThatWalksPastTheRelays() {
    assertThat(mean("walk, tunnel 2M: found").share()).isGreaterThan(0.96);
  }

  @Test
  void aTunnelThatNearlyFillsItsRouteStaysOnIt() {
    assertThat(mean("18/8 dB, tunnel 10M: found").share()).isGreaterThan(0.9);
  }

  @Test
  void fourSinksGetCopiesRatherThanASlowBroadcast() {
    assertThat(mean("star: found").goodput()).isGreaterThan(4.0);
  }

  private static ScoredPath.Score mean(String row) {
    return ScoredPath.Score.mean(
        LongStream.rangeClosed(1, 4).mapToObj(RouteRows.all().get("route wifi " + row)).toList());
  }
}
