package batsnet.internal.tunnel;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.congestion.PathState;
import batsnet.internal.gf.Kernels;
import batsnet.internal.link.Arrivals;
import batsnet.internal.link.LinkCounts;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RepairRuleTest {
  private static final long MS = 1_000_000;
  private static final TunnelShape TEN_SECONDS = new TunnelShape(10_000 * MS, 1200);

  /** The deadline could bear either queue, but others on the channel could not bear the longer. */
  @ParameterizedTest
  @CsvSource({"10, PRECAUTION", "100, NONE"})
  void aCrowdedChannelGetsNoPrecautionsHoweverLongTheDeadline(long queueMs, Urgency expected) {
    Lane lane = new Lane(LaneName.outward(1), TEN_SECONDS, new BatchMemory(Kernels.best()));
    lane.append(new Inlet.Cell(ByteBuffer.allocate(100), 0), (batch, row, cells, now) -> {}, 0);
    SendLog log = new SendLog(lane.batches().iterator().next());
    LaneNextHop hop = new LaneNextHop(1, TEN_SECONDS, RelayPlan.NONE);
    var path = new PathState(queueMs * MS, 125_000, 125_000);
    for (int i = 0; i < 50; i++) {
      long nowNs = i * 20 * MS;
      var latest = List.of(new Arrivals.Arrival(i, OriginClock.micros(nowNs)));
      hop.observePath(new Arrivals(1, LinkCounts.ZERO, 0, latest), queueMs * MS, path, nowNs);
    }

    assertThat(RepairRule.urgency(0.2, log, hop, RelayPlan.NONE, 1000 * MS)).isEqualTo(expected);
  }
}
