package batsnet.internal.relay;

import static batsnet.internal.congestion.TrafficClass.BULK;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.congestion.TrafficClass;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileShareTest {
  private static final long DEADLINE_NS = 100_000_000;

  private final FileShare share = new FileShare();

  @Test
  void withNoTunnelFilesAreNeitherUrgentNorHeldBack() {
    share.tunnelSent(10_000);
    assertThat(share.isOwed()).isFalse();
    assertThat(share.mustYield()).isFalse();
  }

  @Test
  void threePacketsOfATunnelEarnOneOfAFile() {
    share.setTunnels(new TunnelDemand(DEADLINE_NS, 0, false));
    share.tunnelSent(2 * 1280);
    assertThat(share.isOwed()).isFalse();
    share.tunnelSent(1280);
    assertThat(sendWhatIsOwed()).isEqualTo(1);
  }

  @Test
  void noMoreThanTwoPacketsAreSavedUpAndPacketsInSpareTimeAreNoDebt() {
    share.setTunnels(new TunnelDemand(DEADLINE_NS, 0, false));
    share.fileSent(10_000_000);
    share.tunnelSent(1_000_000);
    assertThat(sendWhatIsOwed()).isEqualTo(2);
  }

  @Test
  void besideATunnelThatQueuesFilesGetOnlyTheirShare() {
    share.setTunnels(new TunnelDemand(DEADLINE_NS, 0.02, false));
    assertThat(share.mustYield()).isFalse();
    share.setTunnels(new TunnelDemand(DEADLINE_NS, 0.03, false));
    assertThat(share.mustYield()).isTrue();
    share.tunnelSent(10_000);
    assertThat(share.mustYield()).isFalse();
  }

  @Test
  void onlyWhatIsOwedBesideAnOverloadedTunnelGoesIntoItsLongerQueue() {
    share.setTunnels(new TunnelDemand(DEADLINE_NS, 0, true));
    assertThat(share.traffic()).isEqualTo(BULK);
    share.tunnelSent(10_000);
    assertThat(share.traffic()).isEqualTo(TrafficClass.live(DEADLINE_NS));
    share.setTunnels(new TunnelDemand(DEADLINE_NS, 0, false));
    assertThat(share.traffic()).isEqualTo(BULK);
  }

  @Test
  void whatIsOwedAlsoGoesIntoTheQueueOfATunnelThatOnlyJustFits() {
    share.tunnelSent(10_000);
    share.setTunnels(new TunnelDemand(DEADLINE_NS, 0.19, false));
    assertThat(share.traffic()).isEqualTo(BULK);
    share.setTunnels(new TunnelDemand(DEADLINE_NS, 0.21, false));
    assertThat(share.traffic()).isEqualTo(TrafficClass.live(DEADLINE_NS));
  }

  @ParameterizedTest
  @CsvSource({"10000000, 24", "500000, 36", "0, 112"})
  void aSourcesCreditIsABatchAndATenthOfTheDeadlineWithinBounds(long slotNs, int packets) {
    share.setTunnels(new TunnelDemand(DEADLINE_NS, 0, false));
    assertThat(share.window(16, slotNs)).isEqualTo(packets);
  }

  private int sendWhatIsOwed() {
    int packets = 0;
    for (; packets < 100 && share.isOwed(); packets++) {
      share.fileSent(1280);
    }
    return packets;
  }
}
