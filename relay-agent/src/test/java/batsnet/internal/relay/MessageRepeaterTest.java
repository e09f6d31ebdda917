package batsnet.internal.relay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MessageRepeaterTest {
  private static final long MS = 1_000_000;

  private final MessageRepeater repeater = new MessageRepeater(15 * MS);
  private long nowNs = 5000 * MS;

  @Test
  void aMessageIsRepeatedAtItsIntervalUntilItsTriesAreSpent() {
    add(1, 7, 3, 20 * MS);
    assertThat(sentWithin(20)).containsExactly(7);
    assertThat(repeater.dueNs()).isEqualTo(nowNs);
    assertThat(sentWithin(500)).containsExactly(7, 7);
    assertThat(repeater.dueNs()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void anAnswerStopsTheRepeatsButNotTheFirstTry() {
    add(1, 7, 3, 20 * MS);
    repeater.answered(1);
    assertThat(sentWithin(1)).containsExactly(7);
    repeater.answered(2);
    assertThat(sentWithin(20)).containsExactly(7);
    repeater.answered(1);
    assertThat(sentWithin(500)).isEmpty();
  }

  @Test
  void onlyTheNewestMessageAboutASinkIsKept() {
    add(1, 7, 1, 0);
    add(1, 8, 1, 0);
    assertThat(sentWithin(500)).containsExactly(8);
  }

  @Test
  void theSameMessageIsACopyWhileItWaitsAndJustAfterItWent() {
    add(1, 7, 1, 0);
    add(1, 7, 5, 0);
    assertThat(sentWithin(14)).containsExactly(7);
    add(1, 7, 1, 0);
    assertThat(sentWithin(1)).isEmpty();
    add(1, 7, 1, 0);
    assertThat(sentWithin(1)).containsExactly(7);
  }

  @Test
  void messagesTakeTurnsAndANewOneGoesFirst() {
    add(1, 7, 2, 0);
    add(2, 8, 2, 0);
    assertThat(sentWithin(1)).containsExactly(8, 7, 8, 7);
  }

  @Test
  void afterABurstOneMessageGoesInFourSlots() {
    add(1, 7, 1000, 0);
    assertThat(sentWithin(1)).hasSize(9);
    assertThat(repeater.dueNs()).isEqualTo(nowNs + 3 * MS);
    assertThat(sentWithin(400)).hasSize(100);
  }

  @Test
  void repeatsEndAfterASecond() {
    add(1, 7, 1000, 100 * MS);
    assertThat(sentWithin(5000)).hasSize(11);
  }

  @Test
  void aFullTableDropsTheMessageWithTheFewestTriesLeft() {
    for (int sink = 0; sink <= 32; sink++) {
      add(sink, sink, sink == 5 ? 1 : 2, 0);
    }
    assertThat(sentWithin(900)).hasSize(64).doesNotContain(5);
  }

  private void add(long sink, int body, int tries, long intervalNs) {
    repeater.add(sink, new byte[] {(byte) body}, tries, intervalNs, nowNs);
  }

  /** The bodies that go out on a link whose slots take a millisecond. */
  private List<Integer> sentWithin(int milliseconds) {
    List<Integer> sent = new ArrayList<>();
    for (int i = 0; i < milliseconds; i++, nowNs += MS) {
      for (byte[] body = repeater.poll(MS, nowNs); body != null; body = repeater.poll(MS, nowNs)) {
        sent.add((int) body[0]);
      }
    }
    return sent;
  }
}
