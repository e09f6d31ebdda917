package batsnet.internal.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.PerLink;
import batsnet.internal.code.Codec;
import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.gf.Kernels;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.source.Input;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.transport.DropReason;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Role;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * A {@link VirtualNetwork} set up for tests: real nodes, content in memory, and faults on demand.
 */
final class TestNetwork {
  static final long MS = 1_000_000;
  static final long SECOND = 1000 * MS;

  /** About 2,000 packets a second, so that a block takes 2.5 s on the paper's channel. */
  static final long RATE = 20_000_000;

  static final int MTU = 1280;
  static final int PAYLOAD_BYTES = 64;
  static final int BLOCK_BYTES = 4096 * PAYLOAD_BYTES;
  static final Duration TIMEOUT = Duration.ofSeconds(10);
  static final LinkSettings PAPER = losing(0.2, 0.2, 0.8);
  static final Codec CODEC = new Codec(Kernels.best());

  final SplittableRandom random;
  final EndpointKey key;
  final LinkEmulator emulator;
  final VirtualNetwork network;
  final MemoryStore store = new MemoryStore();

  /** Which packets do not reach a receiver, on top of the links' losses. */
  BiPredicate<Datagram, Role> blocked = (datagram, receiver) -> false;

  /** Sees each packet once, as it is sent. */
  Consumer<Datagram> tap = datagram -> {};

  TestNetwork(LinkSettings links, long seed) {
    random = new SplittableRandom(seed);
    key = EndpointKey.throwaway(random);
    emulator = new LinkEmulator(links, seed);
    LinkLayer linkLayer =
        new LinkLayer(emulator, MTU, Reporting.REPORTS) {
          @Override
          int wireBytes(Datagram datagram) {
            tap.accept(datagram);
            return super.wireBytes(datagram);
          }

          @Override
          void carry(Datagram datagram, Role receiver, long nowNs, LongConsumer deliverAfterNs) {
            if (!blocked.test(datagram, receiver)) {
              super.carry(datagram, receiver, nowNs, deliverAfterNs);
            }
          }
        };
    network = new VirtualNetwork(linkLayer, seed);
  }

  static LinkSettings losing(double sr, double rd, double sd) {
    return LinkSettings.independent(new PerLink(sr, rd, sd));
  }

  static SourceSettings sending(int batchSize, int payloadBytes, long rate) {
    return new SourceSettings(batchSize, MTU, payloadBytes, rate, TIMEOUT);
  }

  static long dropped(VirtualEndpoint<?> endpoint, DropReason reason) {
    return endpoint.context().drops().snapshot().get(reason.toString());
  }

  Content content(String name, int bytes) {
    byte[] content = new byte[bytes];
    random.nextBytes(content);
    return new Content(name, content);
  }

  VirtualEndpoint<SinkNode> sink() {
    return sink(new SinkSettings(false, TIMEOUT), new SinkObserver() {});
  }

  VirtualEndpoint<SinkNode> sink(SinkSettings settings, SinkObserver observer) {
    return network.start(
        key.hopKey(), context -> new SinkNode(store, settings, observer, key, CODEC, context));
  }

  VirtualEndpoint<RelayNode> relay() {
    return relay(RelaySettings.atRate(RATE));
  }

  VirtualEndpoint<RelayNode> relay(RelaySettings settings) {
    return network.start(key.hopKey(), context -> new RelayNode(settings, Kernels.best(), context));
  }

  VirtualEndpoint<SourceNode> source(Input input) {
    return source(input, sending(16, PAYLOAD_BYTES, RATE));
  }

  VirtualEndpoint<SourceNode> source(Input input, SourceSettings settings) {
    return network.start(
        key.hopKey(), context -> new SourceNode(input, settings, key, CODEC, context));
  }

  void run(long durationNs) {
    network.runUntil(() -> false, durationNs);
  }

  void runUntil(BooleanSupplier done) {
    assertThat(network.runUntil(done, 600 * SECOND)).as("done within ten minutes").isTrue();
  }

  /** Blocks packets for a while, starting now. */
  void blockFor(long durationNs, BiPredicate<Datagram, Role> which) {
    blocked = which;
    network.after(durationNs, () -> blocked = (datagram, receiver) -> false);
  }

  SourceNode.Outcome finish(VirtualEndpoint<SourceNode> source) {
    runUntil(source.node().done()::isDone);
    return source.node().done().join();
  }

  /** Runs the transfer to its end, and checks that the sink holds exactly {@code content}. */
  void expectDelivery(VirtualEndpoint<SourceNode> source, Content content) {
    assertThat(finish(source)).isEqualTo(new SourceNode.Delivered(content.bytes().length));
    assertThat(store.files.get(content.name())).isEqualTo(content.bytes());
  }

  /** Runs the transfer to its end, and returns why it failed. */
  String expectFailure(VirtualEndpoint<SourceNode> source) {
    SourceNode.Outcome outcome = finish(source);
    assertThat(outcome).isInstanceOf(SourceNode.Failed.class);
    return ((SourceNode.Failed) outcome).reason();
  }
}
