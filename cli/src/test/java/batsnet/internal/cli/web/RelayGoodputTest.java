package batsnet.internal.cli.web;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.Link;
import batsnet.internal.map.view.Health;
import batsnet.internal.map.view.NetworkView;
import batsnet.internal.map.view.NetworkView.FlowRow;
import batsnet.internal.relay.FlowSnapshot;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RelayGoodputTest {
  private static final InetSocketAddress FROM = new InetSocketAddress("10.0.0.1", 1);

  private final FakeRelay relay = new FakeRelay("mast");
  private final RelayGoodput goodput = new RelayGoodput();
  private long ms;

  @Test
  void withoutTheSinksCountsGoodputComesFromReceiptsOverAFewSeconds() {
    for (long bytes : new long[] {0, 0, 3000, 0, 0}) {
      relay.deliveredBytes += bytes;
      sample(OptionalLong.empty());
    }
    relay.deliveredBytes += 3000;
    assertThat(sample(OptionalLong.empty()).goodputBps()).isEqualTo(8000);
  }

  @Test
  void capacityNeedsAFileAndThreeMeasuredLinksAndIsNeverBelowGoodput() {
    relay.reportsStale = false;
    relay.flows = List.of(new FlowSnapshot(1, FROM, Optional.empty(), true, 0, 0, 0));
    assertThat(sample(OptionalLong.of(5)).capacityBps()).isZero();

    relay.measured = Set.of(Link.values());
    assertThat(sample(OptionalLong.of(5)).capacityBps()).isEqualTo(8_000_000);
    assertThat(sample(OptionalLong.of(8_100_000)).capacityBps()).isEqualTo(8_100_000);
    assertThat(sample(OptionalLong.of(0), row(Health.BAD, null)).capacityBps()).isZero();

    passOn(0);
    assertThat(sample(OptionalLong.of(5)).capacityBps()).isZero();
  }

  @Test
  void aTunnelHasDeliveredWhatItsSinkHasCountedSinceTheRelayJoined() {
    relay.deliveredBytes = 0;
    passOn(1000);
    sample(OptionalLong.empty(), row(Health.GOOD, 70_000L));
    passOn(9000);
    sample(OptionalLong.empty(), row(Health.BAD, 70_500L));
    passOn(20_000);
    sample(OptionalLong.empty(), row(Health.BAD, null));

    assertThat(goodput.deliveredBytes(relay.status())).isEqualTo(1500);
  }

  @Test
  void aTunnelToAnEarlierReleaseHasDeliveredWhatWasPassedOn() {
    passOn(1000);
    sample(OptionalLong.empty(), row(Health.UNKNOWN, null));

    assertThat(goodput.deliveredBytes(relay.flows.get(0))).isEqualTo(1000);
  }

  private void passOn(long bytes) {
    relay.flows =
        List.of(new FlowSnapshot(1, FROM, Optional.of(Duration.ofMillis(100)), true, 0, 0, bytes));
  }

  private static FlowRow row(Health health, Long deliveredBytes) {
    return new FlowRow(
        "01", "", null, null, List.of(), deliveredBytes, null, null, 0, null, 0, 0, health, "");
  }

  private Details.Rates sample(OptionalLong atSinks, FlowRow... rows) {
    var view =
        new NetworkView(Health.GOOD, "", true, List.of(), List.of(), List.of(), List.of(rows));
    ms += 1000;
    return goodput.sample(relay.status(), view, atSinks, ms);
  }
}
