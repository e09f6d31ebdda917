package batsnet.internal.tunnel.end;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.lane.DatagramMemory;
import batsnet.internal.wire.Frame.Piece;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReorderBufferTest {
  private static final long MS = 1_000_000;
  private static final long DEADLINE = 100 * MS;

  private final List<String> delivered = new ArrayList<>();
  private final DeliveryMeter meter = new DeliveryMeter(null);

  @Test
  void aDatagramWaitsForAnEarlierOne() {
    ReorderBuffer buffer = buffer(0, Ordering.ORDERED);
    buffer.add(whole(1, "b"), 0, false, MS);
    assertThat(delivered).isEmpty();

    buffer.add(whole(0, "a"), 0, true, 2 * MS);

    assertThat(delivered).containsExactly("a", "b");
    assertThat(meter.summary().repaired()).isEqualTo(1);
  }

  @Test
  void aLostDatagramMakesNoOtherLate() {
    ReorderBuffer buffer = buffer(0, Ordering.ORDERED);
    buffer.add(whole(2, "c"), 0, false, MS);

    long dueNs = buffer.advance(MS);
    buffer.advance(dueNs);
    buffer.add(whole(1, "b"), 0, false, dueNs);

    assertThat(dueNs).isBetween(DEADLINE / 2, DEADLINE - MS);
    assertThat(delivered).containsExactly("c");
    assertThat(meter.summary().late()).isEqualTo(2);
  }

  @Test
  void unorderedDatagramsComeAtOnce() {
    ReorderBuffer buffer = buffer(0, Ordering.UNORDERED);
    buffer.add(whole(1, "b"), 0, false, MS);
    buffer.add(whole(0, "a"), 0, false, MS);

    assertThat(delivered).containsExactly("b", "a");
  }

  @ParameterizedTest
  @EnumSource
  void nothingComesTwiceOrLateOrFromBeforeTheStart(Ordering ordering) {
    ReorderBuffer buffer = buffer(5, ordering);
    buffer.add(whole(4, "old"), 0, false, MS);
    buffer.add(whole(6, "b"), 0, false, MS);
    buffer.add(whole(6, "b"), 0, false, MS);
    buffer.add(whole(5, "a"), 0, false, MS);
    buffer.add(whole(5, "a"), 0, false, MS);
    buffer.add(whole(7, "late"), 0, false, DEADLINE + 1);

    assertThat(delivered).containsExactlyInAnyOrder("a", "b");
    assertThat(meter.summary().late()).isEqualTo(1);
  }

  @Test
  void partsAreJoinedInAnyOrderAndARepeatedOneFillsNoGap() {
    ReorderBuffer buffer = buffer(0, Ordering.ORDERED);
    buffer.add(new Piece(0, 0, 4, 2, bytes("cd")), 0, false, MS);
    buffer.add(new Piece(0, 0, 4, 2, bytes("cd")), 0, false, MS);
    assertThat(delivered).isEmpty();

    buffer.add(new Piece(0, 0, 4, 0, bytes("ab")), 0, false, MS);

    assertThat(delivered).containsExactly("abcd");
  }

  @Test
  void numbersWrap() {
    ReorderBuffer buffer = buffer(Integer.MAX_VALUE, Ordering.ORDERED);
    buffer.add(whole(Integer.MIN_VALUE, ""), 0, false, MS);
    buffer.add(whole(Integer.MAX_VALUE, "a"), 0, false, MS);

    assertThat(delivered).containsExactly("a", "");
  }

  @Test
  void theLastDatagramsBeforeAPauseAreCountedIfTheyNeverCome() {
    ReorderBuffer buffer = buffer(0, Ordering.ORDERED);
    buffer.expectBefore(3, 0);
    buffer.add(whole(0, "a"), 0, false, MS);

    buffer.advance(DEADLINE);

    assertThat(delivered).containsExactly("a");
    assertThat(meter.summary().late()).isEqualTo(2);
  }

  @Test
  void aPingThatOvertookADatagramDoesNotHoldItPastItsDeadline() {
    ReorderBuffer buffer = buffer(0, Ordering.ORDERED);
    buffer.expectBefore(1, 30 * MS);
    buffer.add(whole(1, "b"), 0, false, 31 * MS);

    buffer.advance(buffer.advance(31 * MS));

    assertThat(delivered).containsExactly("b");
    assertThat(meter.summary().late()).isEqualTo(1);
  }

  @Test
  void aGapIsGivenUpWhenTooMuchWaitsBehindIt() {
    ReorderBuffer buffer = buffer(0, Ordering.ORDERED);
    for (int number = 1; number <= 200; number++) {
      buffer.add(whole(number, "x".repeat(60_000)), 0, false, MS);
    }

    assertThat(delivered).hasSize(200);
  }

  private ReorderBuffer buffer(int first, Ordering ordering) {
    return new ReorderBuffer(
        first,
        DEADLINE,
        ordering,
        meter,
        new DatagramMemory().newShare(),
        datagram -> delivered.add(new String(datagram, StandardCharsets.UTF_8)));
  }

  private static Piece whole(int number, String text) {
    return new Piece(number, 0, text.length(), 0, bytes(text));
  }

  private static ByteBuffer bytes(String text) {
    return ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8));
  }
}
