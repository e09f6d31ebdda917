package batsnet.internal.link;

import static batsnet.internal.link.SequenceWindow.MAX_AGE;
import static batsnet.internal.link.SequenceWindow.Order.LATE;
import static batsnet.internal.link.SequenceWindow.Order.NEWEST;
import static batsnet.internal.link.SequenceWindow.Order.REPEATED;
import static batsnet.internal.link.SequenceWindow.Order.TOO_OLD;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.link.SequenceWindow.Order;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SequenceWindowTest {
  private final SequenceWindow window = new SequenceWindow(0);
  private final SocketDrops drops = new SocketDrops();

  @Test
  void aGapIsOneRunOfLosses() {
    IntStream.of(1, 5, 7).forEach(sequence -> window.accept(sequence, new SocketDrops()));

    assertThat(window.counts()).isEqualTo(new LinkCounts(8, 4, 2));
  }

  @Test
  void reorderedAndRepeatedPacketsAreNotLoss() {
    assertThat(
            IntStream.of(4, 2, 2, 4, 1, 3, 0)
                .mapToObj(sequence -> window.accept(sequence, new SocketDrops())))
        .containsExactly(NEWEST, LATE, REPEATED, REPEATED, LATE, LATE, REPEATED);
    assertThat(window.counts()).isEqualTo(new LinkCounts(5, 0, 0));
  }

  @Test
  void aPacketFromBeforeTheFirstIsAcceptedOnceAndNotCounted() {
    assertThat(
            IntStream.of(-3, -3).mapToObj(sequence -> window.accept(sequence, new SocketDrops())))
        .containsExactly(LATE, REPEATED);
    assertThat(window.counts()).isEqualTo(new LinkCounts(1, 0, 0));
  }

  @Test
  void aPacketBehindTheWindowIsRefused() {
    window.accept(5000, new SocketDrops());

    assertThat(window.accept(5000 - MAX_AGE, new SocketDrops())).isEqualTo(LATE);
    assertThat(window.accept(5000 - MAX_AGE - 1, new SocketDrops())).isEqualTo(TOO_OLD);
    assertThat(window.accept(5000 + Integer.MIN_VALUE, new SocketDrops())).isEqualTo(TOO_OLD);
    assertThat(window.counts()).isEqualTo(new LinkCounts(5001, 4998, 2));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, -3000, Integer.MAX_VALUE - 3000})
  void agreesWithAListOfEveryPacketAcrossTheWrap(int first) {
    var random = new SplittableRandom(first);
    var wrapping = new SequenceWindow(first);
    var seen = new BitSet();
    seen.set(0);
    for (int step = 0; step < 3000; step++) {
      int newest = seen.length() - 1;
      int reach = random.nextInt(200) == 0 ? 1500 : 5;
      int index = Math.max(0, newest + random.nextInt(-reach, reach));
      Order expected = order(seen, index);

      assertThat(wrapping.accept(first + index, new SocketDrops())).isEqualTo(expected);
      if (expected != TOO_OLD) {
        seen.set(index);
      }
      assertThat(wrapping.counts()).isEqualTo(counts(seen));
    }
    assertThat(wrapping.newest()).isEqualTo(first + seen.length() - 1);
    assertThat(seen.length()).as("packets, enough to pass the wrap").isGreaterThan(4000);
  }

  @Test
  void whatTheSocketDroppedIsNotLoss() {
    drops.add(10);

    window.accept(8, drops);
    assertThat(window.counts()).isEqualTo(new LinkCounts(9, 0, 0));
    window.accept(14, drops);
    assertThat(window.counts()).isEqualTo(new LinkCounts(15, 2, 1));
  }

  @Test
  void sendersShareTheSocketsDrops() {
    var other = new SequenceWindow(0);
    drops.add(3);

    window.accept(3, drops);
    other.accept(3, drops);

    assertThat(window.counts().plus(other.counts()).lost()).isEqualTo(1);
  }

  @Test
  void dropsOfOtherTrafficDoNotHideLaterLoss() {
    drops.add(1_000_000);
    IntStream.rangeClosed(1, 4096).forEach(sequence -> window.accept(sequence, drops));

    window.accept(4100, drops);

    assertThat(window.counts().lost()).isEqualTo(3);
  }

  @Test
  void countsSubtractAcrossTheirWrap() {
    var earlier = new LinkCounts(Integer.MAX_VALUE, -1, 7);
    var more = new LinkCounts(10, 3, 2);

    assertThat(earlier.plus(more).minus(earlier)).isEqualTo(more);
  }

  private static Order order(BitSet seen, int index) {
    int age = seen.length() - 1 - index;
    if (age < 0) {
      return NEWEST;
    }
    if (age > MAX_AGE) {
      return TOO_OLD;
    }
    return seen.get(index) ? REPEATED : LATE;
  }

  private static LinkCounts counts(BitSet seen) {
    int runs = (int) seen.stream().skip(1).filter(index -> !seen.get(index - 1)).count();
    return new LinkCounts(seen.length(), seen.length() - seen.cardinality(), runs);
  }
}
