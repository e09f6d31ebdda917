package batsnet.internal.testbed;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.emulation.Topology;
import batsnet.internal.gf.Kernels;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.SentStream;
import batsnet.internal.tunnel.TakenStream;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.internal.tunnel.end.TunnelEnd;
import batsnet.internal.tunnel.end.TunnelSink;
import batsnet.internal.tunnel.end.TunnelSnapshot;
import batsnet.internal.tunnel.end.TunnelSource;
import batsnet.internal.wire.HostAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One end of a tunnel with named streams in a {@link TestNetwork}, whose programs record what they
 * get.
 */
final class TestStreams {
  /** The program behind one port. At a sink there is one for each stream of each source. */
  final class Program implements LocalPort {
    final List<TestTunnel.Arrival> arrivals = new ArrayList<>();
    final String stream;
    final LocalPort.Intake peer;
    List<HostAddress> addresses = List.of();

    private Program(String stream, LocalPort.Intake peer) {
      this.stream = stream;
      this.peer = peer;
    }

    @Override
    public void deliver(byte[] datagram) {
      arrivals.add(new TestTunnel.Arrival(ByteBuffer.wrap(datagram), net.network.nowNs(), 0));
    }

    @Override
    public List<HostAddress> addresses() {
      return addresses;
    }

    @Override
    public void announce(List<HostAddress> announced) {
      addresses = announced;
    }

    /** Sends one datagram after a delay. Its number and the time are in it. */
    void sendAfter(long delayNs, long number, int bytes) {
      net.network.after(
          delayNs,
          () ->
              endpoint.tell(
                  node -> peer.offer(DelayProbe.datagram(number, net.network.nowNs(), bytes), 0)));
    }

    /** Sends evenly from now on, and returns how many datagrams there will be. */
    int stream(long bitsPerSecond, int bytes, long durationNs) {
      long gapNs = bytes * 8_000_000_000L / bitsPerSecond;
      int count = (int) (durationNs / gapNs);
      IntStream.range(0, count).forEach(i -> sendAfter(i * gapNs, i, bytes));
      return count;
    }

    /** The share of {@code count} datagrams that have come out here within a time. */
    double shareWithin(int deadlineMs, int count) {
      return (double)
              arrivals.stream()
                  .filter(each -> each.delayNs() <= deadlineMs * TestNetwork.MS)
                  .count()
          / count;
    }
  }

  final List<Program> programs = new ArrayList<>();
  final FaultyEndpoint<TunnelEnd> endpoint;

  private final TestNetwork net;

  private TestStreams(
      TestNetwork net, int site, BiFunction<TestStreams, NodeContext, TunnelEnd> newNode) {
    this.net = net;
    endpoint = net.startAt(site, context -> newNode.apply(this, context));
  }

  /**
   * A source for every sink, whose streams are written as in {@code video:80}, with milliseconds.
   */
  static TestStreams source(TestNetwork net, String name, long identity, String... streams) {
    var settings =
        new TunnelSettings(
            Duration.ZERO,
            1472,
            Transmitter.NO_CAP,
            name,
            List.of(),
            TunnelSettings.DEFAULT_TIMEOUT);
    return new TestStreams(
        net,
        Topology.SOURCE_SITE,
        (end, context) -> {
          List<SentStream> sent =
              Stream.of(streams)
                  .map(each -> each.split(":", 2))
                  .map(
                      each ->
                          new SentStream(
                              each[0],
                              Duration.ofMillis(Long.parseLong(each[1])),
                              identity,
                              end.opener(each[0])))
                  .toList();
          return new TunnelSource(settings, sent, net.key, Kernels.best(), context);
        });
  }

  static TestStreams sink(TestNetwork net, int index, String... streams) {
    return new TestStreams(
        net,
        net.topology.sinkSite(index),
        (end, context) -> {
          List<TakenStream> taken =
              Stream.of(streams)
                  .map(each -> new TakenStream(each, Ordering.ORDERED, end.opener(each)))
                  .toList();
          return new TunnelSink("base" + index, taken, net.key, Kernels.best(), context);
        });
  }

  /** The first program of a stream. */
  Program of(String stream) {
    return programs.stream().filter(each -> each.stream.equals(stream)).findFirst().orElseThrow();
  }

  TunnelSnapshot status() {
    return endpoint.node().status();
  }

  void kill() {
    net.network.kill(endpoint);
  }

  private LocalPort.Opener opener(String stream) {
    return peer -> {
      Program program = new Program(stream, peer);
      programs.add(program);
      return program;
    };
  }
}
