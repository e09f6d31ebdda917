package batsnet.internal.tunnel.end;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.tunnel.lane.DatagramMemory;
import batsnet.internal.wire.Frame;
import batsnet.internal.wire.Frame.Piece;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DatagramQueueTest {
  private static final long MS = 1_000_000;
  private static final int CELL_BYTES = 1000;

  private final DatagramQueue queue = new DatagramQueue(100 * MS, new DatagramMemory().newShare());

  @Test
  void shortDatagramsShareACellAndOneThatFitsACellIsNeverSplit() {
    List.of(0, 30, 400, 600).forEach(bytes -> queue.add(new byte[bytes], 0, 0));

    assertThat(nextCell()).extracting(Piece::datagramBytes).containsExactly(0, 30, 400);
    assertThat(nextCell()).singleElement().matches(Piece::isWhole);
    assertThat(queue.isEmpty()).isTrue();
  }

  @Test
  void shortDatagramsFormARunOnlyForAnEndThatReadsThem() {
    List.of(10, 20).forEach(bytes -> queue.add(new byte[bytes], 0, 0));
    assertThat(nextFrames()).singleElement().isInstanceOf(Frame.Run.class);

    queue.avoidRuns();
    List.of(10, 20).forEach(bytes -> queue.add(new byte[bytes], 0, 0));
    assertThat(nextFrames()).map(frame -> ((Piece) frame).number()).containsExactly(2, 3);
  }

  @Test
  void aLongDatagramOnItsOwnIsSplitEvenly() {
    queue.add(new byte[1200], 0, 0);

    assertThat(nextCell().get(0).bytes().remaining()).isEqualTo(600);
    assertThat(nextCell().get(0).offset()).isEqualTo(600);
  }

  @Test
  void aDatagramThatHasWaitedTooLongLeavesNoGapInTheNumbers() {
    queue.add(new byte[1], 0, 0);
    queue.add(new byte[2], 0, 50 * MS);

    queue.dropOverdue(90 * MS);

    assertThat(queue.dropped()).isEqualTo(1);
    assertThat(nextCell()).singleElement().matches(p -> p.number() == 0 && p.datagramBytes() == 2);
  }

  @Test
  void aDatagramEntersWhenItsProgramSentIt() {
    queue.add(new byte[1], 80 * MS, 100 * MS);
    queue.add(new byte[2], 60 * MS, 100 * MS);

    assertThat(queue.stale()).isEqualTo(1);
    assertThat(nextCell()).singleElement().matches(piece -> piece.enteredUs() == 40_000);
  }

  @Test
  void aStandingQueueIsKeptShorterThanABurst() {
    for (int ms = 0; ms <= 400; ms++) {
      queue.add(new byte[1], 0, ms * MS);
      queue.dropOverdue(ms * MS);
      if (ms == 100) {
        assertThat(queue.oldestEnteredNs()).isEqualTo(25 * MS);
      }
    }

    assertThat(queue.oldestEnteredNs()).isEqualTo(385 * MS);
  }

  @Test
  void aFloodIsBounded() {
    byte[] datagram = new byte[Frame.MAX_DATAGRAM_BYTES];
    for (int i = 0; i < 1000; i++) {
      queue.add(datagram, 0, 0);
    }

    assertThat(queue.offered() - queue.dropped()).isLessThan(200);
  }

  private List<Piece> nextCell() {
    return nextFrames().stream()
        .flatMap(
            frame ->
                frame instanceof Frame.Run run
                    ? run.datagrams().stream()
                    : Stream.of((Piece) frame))
        .toList();
  }

  private List<Frame> nextFrames() {
    ByteBuffer cell = ByteBuffer.allocate(CELL_BYTES);
    queue.fill(cell, CELL_BYTES);
    return Frame.readAll(cell.flip());
  }
}
