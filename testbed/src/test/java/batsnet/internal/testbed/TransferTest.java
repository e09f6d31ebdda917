package batsnet.internal.testbed;

import static batsnet.internal.testbed.Field.BLOCK_BYTES;
import static batsnet.internal.testbed.Field.MS;
import static batsnet.internal.testbed.Field.PAPER;
import static batsnet.internal.testbed.Field.PAYLOAD_BYTES;
import static batsnet.internal.testbed.Field.RATE;
import static batsnet.internal.testbed.Field.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.Objective;
import batsnet.internal.link.LinkSettings;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.source.GeneratedInput;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.StreamInput;
import batsnet.internal.transport.Workers.Lane;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.Verdict;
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
  /** A one-letter name and the envelope's trailer. */
  private static final int FULL_BLOCK = BLOCK_BYTES - 23;

  private final Field field = new Field(PAPER, 1);

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 41, 42, FULL_BLOCK, FULL_BLOCK + 1, 2 * FULL_BLOCK + 1})
  void filesAndPipesOfAnyLengthArrive(int bytes) {
    field.sink();
    field.relay();
    Content file = field.content("f", bytes);
    field.expectDelivery(field.source(file), file);
    Content pipe = field.content("p", bytes);
    field.expectDelivery(field.source(pipe.piped()), pipe);
  }

  @Property(tries = 40, seed = "7", shrinking = ShrinkingMode.OFF)
  void anyTransferArrivesOnAnyChannel(
      @ForAll long seed,
      @ForAll @IntRange(min = 4, max = 64) int batchSize,
      @ForAll Policy policy,
      @ForAll Objective objective) {
    SplittableRandom random = new SplittableRandom(seed);
    LinkSettings links =
        Field.losing(random.nextDouble(0.6), random.nextDouble(0.6), random.nextDouble(0.7))
            .withBurst(random.nextBoolean() ? 0 : random.nextDouble(3, 10))
            .withDelay(Duration.ofMillis(random.nextInt(60)))
            .withReorder(random.nextDouble(0.2), Duration.ofMillis(random.nextInt(30)))
            .withDuplicate(random.nextDouble(0.2));
    Field world = new Field(links, seed);
    world.sink().slowDown(Lane.COMPUTE, random.nextLong(50 * MS));
    world
        .relay(RelaySettings.atRate(RATE).withPolicy(policy).withObjective(objective))
        .slowDown(Lane.COMPUTE, random.nextLong(200 * MS));
    Content content = world.content("f", random.nextInt(60_000));
    long rate = random.nextLong(RATE / 2, 2 * RATE);
    var sending = Field.sending(batchSize, random.nextInt(32, 200), rate);
    world.expectDelivery(
        world.source(random.nextBoolean() ? content : content.piped(), sending), content);
  }

  @Test
  void overhearingAloneDelivers() {
    field.sink();
    Content content = field.content("f", BLOCK_BYTES + 9);
    field.expectDelivery(field.source(content), content);
  }

  @Test
  void theRelayAloneDelivers() {
    Field deaf = new Field(Field.losing(0.2, 0.2, 1), 1);
    deaf.sink();
    Machine<RelayNode> relay = deaf.relay();
    Content content = deaf.content("f", BLOCK_BYTES + 9);
    deaf.expectDelivery(deaf.source(content), content);
    assertThat(relay.node().status().measuredLoss().sd()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 16, 64})
  void feedbackTakesAtMostTwoPercentOfTheSourcesBytes(int batchSize) {
    long[] bytes = new long[Role.values().length];
    field.tap =
        datagram ->
            bytes[datagram.type.sender().ordinal()] +=
                datagram.type.isData() ? Field.MTU : datagram.bytes.length + 28;
    field.sink();
    field.relay();
    Content content = field.content("f", 2 * BLOCK_BYTES);
    field.expectDelivery(
        field.source(content, Field.sending(batchSize, PAYLOAD_BYTES, RATE)), content);
    assertThat((double) bytes[Role.SINK.ordinal()] / bytes[Role.SOURCE.ordinal()])
        .isBetween(0.002, 0.02);
  }

  @Test
  void aFewBytesFromAQuietPipeArriveAtOnce() {
    field.sink();
    field.relay();
    Machine<SourceNode> source =
        field.source(new StreamInput("p", new ByteArrayInputStream(new byte[5])));
    // The read that brings the bytes is under way; the next one blocks for a minute.
    field.runUntil(() -> source.alarmNs() > 0);
    source.slowDown(Lane.IO, 60 * SECOND);
    field.runUntil(() -> field.shelf.appendedBytes == 5);
    assertThat(field.world.nowNs()).isLessThan(60 * MS);

    field.expectDelivery(source, new Content("p", new byte[5]));
    assertThat(source.node().packetsSent()).isLessThan(200);
  }

  @Test
  void aSlowDiskSlowsTheSourceWithoutWasteOrTimeout() {
    field.sink().slowDown(Lane.IO, 25 * SECOND);
    field.relay();
    Content content = field.content("f", 10 * BLOCK_BYTES);
    Machine<SourceNode> source = field.source(content);
    field.run(26 * SECOND);
    assertThat(source.node().arrivedBytes()).isLessThan(9L * BLOCK_BYTES);
    field.expectDelivery(source, content);
    assertThat(source.node().packetsSent()).isLessThan((long) (10 * 4096 / 0.82));
  }

  @Test
  void aSinkWhoseMemoryIsFullMakesItsSourcesWait() {
    Field clear = new Field(Field.losing(0, 0, 0), 1);
    Machine<SinkNode> sink = clear.sink();
    sink.slowDown(Lane.IO, 20 * SECOND);
    var jumbo = new SourceSettings(16, 9000, 8900, 10 * RATE, Field.TIMEOUT);
    List<Machine<SourceNode>> sources =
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

    sink.slowDown(Lane.IO, 0);
    clear.runUntil(() -> sources.get(0).node().arrivedBytes() > 50_000_000);
  }

  @Test
  void sourcesWithDifferentShapesShareARelayFairly() {
    Field deaf = new Field(Field.losing(0.1, 0.1, 1), 1);
    deaf.sink();
    deaf.relay();
    List<Content> contents = new ArrayList<>();
    List<Machine<SourceNode>> sources = new ArrayList<>();
    int[] batchSizes = {8, 16, 40};
    for (int i = 0; i < batchSizes.length; i++) {
      // Equal datagram lengths, because the simulated line charges every packet a full MTU.
      int payloadBytes = 104 - batchSizes[i];
      contents.add(deaf.content("f" + i, 3000 * payloadBytes));
      long rate = RATE / 2 * (i + 1);
      sources.add(deaf.source(contents.get(i), Field.sending(batchSizes[i], payloadBytes, rate)));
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
    List<Verdict> parted = new ArrayList<>();
    field.sink(
        new SinkSettings(true, Field.TIMEOUT),
        new SinkObserver() {
          @Override
          public void parted(Verdict verdict) {
            parted.add(verdict);
          }
        });
    field.relay();
    Content first = field.content("first", BLOCK_BYTES / 2);
    Machine<SourceNode> source = field.source(first);
    field.run(200 * MS);
    assertThat(field.expectFailure(field.source(field.content("second", 9)))).contains("busy");
    field.expectDelivery(source, first);
    field.run(50 * MS);
    assertThat(parted).containsExactly(Verdict.DELIVERED);
    assertThat(field.shelf.files).containsOnlyKeys("first");
  }

  @Test
  void theSeventeenthTransferIsRefusedQuickly() {
    field.sink();
    field.relay();
    var slowly = Field.sending(4, PAYLOAD_BYTES, RATE / 40);
    IntStream.range(0, 16).forEach(i -> field.source(field.content("f" + i, 50_000), slowly));
    field.run(2 * SECOND);
    assertThat(field.expectFailure(field.source(field.content("late", 9)))).contains("busy");
    assertThat(field.world.nowNs()).isLessThan(3 * SECOND);
  }

  @Test
  void aRelayThatIsNotNeededIsNearlySilent() {
    Field clear = new Field(Field.losing(0, 0, 0), 1);
    int[] relayed = {0};
    clear.tap = datagram -> relayed[0] += datagram.type == PacketType.RELAY_DATA ? 1 : 0;
    clear.sink();
    clear.relay();
    Content content = clear.content("f", BLOCK_BYTES);
    clear.expectDelivery(clear.source(content), content);
    assertThat(relayed[0]).isBetween(1, 4096 / 30);
  }
}
