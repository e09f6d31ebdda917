package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.dropped;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.Link;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.source.SourceNode;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Workers.JobKind;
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
import org.junit.jupiter.api.parallel.Isolated;

/** What strangers, recordings and a relay gone bad can and cannot do. */
@Isolated("one test measures the whole heap")
class IntruderTest {
  private final TestNetwork net = new TestNetwork(PAPER, 3);
  private final List<Datagram> recording = new ArrayList<>();
  private final InetSocketAddress intruder = net.network.newAddress();
  private final Forger forger = new Forger(net.key.hopKey(), net.random.split(), intruder);
  private final FaultyEndpoint<SinkNode> sink = net.sink();
  private final FaultyEndpoint<RelayNode> relay = net.relay();
  private final Content content = net.content("secret-name", BLOCK_BYTES / 4);

  @Test
  void anotherKeyDrawsNoReplyAndIsCountedAsSuch() {
    EndpointKey other = EndpointKey.throwaway(net.random);
    net.tap = recording::add;
    assertThat(net.expectFailure(sourceWith(other, other))).contains("no answer from a sink");
    assertThat(recording).allMatch(datagram -> datagram.type.sender() == Role.SOURCE);
    assertThat(dropped(relay, DropReason.WRONG_KEY)).isPositive();
    assertThat(dropped(sink, DropReason.WRONG_KEY)).isPositive();
  }

  @Test
  void anotherVersionIsToldApartFromAnotherKey() {
    Datagram datagram = forger.absurd(1);
    datagram.bytes[0]++;
    relay.receive(datagram, TestNetwork.MTU);
    assertThat(dropped(relay, DropReason.WRONG_VERSION)).isEqualTo(1);
    assertThat(dropped(relay, DropReason.WRONG_KEY)).isZero();
  }

  @Test
  void theRelaysKeyCannotMakeTheSinkStoreAnything() {
    net.expectFailure(sourceWith(net.key, EndpointKey.throwaway(net.random)));
    assertThat(net.store.created).isZero();
  }

  @Test
  void contentAndNameAreNotOnTheAirInTheClear() {
    // A block of one packet goes out as that packet times each of the 255 coefficients.
    TestNetwork open = new TestNetwork(PAPER, 3);
    open.tap = recording::add;
    for (int i = 0; i < 40; i++) {
      open.source(new Content("secret-name", "secret-content".getBytes(ISO_8859_1)));
    }
    open.run(5 * SECOND);
    assertThat(recording)
        .hasSizeGreaterThan(2000)
        .noneMatch(datagram -> new String(datagram.bytes, ISO_8859_1).contains("secret"));
  }

  @Test
  void aRelayThatAltersOnePacketCostsOneBlockSentAgain() {
    FaultyEndpoint<SourceNode> source = net.source(content);
    net.run(100 * MS);
    net.tap =
        datagram -> {
          if (datagram.type == PacketType.RELAY_DATA && recording.size() < 5) {
            recording.add(datagram);
            forger.alter(datagram);
          }
        };
    net.expectDelivery(source, content);
    assertThat(source.node().packetsSent()).isGreaterThan(2 * 1024);
  }

  @Test
  void aRelayThatAltersEverythingEndsTheTransferWithNothingStored() {
    net.tap =
        datagram -> {
          if (datagram.type == PacketType.RELAY_DATA) {
            forger.alter(datagram);
          }
        };
    assertThat(net.expectFailure(net.source(content))).contains("alters data");
    assertThat(net.store.created).isZero();
  }

  @Test
  void falsePacketsOfALiveTransferAreOutvotedEvenIfTheyComeFirst() {
    net.emulator.setLoss(Link.SD, 1);
    net.tap =
        datagram -> {
          net.tap = later -> {};
          for (int i = 0; i < 200; i++) {
            Datagram absurd = forger.absurd(ByteBuffer.wrap(datagram.bytes).getLong(14));
            List.of(sink, relay).forEach(target -> target.receive(absurd, TestNetwork.MTU));
          }
        };
    net.expectDelivery(net.source(content), content);
    assertThat(dropped(relay, DropReason.INCONSISTENT)).isPositive();
  }

