package batsnet.internal.relay;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.transport.DropReason;
import batsnet.internal.wire.PacketType;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessageQueueTest {
  private static final long MS = 1_000_000;

  private final MessageQueue queue = new MessageQueue();

  @ParameterizedTest
  @CsvSource({
    "0, 0, 1",
    "0.1, 5, 11",
    "0.2, 0, 2",
    "0.4, 0, 3",
    "0.9, 0, 3",
    "0.2, 5, 12",
    "0.4, 50, 19"
  })
  void aWorseLinkGetsMoreCopies(double loss, double burst, int copies) {
    assertThat(MessageQueue.copiesFor(loss, burst)).isEqualTo(copies);
  }

  @Test
  void aCopyOfAMessageThatIsStillWaitingIsNotPassedOn() {
    assertThat(add(1, 0)).isNull();
    assertThat(add(2, 0)).isNull();
    assertThat(add(1, 500 * MS)).isEqualTo(DropReason.STALE);
  }

  @Test
  void rareMessagesGetAllTheirCopiesAndFrequentOnesAnEighthOfTheSlots() {
    CopyBudget budget = new CopyBudget();
    int rare = IntStream.range(0, 10).map(i -> budget.afford(10, i * 100 * MS, MS)).sum();
    int frequent = IntStream.range(1000, 5000).map(i -> budget.afford(10, i * MS, MS)).sum();

    assertThat(rare).isEqualTo(100);
    assertThat(frequent).isBetween(500, 532);
  }

  @Test
  void itIsBounded() {
    assertThat(IntStream.range(0, 100).filter(body -> add(body, 0) == null).count()).isEqualTo(32);
  }

  private DropReason add(int body, long nowNs) {
    return queue.add(PacketType.RELAY_PROBE, new byte[] {(byte) body}, null, 2, nowNs, MS);
  }
}
