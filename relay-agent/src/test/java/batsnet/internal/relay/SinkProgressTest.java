package batsnet.internal.relay;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.TransferState;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class SinkProgressTest {
  private static final long MS = 1_000_000;
  private static final long TURN_NS = 100 * MS;

  private final SinkProgress sinks = new SinkProgress();
  private byte number;

  @Test
  void aLoneSinkWaitsForNoTurn() {
    for (int i = 0; i < 3; i++) {
      hear(2, TransferState.RECEIVING, 0);
      assertThat(sinks.takeTurn(2, TURN_NS, 0)).containsExactly(number);
    }
  }

  @Test
  void aReceiptThatComesOutOfTurnIsKeptUntilTheOthersHaveHadTheirs() {
    List.of(2, 4, 6).forEach(sink -> hear(sink, TransferState.RECEIVING, 0));
    assertThat(sinks.takeTurn(2, TURN_NS, 0)).isNotNull();

    hear(2, TransferState.RECEIVING, 10 * MS);
    assertThat(sinks.takeTurn(4, TURN_NS, 10 * MS)).isNotNull();
    assertThat(sinks.takeTurn(2, TURN_NS, 199 * MS)).isNull();
    assertThat(sinks.takeTurn(2, TURN_NS, 200 * MS)).containsExactly(number);
  }

  @Test
  void repeatsTakeTurnsButDelayNoNewerReceipt() {
    List.of(2, 4).forEach(sink -> hear(sink, TransferState.RECEIVING, 0));
    assertThat(sinks.takeTurn(2, TURN_NS, 0)).isNotNull();
    assertThat(sinks.takeTurn(2, TURN_NS, 99 * MS)).isNull();
    assertThat(sinks.takeTurn(2, TURN_NS, 100 * MS)).isNotNull();

    hear(2, TransferState.RECEIVING, 105 * MS);
    assertThat(sinks.takeTurn(2, TURN_NS, 105 * MS)).containsExactly(number);
  }

  @Test
  void aNewVerdictGoesAtOnce() {
    List.of(2, 4).forEach(sink -> hear(sink, TransferState.RECEIVING, 0));
    assertThat(sinks.takeTurn(2, TURN_NS, 0)).isNotNull();
    hear(2, TransferState.DELIVERED, MS);
    assertThat(sinks.takeTurn(2, TURN_NS, MS)).containsExactly(number);
  }

  @Test
  void anOldReceiptIsNotRepeated() {
    hear(2, TransferState.RECEIVING, 0);
    assertThat(sinks.takeTurn(2, TURN_NS, 5001 * MS)).isNull();
  }

  private void hear(long sink, TransferState verdict, long nowNs) {
    List<Integer> missing = Collections.nCopies(Limits.RECEIPT_BLOCKS, Receipt.UNSEEN);
    Receipt receipt = new Receipt(sink, ++number, verdict, false, 0, 0, missing, List.of());
    sinks.take(receipt, new byte[] {number}, nowNs);
  }
}
