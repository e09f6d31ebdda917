package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.sink.Progress;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.sink.Store;
import batsnet.internal.source.SourceNode;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.TransferState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** How a sink ends transfers whose source is cut off or stopped, or when it stops itself. */
class SessionEndTest {
  private final TestNetwork net = new TestNetwork(PAPER, 3);
  private final Content content = net.content("f", 2 * BLOCK_BYTES);
  private final List<TransferState> parted = new ArrayList<>();
  private final Set<Long> underWay = new HashSet<>();
  private final List<CompletableFuture<Void>> stops = new ArrayList<>();
  private int failures;

  @Test
  void aSinkThatStopsJustAfterStoringStillConfirms() {
    VirtualEndpoint<SinkNode> sink = sink(false);
    VirtualEndpoint<SourceNode> source = net.source(content);
    net.runUntil(() -> !net.store.files.isEmpty());
    net.blockFor(500 * MS, (datagram, receiver) -> receiver != Role.SINK);
    sink.tell(node -> stops.add(node.stop()));
    net.expectDelivery(source, content);
    net.run(100 * MS);
    assertThat(stops.get(0)).isDone();
  }

  @Test
  void aSinkThatStopsWaitsOnlyBrieflyForAFarewell() {
    VirtualEndpoint<SinkNode> sink = sink(false);
    VirtualEndpoint<SourceNode> source = net.source(content);
    net.runUntil(() -> !net.store.files.isEmpty());
    net.network.kill(source);
    sink.tell(node -> stops.add(node.stop()));
    net.run(2500 * MS);
    assertThat(stops.get(0)).isDone();
  }

  @Test
  void aSourceThatWasTakenForRestartedGoesOnAndDisplacesNoOther() {
    sink(false);
    Content other = new Content("f", content.bytes().clone());
    other.bytes()[5000] ^= 1;
    VirtualEndpoint<SourceNode> first = net.source(content);
    net.runUntil(() -> net.store.appendedBytes > 0);
    mute(first);
    net.run(2500 * MS);
    VirtualEndpoint<SourceNode> second = net.source(other);
    net.run(SECOND);
    mute(second);
    net.run(SECOND);
    int failuresSoFar = failures;

    // Each is heard only while the other has been silent for long.
    for (int turn = 0; turn < 4; turn++) {
      mute(turn % 2 == 0 ? second : first);
      net.run(3 * SECOND);
    }
    net.blocked = (datagram, receiver) -> false;

    assertThat(net.finish(first)).isInstanceOf(SourceNode.Delivered.class);
    assertThat(net.finish(second)).isInstanceOf(SourceNode.Delivered.class);
    assertThat(net.store.written("f")).contains(content.bytes(), other.bytes());
    assertThat(failures - failuresSoFar).as("at most a mismatch each").isLessThanOrEqualTo(2);
    assertThat(underWay).isEmpty();
  }

  @Test
  void aSinkThatTakesOneTransferEndsIfItsSourceStopsAfterAMismatch() {
    sink(true);
    VirtualEndpoint<SourceNode> source = net.source(content);
    net.runUntil(() -> net.store.appendedBytes > 0);
    net.network.kill(source);
    net.store.damageKept();
    VirtualEndpoint<SourceNode> again = net.source(content);
    // The first failure is that of the killed source's transfer, and the second is the mismatch.
    net.runUntil(() -> failures == 2);
    again.tell(node -> node.abort("interrupted"));
    net.run(TestNetwork.TIMEOUT.toNanos() + 2 * SECOND);
    assertThat(parted).containsExactly(TransferState.ABANDONED);
    assertThat(underWay).isEmpty();
  }

  private void mute(VirtualEndpoint<SourceNode> source) {
    net.blocked = (datagram, receiver) -> datagram.from.equals(source.address());
  }

  private VirtualEndpoint<SinkNode> sink(boolean once) {
    net.relay();
    return net.sink(
        new SinkSettings(once, TestNetwork.TIMEOUT),
        new SinkObserver() {
          @Override
          public void progressed(Progress progress) {
            underWay.add(progress.id());
          }

          @Override
          public void stored(Store.Stored stored, Progress progress) {
            underWay.remove(progress.id());
          }

          @Override
          public void failed(Progress last) {
            underWay.remove(last.id());
            failures++;
          }

          @Override
          public void parted(TransferState verdict) {
            parted.add(verdict);
          }
        });
  }
}
