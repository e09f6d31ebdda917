package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.MTU;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.RATE;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.TIMEOUT;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.input.FileInput;
import batsnet.internal.source.input.Input;
import batsnet.internal.wire.PacketType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a source reports when its sinks fare differently. */
class SourceOutcomeTest {
  private final TestNetwork net =
      TestNetwork.over(TestNetwork.losing(0, 0, 0)).relays(0).sinks(2).seed(1).build();

  /** More blocks than a source holds, so that a late sink needs a second pass. */
  private final Content content = net.content("f", 12 * BLOCK_BYTES);

  @TempDir private Path folder;

  @Test
  void aFileThatIsOverwrittenBetweenTwoSinksFailsTheSecond() throws IOException {
    Path file = Files.write(folder.resolve("f"), content.bytes());
    try (Input input = FileInput.open(file, "f")) {
      sink(0);
      var source = source(input, 2);
      net.runUntil(() -> !net.store.files.isEmpty());
      Files.write(file, net.content("f", content.bytes().length + 1).bytes());
      net.run(SECOND);
      sink(1);

      assertThat(net.expectFailure(source)).contains("changed");
      assertThat(net.store(1).files).isEmpty();
    }
  }

  @Test
  void oneConfirmationIsSuccessThoughTheFileIsCutShortForALateSink() throws IOException {
    Path file = Files.write(folder.resolve("f"), content.bytes());
    try (Input input = FileInput.open(file, "f")) {
      var source = deliverWhileALateSinkWaits(input, 1);
      Files.write(file, new byte[1]);

      net.expectDelivery(source, content);
      assertThat(failures(source)).containsExactly(Reason.CANNOT_READ);
    }
  }

  @Test
  void oneConfirmationIsSuccessThoughALateSinkIsCancelled() {
    var source = deliverWhileALateSinkWaits(content, 1);
    net.run(500 * MS);
    source.tell(node -> node.abort("interrupted"));

    net.expectDelivery(source, content);
    assertThat(failures(source)).containsExactly(Reason.CANCELLED);
  }

  @Test
  void aCancelWithTooFewConfirmationsIsAFailure() {
    var source = deliverWhileALateSinkWaits(content, 2);
    net.run(500 * MS);
    source.tell(node -> node.abort("interrupted"));

    assertThat(net.finish(source))
        .isEqualTo(new SourceNode.Failed(Reason.CANCELLED, "interrupted"));
  }

  @Test
  void aTransferThatIsCrowdedOutOutlastsTheTimeout() {
    sink(0);
    var source = source(content, 1);
    stopDataFor(25 * SECOND, 3 * SECOND);

    net.expectDelivery(source, content);
  }

  @ParameterizedTest
  @CsvSource({"0, 11", "3000, 41"})
  void aTransferWhoseDataHasStoppedFailsSoonerIfAnswersComeFreely(long answerGapMs, long seconds) {
    sink(0);
    var source = source(content, 1);
    stopDataFor(100 * SECOND, answerGapMs * MS);

    assertThat(net.expectFailure(source)).contains("data has stopped reaching it");
    assertThat(net.network.nowNs()).isBetween(seconds * SECOND, (seconds + 4) * SECOND);
  }

  @Test
  void aSinkThatHasTimedOutCanStillSayThatItsDiskIsFull() {
    sink(0);
    var muted = sink(1);
    var source = source(content, 1);
    net.runUntil(() -> net.store(1).appendedBytes > 0);
    net.blocked = (datagram, receiver) -> datagram.from.equals(muted.address());
    net.run(TIMEOUT.toNanos() - SECOND);
    net.store(1).freeBytes = 0;
    net.runUntil(() -> failures(source).contains(Reason.TIMED_OUT));
    net.run(3 * SECOND);
    net.blocked = (datagram, receiver) -> false;

    net.expectDelivery(source, content);
    assertThat(failures(source)).containsExactly(Reason.DISK_FULL);
  }

  @Test
  void aShortTimeoutIsNotStretchedByARelaysLastWordOfADeadSink() {
    TestNetwork relayed = new TestNetwork(TestNetwork.PAPER, 1);
    relayed.relay();
    var sink = relayed.sink();
    var source =
        relayed.source(
            content, new SourceSettings(16, MTU, PAYLOAD_BYTES, RATE, Duration.ofSeconds(4), 1));
    relayed.run(SECOND);
    relayed.network.kill(sink);

    assertThat(relayed.expectFailure(source)).startsWith("the sink has been silent for 4s");
    assertThat(relayed.network.nowNs()).isLessThan(5500 * MS);
  }

  @Test
  void twoSinksOnOneFolderCountOnceAndTheFirstIsNotDisplaced() {
    net.store(0).identity = new byte[] {1};
    net.store(1).identity = net.store(0).identity;
    sink(0);
    var source = source(content, 2);
    net.run(50 * MS);
    sink(1);

    assertThat(net.expectFailure(source)).startsWith("1 of 2 sinks confirmed: sink0");
    assertThat(net.store(0).files.get("f")).isEqualTo(content.bytes());
    assertThat(net.store(1).created).isZero();
  }

  @Test
  void theSecondSinkOnAFolderTakesOverWhenTheFirstDies() {
    net.store(0).identity = new byte[] {1};
    net.store(1).identity = net.store(0).identity;
    var first = sink(1);
    var source = source(content, 1);
    net.run(50 * MS);
    sink(0);
    net.run(5 * SECOND);
    net.network.kill(first);

    net.expectDelivery(source, content);
    assertThat(source.node().results()).hasSize(1);
  }

  private VirtualEndpoint<SourceNode> deliverWhileALateSinkWaits(Input input, int required) {
    sink(0);
    var source = source(input, required);
    net.runUntil(() -> net.store.appendedBytes > 10 * BLOCK_BYTES);
    sink(1);
    net.runUntil(() -> !net.store.files.isEmpty());
    return source;
  }

  private VirtualEndpoint<SinkNode> sink(int index) {
    return net.sink(
        index, new SinkSettings(false, TIMEOUT, false, "sink" + index), new SinkObserver() {});
  }

  private VirtualEndpoint<SourceNode> source(Input input, int sinks) {
    return net.source(input, new SourceSettings(16, MTU, PAYLOAD_BYTES, RATE, TIMEOUT, sinks));
  }

  private static List<Reason> failures(VirtualEndpoint<SourceNode> source) {
    return source.node().results().stream()
        .flatMap(result -> result.failure().stream())
        .map(TransferException::reason)
        .toList();
  }

  /** After a second, lets no data through for a while, and only one receipt in each gap. */
  private void stopDataFor(long durationNs, long answerGapNs) {
    net.run(SECOND);
    long[] answerNs = {0};
    net.blockFor(
        durationNs,
        (datagram, receiver) -> {
          if (datagram.type != PacketType.SINK_RECEIPT) {
            return datagram.type.isData();
          }
          boolean early = net.network.nowNs() < answerNs[0];
          answerNs[0] = early ? answerNs[0] : net.network.nowNs() + answerGapNs;
          return early;
        });
  }
}
