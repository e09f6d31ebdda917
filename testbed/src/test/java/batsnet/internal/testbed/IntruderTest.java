package batsnet.internal.testbed;

import static batsnet.internal.testbed.Field.BLOCK_BYTES;
import static batsnet.internal.testbed.Field.MS;
import static batsnet.internal.testbed.Field.PAPER;
import static batsnet.internal.testbed.Field.SECOND;
import static batsnet.internal.testbed.Field.dropped;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.Link;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.source.SourceNode;
import batsnet.internal.transport.DropReason;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Role;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What strangers, recordings and a relay gone bad can and cannot do. */
class IntruderTest {
  private final Field field = new Field(PAPER, 3);
  private final List<Datagram> recording = new ArrayList<>();
  private final InetSocketAddress intruder = field.world.newAddress();
  private final Forger forger = new Forger(field.key.hopKey(), field.random.split(), intruder);
  private final Machine<SinkNode> sink = field.sink();
  private final Machine<RelayNode> relay = field.relay();
  private final Content content = field.content("secret-name", BLOCK_BYTES / 4);

  @Test
  void anotherKeyDrawsNoReplyAndIsCountedAsSuch() {
    EndpointKey other = EndpointKey.throwaway(field.random);
    field.tap = recording::add;
    assertThat(field.expectFailure(sourceWith(other, other))).contains("no answer from a sink");
    assertThat(recording).allMatch(datagram -> datagram.type.sender() == Role.SOURCE);
    assertThat(dropped(relay, DropReason.WRONG_KEY)).isPositive();
    assertThat(dropped(sink, DropReason.WRONG_KEY)).isPositive();
  }

  @Test
  void anotherVersionIsToldApartFromAnotherKey() {
    Datagram datagram = forger.absurd(1);
    datagram.bytes[0]++;
    relay.receive(datagram, Field.MTU);
    assertThat(dropped(relay, DropReason.WRONG_VERSION)).isEqualTo(1);
    assertThat(dropped(relay, DropReason.WRONG_KEY)).isZero();
  }

  @Test
  void theRelaysKeyCannotMakeTheSinkStoreAnything() {
    field.expectFailure(sourceWith(field.key, EndpointKey.throwaway(field.random)));
    assertThat(field.shelf.created).isZero();
  }

  @Test
  void contentAndNameAreNotOnTheAirInTheClear() {
    // A block of one packet goes out as that packet times each of the 255 coefficients.
    Field open = new Field(PAPER, 3);
    open.tap = recording::add;
    open.source(new Content("secret-name", "secret-content".getBytes(ISO_8859_1)));
    open.run(5 * SECOND);
    assertThat(recording)
        .hasSizeGreaterThan(2000)
        .noneMatch(datagram -> new String(datagram.bytes, ISO_8859_1).contains("secret"));
  }

  @Test
  void aRelayThatAltersOnePacketCostsOneBlockSentAgain() {
    Machine<SourceNode> source = field.source(content);
    field.run(100 * MS);
    field.tap =
        datagram -> {
          if (datagram.type == PacketType.RELAY_DATA && recording.size() < 5) {
            recording.add(datagram);
            forger.alter(datagram);
          }
        };
    field.expectDelivery(source, content);
    assertThat(source.node().packetsSent()).isGreaterThan(2 * 1024);
  }

  @Test
  void aRelayThatAltersEverythingEndsTheTransferWithNothingStored() {
    field.tap =
        datagram -> {
          if (datagram.type == PacketType.RELAY_DATA) {
            forger.alter(datagram);
          }
        };
    assertThat(field.expectFailure(field.source(content))).contains("alters data");
    assertThat(field.shelf.created).isZero();
  }

