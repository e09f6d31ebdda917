package batsnet.internal.testbed;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.code.Codec;
import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.Topology;
import batsnet.internal.gf.Kernels;
import batsnet.internal.plan.Channel;
import batsnet.internal.relay.UdpRelay;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.sink.Store;
import batsnet.internal.source.GeneratedInput;
import batsnet.internal.source.Input;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.transport.Peers;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.EndpointKey;
import batsnet.relay.Relay;
import batsnet.relay.RelaySettings;
import batsnet.relay.RelayStatus;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** One transfer between the three nodes on loopback sockets, across emulated links. */
public final class Testbed implements AutoCloseable {
  /**
   * How the transfer went.
   *
   * @param failure why it did not arrive whole, or null if it did
   * @param intact whether the part that did arrive matches the input
   * @param seconds from the source's first packet until the sink could decode the last block
   * @param capacity NaN if a loss or the rate was changed by hand, so that the scenario is no guide
   */
  public record Result(
      @Nullable String failure,
      boolean intact,
      long bytes,
      double seconds,
      double efficiency,
      double capacity,
      RelayStatus relay) {}

  public static final String COPY_DIFFERS = "the copy differs from the input";

  private final Scenario scenario;
  private final LinkEmulator emulator;
  private final Wiring wiring;
  private final int payloadBytes;
  private final Audit audit = new Audit();
  private final AtomicLong decodableNs = new AtomicLong();
  private final long startNs;
  private final UdpEndpoint<SinkNode> sink;
  private final UdpRelay relay;
  private final UdpEndpoint<SourceNode> source;
  private final LongSupplier arrivedBytes;
  private volatile boolean lossSetByHand;

  /** Starts the transfer; the source gives up after {@code timeout} without news. */
  public Testbed(Scenario scenario, Input input, Store store, Duration timeout) {
    this.scenario = scenario;
    emulator = new LinkEmulator(scenario.links(), scenario.topology(), scenario.seed());
    wiring =
        scenario.isSlotted() && scenario.topology().equals(Topology.TRIANGLE)
            ? new DirectWiring(emulator)
            : new LoopbackMedium(
                scenario.topology(),
                events -> scenario.newMedium(events, emulator::between, 1, scenario.seed()));
    payloadBytes =
        SourceSettings.payloadBytes(
            scenario.mtu(), Peers.headerBytes(Wiring.ANY_LOOPBACK_PORT), scenario.batchSize());
    EndpointKey key = EndpointKey.throwaway(new SecureRandom());
    Codec codec = new Codec(Kernels.best());
    SinkObserver stopwatch =
        new SinkObserver() {
          @Override
          public void solved(int packets, int rank, long agoNs) {
            decodableNs.accumulateAndGet(System.nanoTime() - agoNs, Math::max);
          }
        };
    SinkSettings receiving = new SinkSettings(false, timeout);
    sink =
        UdpEndpoint.start(
            wiring.sockets(2),
            key.hopKey(),
            0,
            context -> new SinkNode(audit.watch(store), receiving, stopwatch, key, codec, context));
    wiring.listensAt(2, sink.localAddress());
    relay = new UdpRelay(wiring.sockets(1), key.hopKey(), scenario.relay());
    wiring.listensAt(1, relay.localAddress());
    long rate = wiring.sourceCopies() * scenario.relay().rate();
    SourceSettings sending =
        new SourceSettings(scenario.batchSize(), scenario.mtu(), payloadBytes, rate, timeout);
    source =
        UdpEndpoint.start(
            wiring.sockets(Topology.SOURCE_SITE),
            key.hopKey(),
            scenario.mtu(),
            context -> new SourceNode(audit.watch(input), sending, key, codec, context));
    startNs = System.nanoTime();
    decodableNs.set(startNs);
    arrivedBytes = source.ask(node -> node::arrivedBytes);
  }

  /**
   * Sends a little data and throws the result away. Three nodes in one cold JVM would otherwise
   * spend the first second of a transfer waiting for classes to load and compile, and that would be
   * charged to the protocol.
   */
  public static void warmUp() {
    var links = LinkSettings.independent(Channel.PAPER.loss());
    var scenario = new Scenario(links, 0, 16, 1280, RelaySettings.atRate(40_000_000));
    Input input = new GeneratedInput(1_500_000, 0);
    try (Testbed testbed = new Testbed(scenario, input, Copy.NOWHERE, Duration.ofMinutes(1))) {
      testbed.sink.tell(SinkNode::warmUp);
      testbed.await();
    }
  }

  public Relay relay() {
    return relay;
  }

  /** Fixes a link's loss rate from now on. */
  public void setLoss(Link link, double loss) {
    emulator.setLoss(link, loss);
    lossSetByHand = true;
  }

  /** The true losses of this moment. */
  public PerLink loss() {
    return emulator.loss(System.nanoTime() - startNs);
  }

  /** How much the sink has, as far as the source knows. */
  public long arrivedBytes() {
    return arrivedBytes.getAsLong();
  }

  /** Ends the transfer early. */
  public void abort(String reason) {
    source.tell(node -> node.abort(reason));
  }

  /** Waits for the transfer to end. */
  public Result await() {
    CompletableFuture<SourceNode.Outcome> done = source.ask(SourceNode::done);
    // Only a bug stops a node, and the other two would wait for it in vain.
    source.await(CompletableFuture.anyOf(done, relay.stopped(), sink.stopped()));
    long firstPacketNs = source.ask(node -> System.nanoTime() - node.sendingNs());
    String failure = audit.passes() ? null : COPY_DIFFERS;
    long endNs = decodableNs.get();
    if (done.join() instanceof SourceNode.Failed failed) {
      failure = failed.reason();
      endNs = System.nanoTime();
    }
    long elapsedNs = Math.max(scenario.slotNs(), endNs - firstPacketNs);
    double packets = Math.ceil((double) arrivedBytes() / payloadBytes);
    RelayStatus status = relay.status();
    boolean byHand = lossSetByHand || status.settings().rate() != scenario.relay().rate();
    return new Result(
        failure,
        audit.matchesSoFar(),
        arrivedBytes(),
        elapsedNs / 1e9,
        packets * scenario.slotNs() / elapsedNs,
        byHand ? Double.NaN : scenario.meanCapacity(elapsedNs, 1),
        status);
  }

  @Override
  public void close() {
    source.close();
    relay.close();
    try (wiring;
        sink) {
      sink.await(sink.ask(SinkNode::stop));
    }
  }
}
