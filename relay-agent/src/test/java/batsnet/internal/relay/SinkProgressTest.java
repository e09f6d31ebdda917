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

  private final SinkProgress sinks = new SinkProgress();
  private byte number;

  @Test
  void anOldReceiptIsNotRepeated() {
    hear(2, TransferState.RECEIVING, 0);
    assertThat(sinks.recentReceipt(2, 5000 * MS)).containsExactly(number);
    assertThat(sinks.recentReceipt(2, 5001 * MS)).isNull();
  }

  private void hear(long sink, TransferState verdict, long nowNs) {
    List<Integer> missing = Collections.nCopies(Limits.RECEIPT_BLOCKS, Receipt.UNSEEN);
    Receipt receipt = new Receipt(sink, ++number, verdict, false, 0, 0, missing, List.of());
    sinks.take(receipt, new byte[] {number}, nowNs);
  }
}
