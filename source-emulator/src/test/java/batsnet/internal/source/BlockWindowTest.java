package batsnet.internal.source;

import static batsnet.internal.wire.Receipt.NO_ROOM;
import static batsnet.internal.wire.Receipt.SOLVED;
import static batsnet.internal.wire.Receipt.UNSEEN;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.code.Block;
import batsnet.internal.code.Codec;
import batsnet.internal.gf.Kernels;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.TransferState;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class BlockWindowTest {
  private static final int PACKETS = 40;
  private static final int BATCH_SIZE = 4;
  private static final int CONTENT_BYTES = 1000;

  /** Batch numbers wrap within each test. */
  private static final int FIRST_BATCH = Integer.MAX_VALUE - 3;

  private final BlockWindow window = new BlockWindow(BATCH_SIZE, FIRST_BATCH);
  private final SinkWindow sink = window.addSink();
  private List<Integer> shares = List.of();
  private int blocks;
  private int sent;

  @AfterEach
  void close() {
    window.close();
  }

  @Test
  void aBlockIsLeftOnceTheBatchesInFlightShouldSufficeAndToppedUpIfTheyDidNot() {
    OpenBlock first = open();
    assertThat(sendWhileInNeed()).isEqualTo(10);
    OpenBlock second = open();
    assertThat(window.oldestInNeed()).isSameAs(second);

    assertThat(receipt(sink, 0, sent, 7, UNSEEN)).isTrue();
    assertThat(window.oldestInNeed()).isSameAs(first);
    assertThat(receipt(sink, 0, sent, 7, UNSEEN)).as("the same again").isFalse();
    assertThat(sendWhileInNeed()).isEqualTo(2 + 10);
  }

  @Test
  void batchesThatAReceiptHasNotCountedYetAreNotSentAgain() {
    open();
    sendWhileInNeed();
    receipt(sink, 0, 4, PACKETS - 4 * BATCH_SIZE);
    assertThat(sendWhileInNeed()).isZero();
    receipt(sink, 0, 1000, PACKETS - 4 * BATCH_SIZE);
    assertThat(sendWhileInNeed()).as("a count of batches never sent is ignored").isZero();
  }

  @Test
  void theSinkThatNeedsMostDecides() {
    SinkWindow weak = window.addSink();
    open();
    shares = List.of(0, 255, 0, 0);
    receipt(weak, 0, 0, PACKETS);
    assertThat(window.weakestRanks().mean()).isEqualTo(2);
    assertThat(sendWhileInNeed()).isEqualTo(20);
    assertThat(window.isWantedBy(sink)).isTrue();
  }

  @Test
  void nothingIsSentThatASinkHasSolvedHasNoRoomForOrIsNotServed() {
    open();
    open();
    receipt(sink, 0, 0, SOLVED, NO_ROOM);
    assertThat(window.leastCertain()).isNull();
    receipt(sink, 0, 0, SOLVED, UNSEEN);
    assertThat(window.leastCertain().number).isEqualTo(1);
    sink.setServed(false);
    assertThat(window.leastCertain()).isNull();
  }

  @Test
  void aBlockMakesRoomOnlyWhenEverySinkHasWrittenItOrLeft() {
    SinkWindow slow = window.addSink();
    while (window.hasRoom()) {
      open();
    }
    assertThat(blocks).isEqualTo(Limits.WINDOW_BLOCKS);
    receipt(sink, 2, 0, PACKETS / 2);
    window.retire();
    assertThat(window.holdsFirstBlock()).isTrue();
    assertThat(window.arrivedBytes(slow)).isZero();

    window.removeSink(slow);
    window.retire();
    assertThat(window.holdsFirstBlock()).isFalse();
    open();
    assertThat(window.arrivedBytes(sink))
        .as("a new block starts empty")
        .isEqualTo(5 * CONTENT_BYTES / 2);
  }

  @Test
  void aSinkThatJoinsLaterIsCreditedWithEarlierBatchesUntilItSaysOtherwise() {
    open();
    sendWhileInNeed();
    SinkWindow late = window.addSink();
    assertThat(sendWhileInNeed()).isZero();
    receipt(late, 0, sent, PACKETS / 2);
    assertThat(sendWhileInNeed()).isEqualTo(5);
  }

  private OpenBlock open() {
    Block code = new Block(PACKETS, BATCH_SIZE, 32, blocks);
    var encoder = new Codec(Kernels.best()).encoder(code, new byte[PACKETS * 32]);
    OpenBlock block = new OpenBlock(blocks++, code, encoder, CONTENT_BYTES);
    window.add(block);
    return block;
  }

  private int sendWhileInNeed() {
    int before = sent;
    for (OpenBlock block = window.oldestInNeed(); block != null; block = window.oldestInNeed()) {
      assertThat(window.startBatch(block)).isEqualTo(FIRST_BATCH + sent++);
    }
    return sent - before;
  }

  private boolean receipt(SinkWindow from, int nextBlock, int countedBatches, int... missing) {
    List<Integer> all =
        IntStream.range(0, Limits.WINDOW_BLOCKS)
            .mapToObj(i -> i < missing.length ? missing[i] : UNSEEN)
            .toList();
    return window.update(
        from,
        new Receipt(
            2,
            0,
            TransferState.RECEIVING,
            false,
            nextBlock,
            FIRST_BATCH + countedBatches,
            all,
            shares));
  }
}