  @Test
  void falsePacketsOfALiveTransferAreOutvotedEvenIfTheyComeFirst() {
    field.air.setLoss(Link.SD, 1);
    field.tap =
        datagram -> {
          field.tap = later -> {};
          for (int i = 0; i < 200; i++) {
            Datagram absurd = forger.absurd(ByteBuffer.wrap(datagram.bytes).getLong(14));
            List.of(sink, relay).forEach(target -> target.receive(absurd, Field.MTU));
          }
        };
    field.expectDelivery(field.source(content), content);
    assertThat(dropped(relay, DropReason.INCONSISTENT)).isPositive();
  }

  @Test
  void aRecordingWritesNothingEvenAtARestartedSink() {
    field.tap = recording::add;
    field.expectDelivery(field.source(content), content);
    field.tap = datagram -> {};
    playBack(sink);
    field.run(120 * SECOND);
    playBack(sink);
    field.world.kill(sink);
    playBack(field.sink());
    assertThat(field.shelf.created).isEqualTo(1);
  }

  @Test
  void aRecordingRedirectsNoTraffic() {
    field.tap = recording::add;
    Content large = field.content("large", BLOCK_BYTES);
    Machine<SourceNode> source = field.source(large);
    field.run(500 * MS);
    List<Datagram> replies = new ArrayList<>();
    field.tap = replies::add;
    field.run(50 * MS);
    playBack(relay);
    playBack(sink);
    field.expectDelivery(source, large);
    assertThat(replies).isNotEmpty().noneMatch(datagram -> intruder.equals(datagram.to));
  }

  @Test
  void noNonceRepeatsAcrossRestarts() {
    Set<String> nonces = new HashSet<>();
    field.tap = recording::add;
    field.world.kill(relay);
    for (int i = 0; i < 3; i++) {
      Machine<RelayNode> restarted = field.relay();
      field.expectDelivery(field.source(content), content);
      field.world.kill(restarted);
    }
    recording.forEach(datagram -> nonces.add(HexFormat.of().formatHex(datagram.bytes, 2, 14)));
    assertThat(nonces).hasSameSizeAs(recording);
  }

  @Test
  void aMillionBadPacketsLeaveMemoryFlatAndATransferWhole() {
    field.tap = datagram -> recording.add(recording.size() < 500 ? datagram : recording.remove(0));
    Content large = field.content("large", 4 * BLOCK_BYTES);
    Machine<SourceNode> source = field.source(large);
    field.run(100 * MS);
    flood(250_000, source);
    long before = memoryInUse();
    flood(750_000, source);
    assertThat(memoryInUse() - before).isLessThan(24L << 20);
    assertThat(source.node().arrivedBytes()).isGreaterThan(BLOCK_BYTES);
    field.expectDelivery(source, large);
    assertThat(field.shelf.created).isEqualTo(1);
  }

  /** Sends each of the three nodes this many packets, at 125,000 a second. */
  private void flood(int packets, Machine<SourceNode> source) {
    List<Machine<?>> targets = List.of(sink, relay, source);
    for (int i = 0; i < packets; i++) {
      Datagram recorded = recording.get(field.random.nextInt(recording.size()));
      Datagram bad =
          switch (i % 5) {
            case 0 -> forger.noise();
            case 1 -> forger.truncated(recorded);
            case 2 -> forger.replayed(recorded);
            case 3 -> forger.absurd(field.random.nextLong());
            default -> forger.absurd(field.random.nextInt(40));
          };
      targets.forEach(target -> target.receive(bad, Field.MTU));
      if (i % 125 == 0) {
        field.run(MS);
      }
    }
  }

  private static long memoryInUse() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed()
        + ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).stream()
            .mapToLong(BufferPoolMXBean::getMemoryUsed)
            .sum();
  }

  private void playBack(Machine<?> target) {
    for (Datagram datagram : recording) {
      target.receive(forger.replayed(datagram), Field.MTU);
      field.run(MS / 10);
    }
  }

  private Machine<SourceNode> sourceWith(EndpointKey hop, EndpointKey endToEnd) {
    var sending = Field.sending(16, Field.PAYLOAD_BYTES, Field.RATE);
    return field.world.start(
        hop.hopKey(), host -> new SourceNode(content, sending, endToEnd, Field.CODEC, host));
  }
}
