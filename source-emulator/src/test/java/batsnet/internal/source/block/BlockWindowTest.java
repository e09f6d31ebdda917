package batsnet.internal.source.block;

import static batsnet.internal.wire.Receipt.NO_ROOM;
import static batsnet.internal.wire.Receipt.SOLVED;
import static batsnet.internal.wire.Receipt.UNSEEN;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.code.Block;
import batsnet.internal.code.Codec;
import batsnet.internal.gf.Kernels;
import batsnet.internal.source.block.Ranks.Credit;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.TransferState;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BlockWindowTest {
  private static final int PACKETS = 40;
  private static final int LONG_PACKETS = 300;
  private static final int BATCH_SIZE = 4;
  private static final int CONTENT_BYTES = 1000;

  /** Batch numbers wrap within each test. */
  private static final int FIRST_BATCH = Integer.MAX_VALUE - 3;

  private final BlockWindow window = new BlockWindow(BATCH_SIZE, FIRST_BATCH);
  private final SinkWindow sink = window.addSink();
  private List<Integer> shares = List.of();
  private long challenge = 2;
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
    assertThat(blocks).isEqualTo(Limits.RECEIPT_BLOCKS);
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

  @ParameterizedTest
  @CsvSource({"2, 1, 8", "2, 4, 11", "2, 8, 15", "1, 4, 8"})
  void theWindowGrowsByTheBlocksOfARoundTripUnlessTheSinkIsOfTheFirstRelease(
      long challenge, int blocksInFlight, int width) {
    this.challenge = challenge;
    sendLongBlocks(blocksInFlight);
    receipt(sink, 0, 0);
    while (window.hasRoom()) {
      open(LONG_PACKETS);
    }
    assertThat(blocks).isEqualTo(width);
  }

  @Test
  void aBlockThatReceiptsDoNotListYetIsNeitherSentAgainNorWaitedFor() {
    sendLongBlocks(8);
    receipt(sink, 0, 0);
    OpenBlock ninth = open(LONG_PACKETS);
    sendWhileInNeed();
    receipt(sink, 0, sent, SOLVED, SOLVED, SOLVED, SOLVED, SOLVED, SOLVED, SOLVED, SOLVED);
    assertThat(sendWhileInNeed()).isZero();
    for (int spare = 0; spare < 3; spare++, sent++) {
      assertThat(window.leastCertain()).isSameAs(ninth);
      window.startBatch(ninth);
    }
    assertThat(window.isWantedBy(sink)).as("with all its rank on the way").isFalse();

    receipt(sink, 8, sent, 2 * BATCH_SIZE);
    assertThat(sendWhileInNeed()).as("once it is listed, what it lacks").isEqualTo(2);
  }

  @Test
  void aBlockThatWouldHoldUpTheWindowIsSentWithAMargin() {
    challenge = 1;
    shares = List.of(0, 128, 0, 128);
    receipt(sink, 0, 0);
    int meanBatches = LONG_PACKETS / 3;
    OpenBlock first = open(LONG_PACKETS);
    sendWhileInNeed();
    sendLongBlocks(2);
    assertThat(sent).as("while there is time for a top-up").isLessThan(3 * meanBatches);

    receipt(sink, 0, 0);
    sendLongBlocks(2);
    assertThat(sink.expectedMissing(window.leastCertain(), Credit.MEAN)).isPositive();
    assertThat(sink.expectedMissing(first, Credit.SURE)).isNotPositive();
    assertThat(sink.expectedMissing(first, Credit.MEAN)).isBetween(-40.0, -20.0);
  }

  private void sendLongBlocks(int count) {
    for (int i = 0; i < count; i++) {
      open(LONG_PACKETS);
      sendWhileInNeed();
    }
  }

  private OpenBlock open() {
    return open(PACKETS);
  }

  private OpenBlock open(int packets) {
    Block code = new Block(packets, BATCH_SIZE, 32, blocks);
    var encoder = new Codec(Kernels.best()).encoder(code, new byte[packets * 32]);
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
        IntStream.range(0, Limits.RECEIPT_BLOCKS)
            .mapToObj(i -> i < missing.length ? missing[i] : UNSEEN)
            .toList();
    Receipt receipt =
        new Receipt(
            challenge,
            0,
            TransferState.RECEIVING,
            false,
            nextBlock,
            FIRST_BATCH + countedBatches,
            all,
            shares);
    window.land(from, receipt);
    return window.update(from, receipt);
  }
}
