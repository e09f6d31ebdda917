package batsnet.internal.testbed;

import batsnet.internal.code.Codec;
import batsnet.internal.emulation.CutSetBound;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.Topology;
import batsnet.internal.gf.Kernels;
import batsnet.internal.plan.Channel;
import batsnet.internal.relay.RelaySnapshot;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.sink.Store;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.input.GeneratedInput;
import batsnet.internal.source.input.Input;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.EndpointKey;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One transfer from a source through relays to sinks on loopback sockets, across emulated links.
 */
public final class Testbed implements AutoCloseable {
  /**
   * How the transfer went.
   *
   * @param failure why it did not arrive whole, or null if it did
   * @param intact whether the part that did arrive matches the input
   * @param seconds from the source's first packet until the last sink could decode the last block
   * @param capacity NaN if a loss or the rate was changed by hand, so that the scenario is no guide
   * @param relay the status of the first relay
   */
  public record Result(
      @Nullable String failure,
      boolean intact,
      long bytes,
      double seconds,
      double efficiency,
      double capacity,
      RelaySnapshot relay) {}

  public static final String COPY_DIFFERS = "the copy differs from the input";

  private final Scenario scenario;
  private final LoopbackNetwork network;
  private final Audit audit = new Audit();
  private final AtomicLong decodableNs = new AtomicLong();
  private final List<UdpEndpoint<SinkNode>> sinks = new ArrayList<>();
  private final UdpEndpoint<SourceNode> source;
  private final LongSupplier arrivedBytes;

  /**
   * Starts the transfer. The first sink writes to {@code store}, and the source gives up after
   * {@code timeout} without news.
   */
  public Testbed(Scenario scenario, Input input, Store store, Duration timeout) {
    this.scenario = scenario;
    network = new LoopbackNetwork(scenario);
    Wiring wiring = network.wiring;
    EndpointKey key = network.key;
    Codec codec = new Codec(Kernels.best());
    SinkObserver stopwatch =
        new SinkObserver() {
          @Override
          public void solved(int packets, int rank, long agoNs) {
            decodableNs.accumulateAndGet(System.nanoTime() - agoNs, Math::max);
          }
        };

    for (int index = 0; index < scenario.topology().sinks(); index++) {
      int site = scenario.topology().sinkSite(index);
      var receiving = new SinkSettings(false, timeout, false, scenario.topology().nameOf(site));
      Store watched = audit.watch(index == 0 ? store : CopyStore.NOWHERE);
      sinks.add(
          UdpEndpoint.start(
              wiring.sockets(site),
              key.hopKey(),
              0,
              context -> new SinkNode(watched, receiving, stopwatch, key, codec, context)));
      wiring.listensAt(site, sinks.get(index).localAddress());
    }
    network.startRelays();
    long rate = scenario.sourceCap(1.0 / wiring.sourceCopies());
    SourceSettings sending =
        new SourceSettings(
                scenario.batchSize(),
                scenario.mtu(),
                scenario.payloadBytes(),
                rate,
                timeout,
                scenario.topology().sinks())
            .named(scenario.topology().nameOf(Topology.SOURCE_SITE), List.of());
    source =
        UdpEndpoint.start(
            wiring.sockets(Topology.SOURCE_SITE),
            key.hopKey(),
            scenario.mtu(),
            context -> new SourceNode(audit.watch(input), sending, key, codec, context));
    decodableNs.set(System.nanoTime());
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
    try (Testbed testbed = new Testbed(scenario, input, CopyStore.NOWHERE, Duration.ofMinutes(1))) {
      testbed.sinks.get(0).tell(SinkNode::warmUp);
      testbed.await();
    }
  }

  public LoopbackNetwork network() {
    return network;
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
    // Only a bug stops a node, and the others would wait for it in vain.
    List<CompletableFuture<?>> ends = new ArrayList<>(List.of(done));
    network.relays.forEach(relay -> ends.add(relay.stopped()));
    sinks.forEach(sink -> ends.add(sink.stopped()));
    source.await(CompletableFuture.anyOf(ends.toArray(CompletableFuture<?>[]::new)));
    long firstPacketNs = source.ask(node -> System.nanoTime() - node.sendingNs());
    String failure = audit.passes() ? null : COPY_DIFFERS;
    long endNs = decodableNs.get();
    if (done.join() instanceof SourceNode.Failed failed) {
      failure = failed.message();
      endNs = System.nanoTime();
    }
    long elapsedNs = Math.max(scenario.slotNs(), endNs - firstPacketNs);
    double packets = Math.ceil((double) arrivedBytes() / scenario.payloadBytes());
    return new Result(
        failure,
        audit.matchesSoFar(),
        arrivedBytes(),
        elapsedNs / 1e9,
        packets * scenario.slotNs() / elapsedNs,
        network.wasChangedByHand() ? Double.NaN : capacity(elapsedNs),
        network.firstRelay().status());
  }

  private double capacity(long elapsedNs) {
    return network
        .emulator
        .replayedCapacity(new CutSetBound(scenario.topology(), scenario.medium(), 1))
        .orElseGet(() -> scenario.meanCapacity(elapsedNs, 1));
  }

  @Override
  public void close() {
    source.close();
    try {
      sinks.forEach(sink -> sink.await(sink.ask(SinkNode::stop)));
    } finally {
      sinks.forEach(UdpEndpoint::close);
      network.close();
    }
  }
}
