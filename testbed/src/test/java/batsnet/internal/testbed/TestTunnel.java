package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MS;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.emulation.Topology;
import batsnet.internal.gf.Kernels;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.TakenStream;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.internal.tunnel.end.TunnelEnd;
import batsnet.internal.tunnel.end.TunnelSink;
import batsnet.internal.tunnel.end.TunnelSource;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.StreamName;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;

/** One end of a tunnel in a {@link TestNetwork}, with a program that records what it gets. */
final class TestTunnel {
  /** A datagram that came out, and at which of the end's ports. */
  record Arrival(ByteBuffer bytes, long timeNs, int port) {
    long number() {
      return bytes.getLong(0);
    }

    long delayNs() {
      return timeNs - bytes.getLong(Long.BYTES);
    }
  }

  final List<Arrival> arrivals = new ArrayList<>();
  final List<LocalPort.Intake> ports = new ArrayList<>();
  final FaultyEndpoint<TunnelEnd> endpoint;

  /** Whether the program sends back each datagram that it gets. */
  boolean echoes;

  private final TestNetwork net;

  private TestTunnel(
      TestNetwork net, int site, BiFunction<LocalPort.Opener, NodeContext, TunnelEnd> newNode) {
    this.net = net;
    endpoint = net.startAt(site, context -> newNode.apply(this::open, context));
  }

  /** A source with no rate, at an MTU of 1,500. */
  static TestTunnel source(TestNetwork net, int deadlineMs) {
    return source(net, deadlineMs, Transmitter.NO_CAP);
  }

  static TestTunnel source(TestNetwork net, int deadlineMs, long cap) {
    return source(net, new TunnelSettings(Duration.ofMillis(deadlineMs), 1472, cap));
  }

  static TestTunnel source(TestNetwork net, int deadlineMs, String name, List<String> toNodes) {
    Duration deadline = Duration.ofMillis(deadlineMs);
    return source(
        net,
        new TunnelSettings(
            deadline, 1472, Transmitter.NO_CAP, name, toNodes, TunnelSettings.DEFAULT_TIMEOUT));
  }

  static TestTunnel source(TestNetwork net, TunnelSettings settings) {
    return new TestTunnel(
        net,
        Topology.SOURCE_SITE,
        (ports, context) -> new TunnelSource(settings, ports, net.key, Kernels.best(), context));
  }

  static TestTunnel sink(TestNetwork net, int index, Ordering ordering) {
    return sink(net, index, ordering, NodeName.NONE);
  }

  static TestTunnel sink(TestNetwork net, int index, String name) {
    return sink(net, index, Ordering.ORDERED, name);
  }

  static TestTunnel sink(TestNetwork net, int index, Ordering ordering, String name) {
    return new TestTunnel(
        net,
        net.topology.sinkSite(index),
        (ports, context) ->
            new TunnelSink(
                name,
                List.of(new TakenStream(StreamName.NONE, ordering, ports)),
                net.key,
                Kernels.best(),
                context));
  }

  static TestTunnel sink(TestNetwork net) {
    return sink(net, 0, Ordering.ORDERED);
  }

  /** Has the program send a datagram to the end's first port. */
  void send(byte[] datagram) {
    endpoint.tell(node -> ports.get(0).offer(datagram, 0));
  }

  /** Has it send datagrams from now on, numbered from 0, and returns how many there will be. */
  int stream(long bitsPerSecond, int bytes, long durationNs) {
    long gapNs = bytes * 8_000_000_000L / bitsPerSecond;
    int count = (int) (durationNs / gapNs);
    for (int i = 0; i < count; i++) {
      int number = i;
      net.network.after(
          i * gapNs, () -> send(DelayProbe.datagram(number, net.network.nowNs(), bytes)));
    }
    return count;
  }

  /** Streams to other ends until all has arrived, and returns how many datagrams that was. */
  int streamAndWait(long bitsPerSecond, int bytes, long durationNs) {
    int count = stream(bitsPerSecond, bytes, durationNs);
    net.run(durationNs + 300 * MS);
    return count;
  }

  /** The share of {@code count} datagrams that have come out here within a time. */
  double shareWithin(int deadlineMs, int count) {
    return (double) arrivals.stream().filter(each -> each.delayNs() <= deadlineMs * MS).count()
        / count;
  }

  List<Long> numbers() {
    return arrivals.stream().map(Arrival::number).toList();
  }

  long medianDelayNs() {
    return arrivals.stream().map(Arrival::delayNs).sorted().toList().get(arrivals.size() / 2);
  }

  Set<String> sharedNames() {
    return ((TunnelSource) endpoint.node()).sharedNames();
  }

  void kill() {
    net.network.kill(endpoint);
  }

  private LocalPort open(LocalPort.Intake fromProgram) {
    int port = ports.size();
    ports.add(fromProgram);
    return datagram -> {
      arrivals.add(new Arrival(ByteBuffer.wrap(datagram), net.network.nowNs(), port));
      if (echoes) {
        net.network.after(0, () -> send(datagram.clone()));
      }
    };
  }
}
