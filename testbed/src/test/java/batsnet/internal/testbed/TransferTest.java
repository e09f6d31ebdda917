package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.RATE;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.Objective;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.input.GeneratedInput;
import batsnet.internal.source.input.StreamInput;
import batsnet.internal.transport.Workers.JobKind;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.TransferState;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransferTest {
  /** A one-letter name, the size and the envelope's trailer. */
  private static final int FULL_BLOCK = BLOCK_BYTES - 33;

  private final TestNetwork net = new TestNetwork(PAPER, 1);

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 31, 32, 41, 42, FULL_BLOCK, FULL_BLOCK + 1, 2 * FULL_BLOCK + 1})
  void filesAndPipesOfAnyLengthArrive(int bytes) {
    net.sink();
    net.relay();
    Content file = net.content("f", bytes);
    net.expectDelivery(net.source(file), file);
    Content pipe = net.content("p", bytes);
    net.expectDelivery(net.source(pipe.piped()), pipe);
  }

  @Property(tries = 40, seed = "7", shrinking = ShrinkingMode.OFF)
  void anyTransferArrivesOnAnyChannel(
      @ForAll long seed,
      @ForAll @IntRange(min = 4, max = 64) int batchSize,
      @ForAll Policy policy,
      @ForAll Objective objective) {
    SplittableRandom random = new SplittableRandom(seed);
    LinkSettings links =
        TestNetwork.losing(random.nextDouble(0.6), random.nextDouble(0.6), random.nextDouble(0.7))
            .withBurst(random.nextBoolean() ? 0 : random.nextDouble(3, 10))
            .withDelay(Duration.ofMillis(random.nextInt(60)))
            .withReorder(random.nextDouble(0.2), Duration.ofMillis(random.nextInt(30)))
            .withDuplicate(random.nextDouble(0.2));
    TestNetwork network = new TestNetwork(links, seed);
    network.sink().slowDown(JobKind.COMPUTE, random.nextLong(50 * MS));
    network
        .relay(RelaySettings.atRate(RATE).withPolicy(policy).withObjective(objective))
        .slowDown(JobKind.COMPUTE, random.nextLong(200 * MS));
    Content content = network.content("f", random.nextInt(60_000));
    long rate = random.nextLong(RATE / 2, 2 * RATE);
    var sending = TestNetwork.sending(batchSize, random.nextInt(32, 200), rate);
    network.expectDelivery(
        network.source(random.nextBoolean() ? content : content.piped(), sending), content);
  }

  @Test
  void overhearingAloneDelivers() {
    net.sink();
    Content content = net.content("f", BLOCK_BYTES + 9);
    net.expectDelivery(net.source(content), content);
  }

  @Test
  void theRelayAloneDelivers() {
    TestNetwork deaf = new TestNetwork(TestNetwork.losing(0.2, 0.2, 1), 1);
    deaf.sink();
    FaultyEndpoint<RelayNode> relay = deaf.relay();
    Content content = deaf.content("f", BLOCK_BYTES + 9);
    deaf.expectDelivery(deaf.source(content), content);
    assertThat(relay.node().status().measuredLoss().sd()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 16, 64})
  void feedbackTakesAtMostTwoPercentOfTheSourcesBytes(int batchSize) {
    long[] bytes = new long[Role.values().length];
    net.tap =
        datagram ->
            bytes[datagram.type.sender().ordinal()] +=
                datagram.type.isData() ? TestNetwork.MTU : datagram.bytes.length + 28;
    net.sink();
    net.relay();
    Content content = net.content("f", 2 * BLOCK_BYTES);
    net.expectDelivery(
        net.source(content, TestNetwork.sending(batchSize, PAYLOAD_BYTES, RATE)), content);
    assertThat((double) bytes[Role.SINK.ordinal()] / bytes[Role.SOURCE.ordinal()])
        .isBetween(0.002, 0.02);
  }

  @Test
  void aFewBytesFromAQuietPipeArriveAtOnce() {
    net.sink();
    net.relay();
    FaultyEndpoint<SourceNode> source =
        net.source(new StreamInput("p", new ByteArrayInputStream(new byte[5])));
    // The read that brings the bytes is under way; the next one blocks for a minute.
    net.runUntil(() -> source.alarmNs() > 0);
    source.slowDown(JobKind.IO, 60 * SECOND);
    net.runUntil(() -> net.store.appendedBytes == 5);
    assertThat(net.network.nowNs()).isLessThan(60 * MS);

    net.expectDelivery(source, new Content("p", new byte[5]));
    assertThat(source.node().packetsSent()).isLessThan(200);
  }

  @Test
  void aSlowDiskSlowsTheSourceWithoutWasteOrTimeout() {
    net.sink().slowDown(JobKind.IO, 25 * SECOND);
    net.relay();
    Content content = net.content("f", 10 * BLOCK_BYTES);
    FaultyEndpoint<SourceNode> source = net.source(content);
    net.run(26 * SECOND);
    assertThat(source.node().arrivedBytes()).isLessThan(9L * BLOCK_BYTES);
    net.expectDelivery(source, content);
    assertThat(source.node().packetsSent()).isLessThan((long) (10 * 4096 / 0.82));
  }

  @Test
  void aFileOfOneBlockIsRefusedAtOnceUnlessItFitsTheDisk() {
    net.sink();
    net.relay();
    Content content = net.content("f", FULL_BLOCK);
    net.store.freeBytes = FULL_BLOCK * 9 / 10;
    FaultyEndpoint<SourceNode> refused = net.source(content);
    assertThat(net.expectFailure(refused)).contains("disk is full");
    assertThat(refused.node().packetsSent()).isLessThan(200);

    net.store.freeBytes = FULL_BLOCK;
    net.expectDelivery(net.source(content), content);
  }

  @Test
  void aSinkWhoseMemoryIsFullMakesItsSourcesWait() {
    TestNetwork clear = new TestNetwork(TestNetwork.losing(0, 0, 0), 1);
    FaultyEndpoint<SinkNode> sink = clear.sink();
    sink.slowDown(JobKind.IO, 20 * SECOND);
    var jumbo = new SourceSettings(16, 9000, 8900, 10 * RATE, TestNetwork.TIMEOUT, 1);
    List<FaultyEndpoint<SourceNode>> sources =
        IntStream.range(0, 4)
            .mapToObj(i -> clear.source(new GeneratedInput(1L << 30, i), jumbo))
            .toList();
    clear.run(5 * SECOND);
    long sent = sources.stream().mapToLong(source -> source.node().packetsSent()).sum();
    clear.run(14 * SECOND);
    assertThat(sent * 8900).isBetween(100_000_000L, 150_000_000L);
    assertThat(sources.stream().mapToLong(source -> source.node().packetsSent()).sum())
        .isEqualTo(sent);
    assertThat(sources).noneMatch(source -> source.node().done().isDone());

    sink.slowDown(JobKind.IO, 0);
    clear.runUntil(() -> sources.get(0).node().arrivedBytes() > 50_000_000);
  }

  @Test
  void sourcesWithDifferentShapesShareARelayFairly() {
    TestNetwork deaf = new TestNetwork(TestNetwork.losing(0.1, 0.1, 1), 1);
    deaf.sink();
    deaf.relay();
    List<Content> contents = new ArrayList<>();
    List<FaultyEndpoint<SourceNode>> sources = new ArrayList<>();
    int[] batchSizes = {8, 16, 40};
    for (int i = 0; i < batchSizes.length; i++) {
      // Equal datagram lengths, because the simulated line charges every packet a full MTU.
      int payloadBytes = 104 - batchSizes[i];
      contents.add(deaf.content("f" + i, 3000 * payloadBytes));
      long rate = RATE / 2 * (i + 1);
      sources.add(
          deaf.source(contents.get(i), TestNetwork.sending(batchSizes[i], payloadBytes, rate)));
    }
    deaf.run(4 * SECOND);
    double[] shares =
        IntStream.range(0, 3)
            .mapToDouble(
                i -> (double) sources.get(i).node().arrivedBytes() / contents.get(i).size())
            .sorted()
            .toArray();
    assertThat(shares[0]).isGreaterThan(0.7).isGreaterThan(0.92 * shares[2]);
    IntStream.range(0, 3).forEach(i -> deaf.expectDelivery(sources.get(i), contents.get(i)));
  }

  @Test
  void aSinkThatTakesOneTransferRefusesTheSecondAndPartsWithTheFirst() {
    List<TransferState> parted = new ArrayList<>();
    net.sink(
        new SinkSettings(true, TestNetwork.TIMEOUT),
        new SinkObserver() {
          @Override
          public void parted(TransferState verdict) {
            parted.add(verdict);
          }
        });
    net.relay();
    Content first = net.content("first", BLOCK_BYTES / 2);
    FaultyEndpoint<SourceNode> source = net.source(first);
    net.run(200 * MS);
    assertThat(net.expectFailure(net.source(net.content("second", 9)))).contains("busy");
    net.expectDelivery(source, first);
    net.run(50 * MS);
    assertThat(parted).containsExactly(TransferState.DELIVERED);
    assertThat(net.store.files).containsOnlyKeys("first");
  }

  @Test
  void theSeventeenthTransferIsRefusedQuickly() {
    net.sink();
    net.relay();
    var slowly = TestNetwork.sending(4, PAYLOAD_BYTES, RATE / 40);
    IntStream.range(0, 16).forEach(i -> net.source(net.content("f" + i, 50_000), slowly));
    net.run(2 * SECOND);
    assertThat(net.expectFailure(net.source(net.content("late", 9)))).contains("busy");
    assertThat(net.network.nowNs()).isLessThan(3 * SECOND);
  }

  @Test
  void aRelayThatIsNotNeededIsNearlySilent() {
    TestNetwork clear = new TestNetwork(TestNetwork.losing(0, 0, 0), 1);
    int[] relayed = {0};
    clear.tap = datagram -> relayed[0] += datagram.type == PacketType.RELAY_DATA ? 1 : 0;
    clear.sink();
    clear.relay();
    Content content = clear.content("f", BLOCK_BYTES);
    clear.expectDelivery(clear.source(content), content);
    assertThat(relayed[0]).isBetween(1, 4096 / 30);
  }
}
