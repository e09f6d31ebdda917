package batsnet.internal.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.link.LinkCounts;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Version1Report;
import org.junit.jupiter.api.Test;

class OverhearingMeterTest {
  private final OverhearingMeter meter = new OverhearingMeter(16, 0.8);

  @Test
  void aLinkThatDiesIsNoticedThoughItsCountsStandStill() {
    for (int sent = 0; sent <= 800; sent += 16) {
      meter.readCounts(new LinkCounts(sent, 0, 0), sent);
    }
    assertThat(meter.estimator().loss()).isZero();

    for (int sent = 816; sent <= 900; sent += 16) {
      meter.readCounts(new LinkCounts(800, 0, 0), sent);
    }
    assertThat(meter.estimator().loss()).isGreaterThan(0.9);
  }

  @Test
  void packetsThatWerePresumedLostAreNotCountedAgain() {
    // One packet in 32 is overheard, so every other report has no news.
    for (int sent = 0; sent <= 640; sent += 16) {
      int heard = sent / 32;
      meter.readCounts(new LinkCounts(32 * heard, 31 * heard, heard), sent);
    }
    assertThat(meter.estimator().samples()).isEqualTo(640);
    assertThat(meter.estimator().loss()).isCloseTo(31.0 / 32, within(1e-9));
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
}
