package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.RATE;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.core.Link;
import batsnet.internal.gf.Kernels;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.input.Input;
import batsnet.internal.transport.Workers.JobKind;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Role;
import batsnet.relay.RelaySettings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FaultTest {
  private final TestNetwork net = new TestNetwork(PAPER, 2);
  private final Content content = net.content("f", 2 * BLOCK_BYTES);

  private FaultyEndpoint<SinkNode> sink;
  private FaultyEndpoint<RelayNode> relay;
  private FaultyEndpoint<SourceNode> source;

  /** Starts all three, and runs until the first of the three blocks is written. */
  private void getHalfway(Input input) {
    sink = net.sink();
    relay = net.relay();
    source = net.source(input);
    net.runUntil(() -> net.store.appendedBytes > 0);
    net.run(200 * MS);
  }

  @ParameterizedTest
  @CsvSource({"0, 3, 6", "0, 6, 3", "3, 0, 6", "6, 0, 3", "3, 6, 0"})
  void theNodesMayStartInAnyOrder(int sourceAt, int relayAt, int sinkAt) {
    net.network.after(sourceAt * SECOND, () -> source = net.source(content));
    net.network.after(relayAt * SECOND, net::relay);
    net.network.after(sinkAt * SECOND, net::sink);
    net.runUntil(() -> source != null);
    net.expectDelivery(source, content);
  }

  @Test
  void aRestartedRelayJoinsInAndCountsNoLossForTheGap() {
    getHalfway(content);
    net.network.kill(relay);
    net.run(SECOND);
    relay = net.relay();
    net.expectDelivery(source, content);
    assertThat(net.network.nowNs()).isLessThan(6 * SECOND + 500 * MS);
    assertThat(relay.node().status().measuredLoss().sr()).isCloseTo(0.2, within(0.04));
    assertThat(relay.node().status().measuredLoss().rd()).isCloseTo(0.2, within(0.04));
  }

  @Test
  void aRelayNeedNeverReturn() {
    getHalfway(content);
    net.network.kill(relay);
    net.expectDelivery(source, content);
  }

  @Test
  void aSinkThatIsSlowToStopRefusesNothing() {
    getHalfway(content);
    sink.slowDown(JobKind.IO, SECOND);
    sink.tell(SinkNode::stop);
    net.run(4 * SECOND);
    net.network.kill(sink);
    net.sink();
    net.expectDelivery(source, content);
  }

  @Test
  void aPipedSinkThatRestartsBeforeItsFirstConfirmationEndsTheTransfer() {
    net.store.stream = true;
    int[] probes = {0};
    net.tap =
        datagram -> {
          // The first probe is the offer, and the next the proof.
          if (datagram.type == PacketType.SOURCE_PROBE && ++probes[0] == 2) {
            net.blocked = (any, receiver) -> receiver == Role.SOURCE && !any.type.isReport();
          }
        };
    // Fast enough for a block to be written before the source slows down for want of receipts.
    sink = net.sink();
    net.relay(RelaySettings.atRate(5 * RATE));
    source = net.source(content, TestNetwork.sending(16, PAYLOAD_BYTES, 5 * RATE));
    net.runUntil(() -> net.store.appendedBytes > 0);
    net.tap = datagram -> {};
    net.blocked = (any, receiver) -> false;
    net.network.kill(sink);
    net.sink();
    assertThat(net.expectFailure(source)).contains("writing to a pipe");
  }

  @Test
  void aPipeSurvivesASinkThatRestartsBeforeAnythingIsConfirmed() {
    sink = net.sink();
    net.relay();
    source = net.source(content.piped());
    net.run(SECOND);
    net.network.kill(sink);
    net.sink();
    net.expectDelivery(source, content);
  }

  @Test
  void aPipeCannotStartAgain() {
    getHalfway(content.piped());
    net.network.kill(sink);
    net.sink();
    assertThat(net.expectFailure(source)).contains("a pipe cannot be read again");
    assertThat(net.store.files).isEmpty();
  }

  @Test
  void aRestartedPipedSinkEndsTheTransfer() {
    net.store.stream = true;
    getHalfway(content);
    net.network.kill(sink);
    net.sink();
    assertThat(net.expectFailure(source)).contains("writing to a pipe");
    assertThat(net.store.created).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(Role.class)
  void aPeerMayChangeItsAddress(Role role) {
    net.emulator.setLoss(Link.SD, 1);
    getHalfway(content);
    endpoint(role).moveTo(net.network.newAddress());
    net.expectDelivery(source, content);
    assertThat(relay.node().status().reportsStale()).isFalse();
  }

  @ParameterizedTest
  @EnumSource(Role.class)
  void aFrozenNodeGoesOnWhereItStopped(Role role) {
    getHalfway(content);
    // The others must not give up meanwhile; the frozen one must not count the time.
    endpoint(role).freeze(8 * SECOND);
    net.expectDelivery(source, content);
  }

  @Test
  void aMachineThatSleptLongerThanTheTimeoutBlamesNoPeer() {
    getHalfway(content);
    List.of(sink, relay, source).forEach(endpoint -> endpoint.freeze(300 * SECOND));
    net.expectDelivery(source, content);
    assertThat(net.store.created).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"forward", "backward", "both"})
  void aBlackoutIsRiddenOutAndNotTakenForLoss(String direction) {
    BiPredicate<Datagram, Role> forward = (datagram, receiver) -> datagram.to == null;
    Map<String, BiPredicate<Datagram, Role>> blackouts =
        Map.of("forward", forward, "backward", forward.negate(), "both", (d, r) -> true);
    getHalfway(content);
    net.blockFor(5 * SECOND, blackouts.get(direction));
    net.expectDelivery(source, content);
    assertThat(relay.node().status().measuredLoss().sr()).isCloseTo(0.2, within(0.05));
  }

  @Test
  void theLastPacketsMayBeLost() {
    getHalfway(content);
    net.runUntil(() -> source.node().arrivedBytes() > 0.98 * content.size());
    net.blockFor(2 * SECOND, (datagram, receiver) -> datagram.type.isData());
    net.expectDelivery(source, content);
  }

  /** Only one probe in 25 would draw an answer that arrives, if each drew just one. */
  @Test
  void aConfirmationCrossesAVeryBadLinkWithNoRelay() {
    for (long seed = 0; seed < 300; seed++) {
      TestNetwork bad = new TestNetwork(PAPER, seed);
      Content small = bad.content("f", 100 * PAYLOAD_BYTES);
      bad.sink();
      bad.expectDelivery(bad.source(small), small);
    }
  }

  @Test
  void theFinalConfirmationMayBeLost() {
    getHalfway(content);
    net.runUntil(() -> !net.store.files.isEmpty());
    net.blockFor(8 * SECOND, (datagram, receiver) -> receiver == Role.SOURCE);
    net.expectDelivery(source, content);
    assertThat(net.store.created).isEqualTo(1);
  }

  @Test
  void sequenceAndBatchNumbersWrap() {
    net.sink();
    relay =
        net.network.start(
            net.key.hopKey(),
            justBelow(0),
            context ->
                new RelayNode(RelaySettings.atRate(TestNetwork.RATE), 1, Kernels.best(), context));
    var sending = TestNetwork.sending(16, TestNetwork.PAYLOAD_BYTES, TestNetwork.RATE);
    for (int wrap : new int[] {0, Integer.MIN_VALUE}) {
      long startNs = net.network.nowNs();
      Content each = net.content("f" + wrap, BLOCK_BYTES);
      source =
          net.network.start(
              net.key.hopKey(),
              justBelow(wrap),
              context -> new SourceNode(each, sending, net.key, TestNetwork.CODEC, context));
      net.expectDelivery(source, each);
      assertThat(net.network.nowNs() - startNs).isLessThan(2700 * MS);
      assertThat(relay.node().status().measuredLoss().sr()).isCloseTo(0.2, within(0.04));
    }
  }

  @Test
  void aRelaySlowerThanTheSourceSlowsItAndWastesNoneOfItsOwnSlots() {
    net.emulator.setLoss(Link.SD, 1);
    net.sink();
    relay = net.relay(RelaySettings.atRate(TestNetwork.RATE / 4));
    source = net.source(content);
    net.expectDelivery(source, content);
    assertThat(source.node().packetsSent()).isLessThan((long) (2 * 4096 / 0.8 * 1.1));
    assertThat(relay.node().status().packetsSent()).isLessThan((long) (2 * 4096 / 0.8 * 1.03));
  }

  @Test
  void aSinkThatIsGoneEndsTheTransferAfterTheTimeout() {
    getHalfway(content);
    net.network.kill(sink);
    long goneNs = net.network.nowNs();
    assertThat(net.expectFailure(source))
        .isEqualTo("the sink has been silent for 10s (packets get as far as the relay at hop 1)");
    assertThat(net.network.nowNs() - goneNs).isCloseTo(10 * SECOND, within(600 * MS));
  }

  @Test
  void aPathThatCarriesOnlySmallPacketsIsNamed() {
    net.blocked = (datagram, receiver) -> datagram.type.isData();
    net.sink();
    net.relay();
    assertThat(net.expectFailure(net.source(content))).contains("--mtu");
  }

  @Test
  void aFullDiskEndsTheTransferAndLeavesNothing() {
    net.store.freeBytes = BLOCK_BYTES;
    getHalfway(content);
    assertThat(net.expectFailure(source)).contains("disk is full");
    assertThat(net.store.discarded).isEqualTo(1);
    assertThat(net.store.files).isEmpty();
  }

  @Test
  void anInputThatFailsEndsTheTransferAtBothEnds() {
    getHalfway(
        new Input() {
          @Override
          public String name() {
            return "f";
          }

          @Override
          public long size() {
            return 5L * BLOCK_BYTES;
          }

          @Override
          public int read(long position, byte[] into, int maxBytes) throws IOException {
            if (position > 3L * BLOCK_BYTES) {
              throw new IOException("it changed while being read");
            }
            return maxBytes;
          }
        });
    assertThat(net.expectFailure(source)).isEqualTo("cannot send f: it changed while being read");
    net.run(100 * MS);
    assertThat(net.store.discarded).isEqualTo(1);
  }

  @Test
  void aVanishedSourcesTransferIsClosedAtTheTimeout() {
    getHalfway(content);
    net.network.kill(source);
    net.run(9 * SECOND);
    assertThat(net.store.discarded).isZero();
    net.run(2 * SECOND);
    assertThat(net.store.discarded).isEqualTo(1);
  }

  @Test
  void whenReportsStopTheRelayKeepsItsPlanAndSaysSo() {
    getHalfway(content);
    List<Double> plan = relay.node().status().t();
    net.blockFor(1500 * MS, (datagram, receiver) -> datagram.type == PacketType.SINK_HOP_REPORT);
    net.run(1400 * MS);
    assertThat(relay.node().status().reportsStale()).isTrue();
    assertThat(relay.node().status().t()).isEqualTo(plan);
    net.run(300 * MS);
    assertThat(relay.node().status().reportsStale()).isFalse();
    net.expectDelivery(source, content);
  }

  private FaultyEndpoint<?> endpoint(Role role) {
    return Map.of(Role.SOURCE, source, Role.RELAY, relay, Role.SINK, sink).get(role);
  }

  /** Identifiers whose low half, where the counters start, is 100 short of {@code wrap}. */
  private RandomGenerator justBelow(int wrap) {
    return new RandomGenerator() {
      @Override
      public long nextLong() {
        return net.random.nextLong() << 32 | Integer.toUnsignedLong(nextInt());
      }

      @Override
      public int nextInt() {
        return wrap - 100;
      }
    };
  }
}