  @Test
  void aRecordingWritesNothingEvenAtARestartedSink() {
    net.tap = recording::add;
    net.expectDelivery(net.source(content), content);
    net.tap = datagram -> {};
    playBack(sink);
    net.run(120 * SECOND);
    playBack(sink);
    net.network.kill(sink);
    playBack(net.sink());
    assertThat(net.store.created).isEqualTo(1);
  }

  @Test
  void aRecordingRedirectsNoTraffic() {
    net.tap = recording::add;
    Content large = net.content("large", BLOCK_BYTES);
    FaultyEndpoint<SourceNode> source = net.source(large);
    net.run(500 * MS);
    List<Datagram> replies = new ArrayList<>();
    net.tap = replies::add;
    net.run(50 * MS);
    playBack(relay);
    playBack(sink);
    net.expectDelivery(source, large);
    assertThat(replies).isNotEmpty().noneMatch(datagram -> intruder.equals(datagram.to));
  }

  @Test
  void noNonceRepeatsAcrossRestarts() {
    Set<String> nonces = new HashSet<>();
    net.tap = recording::add;
    net.network.kill(relay);
    for (int i = 0; i < 3; i++) {
      FaultyEndpoint<RelayNode> restarted = net.relay();
      net.expectDelivery(net.source(content), content);
      net.network.kill(restarted);
    }
    recording.forEach(datagram -> nonces.add(HexFormat.of().formatHex(datagram.bytes, 2, 14)));
    assertThat(nonces).hasSameSizeAs(recording);
  }

  @Test
  void aMillionBadPacketsLeaveMemoryFlatAndATransferWhole() {
    net.tap = datagram -> recording.add(recording.size() < 500 ? datagram : recording.remove(0));
    // Every false flow asks for a plan, and a real relay has time for only so many.
    relay.slowDown(JobKind.COMPUTE, 20 * MS);
    Content large = net.content("large", 4 * BLOCK_BYTES);
    FaultyEndpoint<SourceNode> source = net.source(large);
    net.run(100 * MS);
    flood(250_000, source);
    long before = memoryInUse();
    flood(750_000, source);
    assertThat(memoryInUse() - before).isLessThan(24L << 20);
    assertThat(source.node().arrivedBytes()).isGreaterThan(BLOCK_BYTES);
    net.expectDelivery(source, large);
    assertThat(net.store.created).isEqualTo(1);
  }

  /** Sends each of the three nodes this many packets, at 125,000 a second. */
  private void flood(int packets, FaultyEndpoint<SourceNode> source) {
    List<FaultyEndpoint<?>> targets = List.of(sink, relay, source);
    for (int i = 0; i < packets; i++) {
      Datagram recorded = recording.get(net.random.nextInt(recording.size()));
      Datagram bad =
          switch (i % 5) {
            case 0 -> forger.noise();
            case 1 -> forger.truncated(recorded);
            case 2 -> forger.replayed(recorded);
            case 3 -> forger.absurd(net.random.nextLong());
            default -> forger.absurd(net.random.nextInt(40));
          };
      targets.forEach(target -> target.receive(bad, TestNetwork.MTU));
      if (i % 125 == 0) {
        net.run(MS);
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

  private void playBack(FaultyEndpoint<?> target) {
    for (Datagram datagram : recording) {
      target.receive(forger.replayed(datagram), TestNetwork.MTU);
      net.run(MS / 10);
    }
  }

  private FaultyEndpoint<SourceNode> sourceWith(EndpointKey hop, EndpointKey endToEnd) {
    var sending = TestNetwork.sending(16, TestNetwork.PAYLOAD_BYTES, TestNetwork.RATE);
    return net.network.start(
        hop.hopKey(),
        context -> new SourceNode(content, sending, endToEnd, TestNetwork.CODEC, context));
  }
}
