package batsnet.internal.tunnel.repair;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.tunnel.lane.TunnelShape;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepairRuleTest {
  private static final long MS = 1_000_000;
  private static final TunnelShape TEN_SECONDS = new TunnelShape(10_000 * MS, 1200);

  /** The deadline could bear either queue, but others on the channel could not bear the longer. */
  @ParameterizedTest
  @CsvSource({"10, true", "100, false"})
  void aCrowdedChannelGetsNoPrecautionsHoweverLongTheDeadline(long queueMs, boolean worthIt) {
    double least = RepairRule.leastChance(TEN_SECONDS.crowding(queueMs * MS), false);

    assertThat(least < 0.2).isEqualTo(worthIt);
  }
}
