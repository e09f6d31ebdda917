package batsnet.internal.testbed;

import static batsnet.internal.testbed.Field.BLOCK_BYTES;
import static batsnet.internal.testbed.Field.MS;
import static batsnet.internal.testbed.Field.PAPER;
import static batsnet.internal.testbed.Field.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.core.Link;
import batsnet.internal.gf.Kernels;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.source.Input;
import batsnet.internal.source.SourceNode;
import batsnet.internal.transport.Workers.Lane;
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
  private final Field field = new Field(PAPER, 2);
  private final Content content = field.content("f", 2 * BLOCK_BYTES);

  private Machine<SinkNode> sink;
  private Machine<RelayNode> relay;
  private Machine<SourceNode> source;

  /** Starts all three, and runs until the first of the three blocks is written. */
  private void getHalfway(Input input) {
    sink = field.sink();
    relay = field.relay();
    source = field.source(input);
    field.runUntil(() -> field.shelf.appendedBytes > 0);
    field.run(200 * MS);
  }

  @ParameterizedTest
  @CsvSource({"0, 3, 6", "0, 6, 3", "3, 0, 6", "6, 0, 3", "3, 6, 0"})
  void theNodesMayStartInAnyOrder(int sourceAt, int relayAt, int sinkAt) {
    field.world.after(sourceAt * SECOND, () -> source = field.source(content));
    field.world.after(relayAt * SECOND, field::relay);
    field.world.after(sinkAt * SECOND, field::sink);
    field.runUntil(() -> source != null);
    field.expectDelivery(source, content);
  }

  @Test
  void aRestartedRelayJoinsInAndCountsNoLossForTheGap() {
    getHalfway(content);
    field.world.kill(relay);
    field.run(SECOND);
    relay = field.relay();
    field.expectDelivery(source, content);
    assertThat(field.world.nowNs()).isLessThan(6 * SECOND + 500 * MS);
    assertThat(relay.node().status().measuredLoss().sr()).isCloseTo(0.2, within(0.04));
    assertThat(relay.node().status().measuredLoss().rd()).isCloseTo(0.2, within(0.04));
  }

  @Test
  void aRelayNeedNeverReturn() {
    getHalfway(content);
    field.world.kill(relay);
    field.expectDelivery(source, content);
  }

  @Test
  void aFileStartsAgainForARestartedSink() {
    getHalfway(content);
    field.world.kill(sink);
    field.sink();
    field.expectDelivery(source, content);
    assertThat(field.shelf.created).isEqualTo(2);
  }

  @Test
  void aSinkThatIsSlowToStopRefusesNothing() {
    getHalfway(content);
    sink.slowDown(Lane.IO, SECOND);
    sink.tell(SinkNode::stop);
    field.run(4 * SECOND);
    field.world.kill(sink);
    field.sink();
    field.expectDelivery(source, content);
  }

  @Test
  void aPipedSinkThatRestartsBeforeItsFirstConfirmationEndsTheTransfer() {
    field.shelf.stream = true;
    field.tap =
        datagram -> {
          if (datagram.type == PacketType.SOURCE_PROBE) {
            field.blocked = (any, receiver) -> receiver == Role.SOURCE;
          }
        };
    getHalfway(content);
    field.tap = datagram -> {};
    field.blocked = (any, receiver) -> false;
    field.world.kill(sink);
    field.sink();
    assertThat(field.expectFailure(source)).contains("writing to a pipe");
  }

  @Test
  void aPipeSurvivesASinkThatRestartsBeforeAnythingIsConfirmed() {
    sink = field.sink();
    field.relay();
    source = field.source(content.piped());
    field.run(SECOND);
    field.world.kill(sink);
    field.sink();
    field.expectDelivery(source, content);
  }

  @Test
  void aPipeCannotStartAgain() {
    getHalfway(content.piped());
    field.world.kill(sink);
    field.sink();
    assertThat(field.expectFailure(source)).contains("a pipe cannot be read again");
    assertThat(field.shelf.files).isEmpty();
  }

  @Test
  void aRestartedPipedSinkEndsTheTransfer() {
    field.shelf.stream = true;
    getHalfway(content);
    field.world.kill(sink);
    field.sink();
    assertThat(field.expectFailure(source)).contains("writing to a pipe");
    assertThat(field.shelf.created).isEqualTo(1);
  }

  @ParameterizedTest
  @EnumSource(Role.class)
  void aPeerMayChangeItsAddress(Role role) {
    field.air.setLoss(Link.SD, 1);
    getHalfway(content);
    machine(role).moveTo(field.world.newAddress());
    field.expectDelivery(source, content);
    assertThat(relay.node().status().reportsStale()).isFalse();
  }

  @ParameterizedTest
  @EnumSource(Role.class)
  void aFrozenNodeGoesOnWhereItStopped(Role role) {
    getHalfway(content);
    // The others must not give up meanwhile; the frozen one must not count the time.
    machine(role).freeze(8 * SECOND);
    field.expectDelivery(source, content);
  }

  @Test
  void aMachineThatSleptLongerThanTheTimeoutBlamesNoPeer() {
    getHalfway(content);
    List.of(sink, relay, source).forEach(machine -> machine.freeze(300 * SECOND));
    field.expectDelivery(source, content);
    assertThat(field.shelf.created).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"forward", "backward", "both"})
  void aBlackoutIsRiddenOutAndNotTakenForLoss(String direction) {
    BiPredicate<Datagram, Role> forward = (datagram, receiver) -> datagram.to == null;
    Map<String, BiPredicate<Datagram, Role>> blackouts =
        Map.of("forward", forward, "backward", forward.negate(), "both", (d, r) -> true);
    getHalfway(content);
    field.blockFor(5 * SECOND, blackouts.get(direction));
    field.expectDelivery(source, content);
    assertThat(relay.node().status().measuredLoss().sr()).isCloseTo(0.2, within(0.05));
  }

  @Test
  void theLastPacketsMayBeLost() {
    getHalfway(content);
    field.runUntil(() -> source.node().arrivedBytes() > 0.98 * content.size());
    field.blockFor(2 * SECOND, (datagram, receiver) -> datagram.type.isData());
    field.expectDelivery(source, content);
  }

  @Test
  void theFinalConfirmationMayBeLost() {
    getHalfway(content);
    field.runUntil(() -> !field.shelf.files.isEmpty());
    field.blockFor(8 * SECOND, (datagram, receiver) -> receiver == Role.SOURCE);
    field.expectDelivery(source, content);
    assertThat(field.shelf.created).isEqualTo(1);
  }

  @Test
  void sequenceAndBatchNumbersWrap() {
    field.sink();
    relay =
        field.world.start(
            field.key.hopKey(),
            justBelow(0),
            host -> new RelayNode(RelaySettings.atRate(Field.RATE), Kernels.best(), host));
    var sending = Field.sending(16, Field.PAYLOAD_BYTES, Field.RATE);
    for (int wrap : new int[] {0, Integer.MIN_VALUE}) {
      long startNs = field.world.nowNs();
      Content each = field.content("f" + wrap, BLOCK_BYTES);
      source =
          field.world.start(
              field.key.hopKey(),
              justBelow(wrap),
              host -> new SourceNode(each, sending, field.key, Field.CODEC, host));
      field.expectDelivery(source, each);
      assertThat(field.world.nowNs() - startNs).isLessThan(2700 * MS);
      assertThat(relay.node().status().measuredLoss().sr()).isCloseTo(0.2, within(0.04));
    }
  }

  @Test
  void aRelaySlowerThanTheSourceWastesNoneOfItsOwnSlots() {
    field.air.setLoss(Link.SD, 1);
    field.sink();
    relay = field.relay(RelaySettings.atRate(Field.RATE / 4));
    field.expectDelivery(field.source(content), content);
    assertThat(relay.node().status().omega()).isCloseTo(0.25, within(0.01));
    assertThat(relay.node().status().packetsSent()).isLessThan((long) (2 * 4096 / 0.8 * 1.03));
  }

  @Test
  void aSinkThatIsGoneEndsTheTransferAfterTheTimeout() {
    getHalfway(content);
    field.world.kill(sink);
    long goneNs = field.world.nowNs();
    assertThat(field.expectFailure(source)).isEqualTo("the sink has been silent for 10s");
    assertThat(field.world.nowNs() - goneNs).isCloseTo(10 * SECOND, within(600 * MS));
  }

  @Test
  void aPathThatCarriesOnlySmallPacketsIsNamed() {
    field.blocked = (datagram, receiver) -> datagram.type.isData();
    field.sink();
    field.relay();
    assertThat(field.expectFailure(field.source(content))).contains("--mtu");
  }

  @Test
  void aFullDiskEndsTheTransferAndLeavesNothing() {
    field.shelf.freeBytes = BLOCK_BYTES;
    getHalfway(content);
    assertThat(field.expectFailure(source)).contains("disk is full");
    assertThat(field.shelf.discarded).isEqualTo(1);
    assertThat(field.shelf.files).isEmpty();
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
    assertThat(field.expectFailure(source)).isEqualTo("cannot send f: it changed while being read");
    field.run(100 * MS);
    assertThat(field.shelf.discarded).isEqualTo(1);
  }

  @Test
  void whatAVanishedSourceLeftIsClearedAway() {
    getHalfway(content);
    field.world.kill(source);
    field.run(9 * SECOND);
    assertThat(field.shelf.discarded).isZero();
    field.run(2 * SECOND);
    assertThat(field.shelf.discarded).isEqualTo(1);
  }

  @Test
  void whenReportsStopTheRelayKeepsItsPlanAndSaysSo() {
    getHalfway(content);
    List<Double> plan = relay.node().status().t();
    field.blockFor(1500 * MS, (datagram, receiver) -> datagram.type == PacketType.SINK_REPORT);
    field.run(1400 * MS);
    assertThat(relay.node().status().reportsStale()).isTrue();
    assertThat(relay.node().status().t()).isEqualTo(plan);
    field.run(300 * MS);
    assertThat(relay.node().status().reportsStale()).isFalse();
    field.expectDelivery(source, content);
  }

  private Machine<?> machine(Role role) {
    return Map.of(Role.SOURCE, source, Role.RELAY, relay, Role.SINK, sink).get(role);
  }

  /** Identifiers whose low half, where the counters start, is 100 short of {@code wrap}. */
  private RandomGenerator justBelow(int wrap) {
    return new RandomGenerator() {
      @Override
      public long nextLong() {
        return field.random.nextLong() << 32 | Integer.toUnsignedLong(nextInt());
      }

      @Override
      public int nextInt() {
        return wrap - 100;
      }
    };
  }
}
