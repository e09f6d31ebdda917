package batsnet.internal.testbed;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.PerLink;
import batsnet.internal.code.Codec;
import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.Topology;
import batsnet.internal.gf.Kernels;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.input.Input;
import batsnet.internal.testbed.medium.EventQueue;
import batsnet.internal.testbed.medium.Host;
import batsnet.internal.testbed.medium.Line;
import batsnet.internal.testbed.medium.WifiChannel;
import batsnet.internal.testbed.medium.WifiSettings;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Role;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A {@link FaultyNetwork} set up for tests: real nodes, content in memory, and faults on demand.
 */
final class TestNetwork {
  static final long MS = 1_000_000;
  static final long SECOND = 1000 * MS;
  static final long MBIT = 1_000_000;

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
  final Topology topology;
  final LinkEmulator emulator;
  final FaultyNetwork network;
  final MemoryStore store = new MemoryStore();

  /** Which packets do not reach a receiver, on top of the links' losses. */
  BiPredicate<Datagram, Role> blocked = (datagram, receiver) -> false;

  /** Sees each packet once, as it is sent. */
  Consumer<Datagram> tap = datagram -> {};

  private final NetworkBuilder plan;
  private final EventQueue events = new EventQueue();
  private final Map<Integer, MemoryStore> stores = new HashMap<>(Map.of(0, store));

  /** One relay and one sink, on lines that are as fast as each node's cap. */
  TestNetwork(LinkSettings links, long seed) {
    this(over(links).seed(seed));
  }

  TestNetwork(NetworkBuilder plan) {
    this.plan = plan;
    topology = plan.topology;
    random = new SplittableRandom(plan.seed);
    key = EndpointKey.throwaway(random);
    emulator = new LinkEmulator(plan.links, topology, plan.seed);
    LinkLayer linkLayer =
        new LinkLayer(plan.mtu, FeedbackMode.REPORTS) {
          @Override
          int wireBytes(Datagram datagram) {
            tap.accept(datagram);
            return super.wireBytes(datagram);
          }

          @Override
          boolean admits(Datagram datagram, Role receiver) {
            return !blocked.test(datagram, receiver);
          }
        };
    network =
        new FaultyNetwork(events, topology, plan.newMedium(events, emulator), linkLayer, plan.seed);
  }

  /** Starts to describe a network whose links are like these. */
  static NetworkBuilder over(LinkSettings links) {
    return new NetworkBuilder(links);
  }

  /** Starts to describe a network on one 802.11n channel, where only the radios lose packets. */
  static NetworkBuilder overWifi(WifiSettings settings) {
    return over(losing(0, 0, 0)).wifi(settings);
  }

  static LinkSettings losing(double sr, double rd, double sd) {
    return LinkSettings.independent(new PerLink(sr, rd, sd));
  }

  static SourceSettings sending(int batchSize, int payloadBytes, long rate) {
    return new SourceSettings(batchSize, MTU, payloadBytes, rate, TIMEOUT, 1);
  }

  static Packet load(Datagram datagram) {
    Packet packet = new Packet();
    System.arraycopy(datagram.bytes, 0, packet.bytes(), 0, datagram.bytes.length);
    packet.setLength(datagram.bytes.length);
    return packet;
  }

  static long dropped(VirtualEndpoint<?> endpoint, DropReason reason) {
    return endpoint.context().drops().snapshot().get(reason.toString());
  }

  Content content(String name, int bytes) {
    byte[] content = new byte[bytes];
    random.nextBytes(content);
    return new Content(name, content);
  }

  /** What the sink of an index has stored. That of the first is {@link #store}. */
  MemoryStore store(int index) {
    return stores.computeIfAbsent(index, any -> new MemoryStore());
  }

  FaultyEndpoint<SinkNode> sink() {
    return sink(0);
  }

  FaultyEndpoint<SinkNode> sink(int index) {
    return sink(index, new SinkSettings(false, TIMEOUT), new SinkObserver() {});
  }

  FaultyEndpoint<SinkNode> sink(SinkSettings settings, SinkObserver observer) {
    return sink(0, settings, observer);
  }

  FaultyEndpoint<SinkNode> sink(int index, SinkSettings settings, SinkObserver observer) {
    return startAt(
        topology.sinkSite(index),
        context -> new SinkNode(store(index), settings, observer, key, CODEC, context));
  }

  FaultyEndpoint<RelayNode> relay() {
    return relay(RelaySettings.atRate(RATE));
  }

  FaultyEndpoint<RelayNode> relay(RelaySettings settings) {
    return relay(1, settings);
  }

  FaultyEndpoint<RelayNode> relay(int hop, RelaySettings settings) {
    return startAt(
        hop, context -> new RelayNode(settings, hop, "r" + hop, Kernels.best(), context));
  }

  FaultyEndpoint<SourceNode> source(Input input) {
    return source(input, sending(16, PAYLOAD_BYTES, RATE));
  }

  FaultyEndpoint<SourceNode> source(Input input, SourceSettings settings) {
    return sourceOn(network.newHost(Topology.SOURCE_SITE), input, settings);
  }

  /** Starts a source that shares a host's interface with whatever else runs there. */
  FaultyEndpoint<SourceNode> sourceOn(Host host, Input input, SourceSettings settings) {
    return network.startOn(
        host, key.hopKey(), context -> new SourceNode(input, settings, key, CODEC, context));
  }

  /** Starts any node on a new host at a site. */
  <N extends Node> FaultyEndpoint<N> startAt(int site, Function<NodeContext, N> newNode) {
    FaultyEndpoint<N> endpoint = network.startOn(network.newHost(site), key.hopKey(), newNode);
    if (plan.skewedClocks && site != Topology.SOURCE_SITE) {
      endpoint.skewClock(random.nextLong(7200 * SECOND), random.nextDouble(-50e-6, 50e-6));
    }
    return endpoint;
  }

  /** A host's own line, in a network built with {@link NetworkBuilder#lines}. */
  Line line(Host host) {
    return lines().lineOf(host);
  }

  /** Puts a slower line beyond a host's own, with a queue that holds {@code queueNs} of traffic. */
  void bottleneck(Host host, long bitsPerSecond, long queueNs) {
    long queueBytes = (long) (bitsPerSecond / 8e9 * queueNs);
    lines().insertAfter(host, onward -> new Line(events, bitsPerSecond, queueBytes, onward)::send);
  }

  /** Puts a policer beyond a host's line. */
  void policer(Host host, long bitsPerSecond, long burstBytes) {
    lines().insertAfter(host, onward -> new Policer(events, bitsPerSecond, burstBytes, onward));
  }

  /** The channel of a network built with {@link NetworkBuilder#wifi}. */
  WifiChannel wifi() {
    return (WifiChannel) network.medium();
  }

  /** Delays each packet beyond a host's line by up to {@code mostNs}, so that some overtake. */
  void jitter(Host host, long mostNs) {
    lines()
        .insertAfter(
            host,
            onward -> frame -> events.after(random.nextLong(mostNs), () -> onward.accept(frame)));
  }

  /** Takes a node's processor away half the time, for 2 ms on average. */
  void keepPreempting(FaultyEndpoint<?> node) {
    long awayNs = (long) (2 * MS * random.nextExponential());
    node.preempt(awayNs);
    network.after(
        awayNs + 1 + (long) (2 * MS * random.nextExponential()), () -> keepPreempting(node));
  }

  private StagedLines lines() {
    return (StagedLines) network.medium();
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
    return ((SourceNode.Failed) outcome).message();
  }
}
