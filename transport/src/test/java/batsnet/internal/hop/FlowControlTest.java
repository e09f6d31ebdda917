package batsnet.internal.hop;

import static batsnet.internal.congestion.CongestionControl.FULL_BACKLOG;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.LinkCounts;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Onward;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The backlog that a relay in a chain reports, when its own is 5. */
class FlowControlTest {
  private final FlowControl flow =
      new FlowControl(new NodeContext(new SplittableRandom(1), null, 0));

  @ParameterizedTest
  @CsvSource({"0, 95, 5", "0, 96, 96", "15, 40, 40", "15, 2, 5"})
  void theNextRelaysCountsIfThatOverhearsOrIsFull(int overheardPercent, int next, int reported) {
    hear(1, new Onward(next, Hop.SINK, 0));

    assertThat(flow.inChain(new Onward(5, Hop.SINK, overheardPercent)).backlog())
        .isEqualTo(reported);
  }

  @Test
  void aRelayThatReachesNoSinkHoldsUpNoOtherSink() {
    Onward own = new Onward(5, Hop.SINK, 20);
    hear(1, new Onward(FULL_BACKLOG, 2, 0));
    assertThat(flow.inChain(own).backlog()).isEqualTo(FULL_BACKLOG);

    hear(2, Onward.AT_SINK);
    assertThat(flow.inChain(own).backlog()).isEqualTo(5);
  }

  private void hear(long reporter, Onward onward) {
    var arrivals = new Arrivals(0, LinkCounts.ZERO, 0, List.of(new Arrivals.Arrival(0, 0)));
    flow.hear(reporter, new HopReport(arrivals, LinkCounts.ZERO, onward, false, 1));
  }
}
