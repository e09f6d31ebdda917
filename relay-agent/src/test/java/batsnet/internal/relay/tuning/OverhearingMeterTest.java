package batsnet.internal.relay.tuning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.link.LinkCounts;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Version1Report;
import org.junit.jupiter.api.Test;

class OverhearingMeterTest {
  private final OverhearingMeter meter = new OverhearingMeter(0.8);
  private long nowNs;

  @Test
  void aLinkThatDiesIsNoticedThoughItsCountsStandStill() {
    for (int sent = 0; sent <= 800; sent += 16) {
      report(new LinkCounts(sent, 0, 0), sent);
    }
    assertThat(meter.estimator().loss()).isZero();

    for (int sent = 816; sent <= 900; sent += 16) {
      report(new LinkCounts(800, 0, 0), sent);
    }
    assertThat(meter.estimator().loss()).isGreaterThan(0.9);
  }

  @Test
  void packetsThatWerePresumedLostAreNotCountedAgain() {
    // One packet in 32 is overheard, so every other report has no news.
    for (int sent = 0; sent <= 640; sent += 16) {
      int heard = sent / 32;
      report(new LinkCounts(32 * heard, 31 * heard, heard), sent);
    }
    assertThat(meter.estimator().samples()).isEqualTo(640);
    assertThat(meter.estimator().loss()).isCloseTo(31.0 / 32, within(1e-9));
  }

  @Test
  void aRelayThatCatchesUpWithItsSocketPresumesNoLoss() {
    for (int sent = 0; sent <= 1000; sent += 20) {
      report(oneInFiveOf(sent), Math.min(sent, 700));
    }
    // The source has stopped, and the relay reads the 300 packets that the sink has counted.
    for (int read = 700; read <= 1000; read += 30) {
      report(oneInFiveOf(1000), read);
    }
    assertThat(meter.estimator().samples()).isEqualTo(1000);
    assertThat(meter.estimator().loss()).isCloseTo(0.8, within(1e-9));
  }

  @Test
  void aSinkThatFallsBehindIsNotTakenForDeaf() {
    for (int sent = 0; sent <= 1000; sent += 20) {
      report(oneInFiveOf(sent), sent);
    }
    // The sink reports on old packets of the relay's, while 300 of the source's wait behind them.
    long stalledNs = nowNs;
    for (int reports = 0; reports < 5; reports++) {
      meter.readCounts(oneInFiveOf(1000), 1300, stalledNs, ++nowNs);
    }
    assertThat(meter.estimator().samples()).isEqualTo(1000);
    report(oneInFiveOf(1300), 1300);
    assertThat(meter.estimator().samples()).isEqualTo(1300);
    assertThat(meter.estimator().loss()).isCloseTo(0.8, within(1e-9));
  }

  @Test
  void countsThatIncludeOtherFlowsHideADeadLinkOnlyForAWhile() {
    for (int read = 0; read <= 10_000; read += 20) {
      report(oneInFiveOf(2 * read), read);
    }
    for (int read = 10_000; read <= 11_200; read += 20) {
      report(oneInFiveOf(20_000), read);
    }
    assertThat(meter.estimator().loss()).isGreaterThan(0.95);
  }

  @Test
  void overlappingMapsCountEachBatchOnce() {
    Version1Report report = new Packet().version1Report();
    for (int newest = 10; newest < 50; newest++) {
      report.begin(1, newest, 16, 4);
      for (int age = 0; age < 4; age++) {
        report.setEntry(age, 4, 0x1111);
      }
      meter.readMaps(report);
    }
    assertThat(meter.estimator().samples()).isEqualTo(42 * 16);
    assertThat(meter.estimator().loss()).isEqualTo(0.75);
  }

  /** A report that is up to date. */
  private void report(LinkCounts counts, long packets) {
    nowNs++;
    meter.readCounts(counts, packets, nowNs, nowNs);
  }

  private static LinkCounts oneInFiveOf(int sent) {
    return new LinkCounts(sent, sent / 5 * 4, sent / 5);
  }
}
