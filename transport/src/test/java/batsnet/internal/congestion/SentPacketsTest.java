package batsnet.internal.congestion;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SentPacketsTest {
  private static final long SECOND = 1_000_000_000;

  /** The numbers wrap soon after this. */
  private static final int FIRST = Integer.MAX_VALUE - 100;

  private final SentPackets sent = new SentPackets();

  @Test
  void anIdleSenderKeepsOnlyAFewPackets() {
    send(1000, SECOND);
    assertThat(known()).isEqualTo(63);
  }

  @Test
  void theRecordGrowsWithTheRateAndLosesNothing() {
    send(5000, 1000);
    for (int i = 0; i < 5000; i++) {
      assertThat(sent.has(FIRST + i)).isTrue();
      assertThat(sent.timeNs(FIRST + i)).isEqualTo(SECOND + i * 1000L);
      assertThat(sent.sizeOf(FIRST + i)).isEqualTo(100 + i % 7);
      assertThat(sent.countAt(FIRST + i)).isEqualTo(i + 1);
    }
  }

  @Test
  void theRecordGrowsNoFurtherThanTenSecondsNeed() {
    send(5000, SECOND / 100);
    assertThat(known()).isEqualTo(1023);
  }

  @Test
  void theRecordHasABound() {
    send(3 * SentPackets.MAX_PACKETS, 1);
    assertThat(known()).isEqualTo(SentPackets.MAX_PACKETS - 1);
  }

  @Test
  void packetsThatWereNeverSentAreUnknown() {
    send(3, 1);
    assertThat(sent.has(FIRST - 1)).isFalse();
    assertThat(sent.has(FIRST + 3)).isFalse();
  }

  @Test
  void theOldestKnownTimeStandsInForAForgottenOne() {
    send(100, SECOND);
    assertThat(sent.timeAfter(90)).isEqualTo(91 * SECOND);
    assertThat(sent.timeAfter(5)).isEqualTo(37 * SECOND);
  }

  private void send(int packets, long gapNs) {
    for (int i = 0; i < packets; i++) {
      sent.add(FIRST + i, 100 + i % 7, SECOND + i * gapNs);
    }
  }

  private int known() {
    int known = 0;
    while (known < sent.count() && sent.has(sent.next() - 1 - known)) {
      known++;
    }
    return known;
  }
}
