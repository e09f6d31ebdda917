package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.source.SourceNode;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.TransferState;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResumeTest {
  private final TestNetwork net = new TestNetwork(PAPER, 3);
  private final Content content = net.content("f", 2 * BLOCK_BYTES);
  private final List<TransferState> parted = new ArrayList<>();
  private VirtualEndpoint<SinkNode> sink;
  private VirtualEndpoint<SourceNode> source;

  /** Runs until two of the three blocks are written, at a sink that takes one transfer. */
  private long getHalfway() {
    sink =
        net.sink(
            new SinkSettings(true, TestNetwork.TIMEOUT),
            new SinkObserver() {
              @Override
              public void parted(TransferState verdict) {
                parted.add(verdict);
              }
            });
    net.relay();
    source = net.source(content);
    net.runUntil(() -> net.store.appendedBytes > BLOCK_BYTES);
    return net.store.appendedBytes;
  }

  @ParameterizedTest
  @ValueSource(strings = {"source", "both", "interrupted", "timed out"})
  void theSameSendAgainSendsLittleMoreThanWhatIsMissing(String how) {
    long held = getHalfway();
    switch (how) {
      case "interrupted" -> source.tell(node -> node.abort(how));
      case "timed out" -> net.blockFor(11 * SECOND, (datagram, receiver) -> true);
      default -> net.network.kill(source);
    }
    if (!how.equals("source")) {
      net.run(12 * SECOND);
      net.network.kill(sink);
      net.sink();
    }
    source = net.source(content);
    net.expectDelivery(source, content);
    assertThat(source.node().resumedBytes()).isEqualTo(held);
    assertThat(net.store.appendedBytes).isEqualTo(content.size());
    assertThat(source.node().packetsSent()).isLessThan(packetsFor(content.size() - held));
  }

  @Test
  void aRestartedSinkCarriesOnAndCountsOnce() {
    long held = getHalfway();
    long sent = source.node().packetsSent();
    net.network.kill(sink);
    net.sink();
    net.expectDelivery(source, content);
    assertThat(net.store.appendedBytes).isEqualTo(content.size());
    assertThat(source.node().results()).hasSize(1);
    // The source waits a second to be sure that the first sink is gone.
    assertThat(source.node().packetsSent() - sent)
        .isLessThan(packetsFor(content.size() - held) + 2000);
    assertThat(net.network.nowNs()).isLessThan(8 * SECOND);
  }

  @Test
  void contentThatHasChangedIsSentAfreshEvenToASinkThatTakesOneTransfer() {
    getHalfway();
    net.network.kill(source);
    content.bytes()[BLOCK_BYTES] ^= 1;
    source = net.source(content);
    net.expectDelivery(source, content);
    net.run(100 * MS);
    assertThat(source.node().resumedBytes()).isZero();
    assertThat(parted).containsExactly(TransferState.DELIVERED);
  }

  @Test
  void contentThatIsNowShorterThanWhatIsHeldIsSentAfresh() {
    getHalfway();
    net.network.kill(source);
    Content shorter = net.content("f", 1000);
    net.expectDelivery(net.source(shorter), shorter);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatWasStoredButNotConfirmedIsNotStoredTwice(boolean sourceRestarts) {
    getHalfway();
    net.runUntil(() -> !net.store.files.isEmpty());
    net.blockFor(SECOND, (datagram, receiver) -> receiver == Role.SOURCE);
    net.network.kill(sink);
    net.sink();
    if (sourceRestarts) {
      net.network.kill(source);
      source = net.source(content);
    }
    net.expectDelivery(source, content);
    assertThat(source.node().resumedBytes()).isEqualTo(content.size());
    assertThat(net.store.created).isEqualTo(1);

    net.expectDelivery(net.source(content), content);
    assertThat(net.store.created).as("after a confirmation, a new copy").isEqualTo(2);
  }

  @Test
  void twoSourcesOfOneContentAtOnceDoNotEndEachOther() {
    net.sink();
    net.relay();
    source = net.source(content);
    net.run(SECOND);
    net.expectDelivery(net.source(content), content);
    net.expectDelivery(source, content);
  }

  /** What the paper's channel needs, and what leaves before the sink has said what it holds. */
  private static long packetsFor(long bytes) {
    return (long) (bytes / PAYLOAD_BYTES / 0.8) + 200;
  }
}
