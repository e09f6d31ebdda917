package batsnet.internal.congestion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.link.LinkCounts;
import org.junit.jupiter.api.Test;

class SilenceTest {
  private static final long MS = 1_000_000;

  private final SentPackets sent = new SentPackets();
  private long nowNs = 60_000 * MS;
  private final Silence silence = new Silence(sent, nowNs);

  @Test
  void nothingIsAskedWhileNothingIsSent() {
    assertThat(silence.isGone(nowNs + 60_000 * MS)).isFalse();
  }

  @Test
  void anOverdueNodeIsGoneAfterTwoSecondsAndAnyOtherAfterFour() {
    send(16);
    assertThat(silence.isOverdue()).isFalse();
    assertThat(silence.isGone(nowNs + 4000 * MS)).isFalse();
    assertThat(silence.isGone(nowNs + 4001 * MS)).isTrue();
    send(1);
    assertThat(silence.isOverdue()).isTrue();
    assertThat(silence.isGone(nowNs + 2000 * MS)).isFalse();
    assertThat(silence.isGone(nowNs + 2001 * MS)).isTrue();
  }

  @Test
  void afterAPauseTheWaitCountsFromTheFirstUnansweredPacket() {
    nowNs += 60_000 * MS;
    send(20);
    assertThat(silence.isGone(nowNs + 1000 * MS)).isFalse();
  }

  @Test
  void aNodeThatAnswersSeldomMayMissTwoOfItsIntervals() {
    answer(100, 50, LinkCounts.ZERO);
    assertThat(silence.patience()).isCloseTo(100, within(0.1));
    assertThat(silence.intervalNs()).isCloseTo(100 * MS, within(MS));
  }

  @Test
  void answersThatAreLostInRunsEarnMorePatience() {
    answer(100, 50, new LinkCounts(1000, 200, 40));
    assertThat(silence.lostInARow()).isCloseTo(18.4, within(0.1));
    assertThat(silence.patience()).isCloseTo(50 * 20.4, within(5.0));
  }

  @Test
  void oneOutageHardlyChangesWhatIsUsual() {
    nowNs += 60_000 * MS;
    answer(1, 5000, LinkCounts.ZERO);
    assertThat(silence.patience()).isEqualTo(16);
    assertThat(silence.intervalNs()).isEqualTo(250 * MS);
  }

  @Test
  void answersToNothingLeaveTheUsualIntervalAlone() {
    answer(10, 0, LinkCounts.ZERO);
    assertThat(silence.intervalNs()).isZero();
  }

  private void answer(int times, int packets, LinkCounts replies) {
    for (int i = 0; i < times; i++) {
      send(packets);
      nowNs += 100 * MS;
      silence.hear(replies, nowNs);
    }
  }

  private void send(int packets) {
    for (int i = 0; i < packets; i++) {
      sent.add(sent.next(), 1500, nowNs);
    }
  }
}
