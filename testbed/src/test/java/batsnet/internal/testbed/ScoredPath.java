package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.SECOND;

import batsnet.internal.relay.RelayNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.testbed.medium.Host;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** One run of one row of the {@link Scorecard}: the nodes, their flows, and what they achieve. */
final class ScoredPath {
  /**
   * What a run has measured.
   *
   * @param goodput in Mbit/s: a file's content, or a stream's datagrams that came in time
   * @param share of a stream, the part that came in time; otherwise NaN
   * @param medianMs how long a packet of data waited at its sender, with its time on the link
   * @param tailMs the 95th percentile of the same
   * @param drops the share of all packets that a full queue or a policer dropped
   */
  record Score(double goodput, double share, double medianMs, double tailMs, double drops) {
    static Score mean(List<Score> scores) {
      return new Score(
          mean(scores, Score::goodput),
          mean(scores, Score::share),
          mean(scores, Score::medianMs),
          mean(scores, Score::tailMs),
          mean(scores, Score::drops));
    }

    private static double mean(List<Score> scores, ToDoubleFunction<Score> figure) {
      return scores.stream().mapToDouble(figure).average().orElseThrow();
    }
  }

  static final int MTU = 1500;
  private static final int DATAGRAM_BYTES = 1200;
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final double PACKET_MBIT = 8e-6 * SourceSettings.payloadBytes(MTU, 28, 16);

  final TestNetwork net;

  /** The cap of each source and relay. */
  long cap = RelaySettings.auto().rate();

  /** Runs once the nodes have started. */
  Consumer<ScoredPath> setUp = path -> {};

  final List<FaultyEndpoint<RelayNode>> relays = new ArrayList<>();
  final List<FaultyEndpoint<?>> sinks = new ArrayList<>();
  final List<FaultyEndpoint<?>> sources = new ArrayList<>();

  private final Map<Datagram, Long> sentNs = new IdentityHashMap<>();
  private final List<Long> waitsNs = new ArrayList<>();
  private long packets;
  private Ping ping;

  ScoredPath(NetworkBuilder plan, long seed) {
    net = plan.seed(seed).mtu(MTU).skewedClocks().build();
    net.tap =
        datagram -> {
          packets++;
          if (datagram.type.isData() || datagram.type.isTunnelData()) {
            sentNs.put(datagram, net.network.nowNs());
          }
        };
    // A medium asks this as the packet leaves its sender's line or radio.
    net.blocked =
        (datagram, receiver) -> {
          Long sinceNs = sentNs.remove(datagram);
          if (sinceNs != null) {
            waitsNs.add(net.network.nowNs() - sinceNs);
          }
          return false;
        };
  }

  ScoredPath capped(long bitsPerSecond) {
    cap = bitsPerSecond;
    return this;
  }

  /** Has the nodes find the route, in place of broadcasting at their hops. */
  ScoredPath found() {
    net.network.findRoutes(MTU);
    return this;
  }

  ScoredPath with(Consumer<ScoredPath> setUp) {
    this.setUp = this.setUp.andThen(setUp);
    return this;
  }

  /** The hosts of the first source, the relays and the first sink, in that order. */
  Host[] route() {
    List<Host> hosts = new ArrayList<>(List.of(sources.get(0).host()));
    relays.forEach(relay -> hosts.add(relay.host()));
    hosts.add(sinks.get(0).host());
    return hosts.toArray(Host[]::new);
  }

  /** The hosts that send data. */
  List<Host> senders() {
    return List.of(route()).subList(0, 1 + relays.size());
  }

  /** Pings along the route from now on. The score then gives their round trips as the waits. */
  void ping() {
    ping = new Ping(net.network, route());
  }

  Score file(int filePackets) {
    return files(1, filePackets);
  }

  /** Sends files at once from one host. The clock stops when every sink has them all. */
  Score files(int count, int filePackets) {
    startRelays();
    startFileSinks();
    long startNs = letRelaysSettle();
    Host host = net.network.newHost(0);
    List<FaultyEndpoint<SourceNode>> senders =
        IntStream.range(0, count).mapToObj(i -> startFile(host, "file" + i, filePackets)).toList();
    setUp.accept(this);
    int copies = count * sinks.size();
    net.network.runUntil(
        () -> stored() == copies || senders.stream().allMatch(each -> each.node().done().isDone()),
        900 * SECOND);
    double seconds = (net.network.nowNs() - startNs) / 1e9;
    return score(stored() == copies ? count * filePackets * PACKET_MBIT / seconds : 0, Double.NaN);
  }

  /** Streams through a tunnel for as long as is measured, after a lead-in of a quarter of that. */
  Score stream(long bitsPerSecond, int deadlineMs, int seconds) {
    return streamBesideFile(bitsPerSecond, deadlineMs, seconds, FileSource.NONE).get(0);
  }

  /** Where the source of a file stands that is sent beside a stream. */
  enum FileSource {
    NONE,
    OWN_HOST,
    TUNNELS_HOST
  }

  /** Returns the stream's score, and the file's. */
  List<Score> streamBesideFile(long bitsPerSecond, int deadlineMs, int seconds, FileSource where) {
    startRelays();
    List<TestTunnel> ends = new ArrayList<>();
    for (int index = 0; index < net.topology.sinks(); index++) {
      ends.add(TestTunnel.sink(net, index, "sink"));
      sinks.add(ends.get(index).endpoint);
    }
    letRelaysSettle();
    TestTunnel source = TestTunnel.source(net, deadlineMs, cap);
    sources.add(source.endpoint);
    setUp.accept(this);
    net.run(SECOND);
    SourceNode file = null;
    if (where != FileSource.NONE) {
      startFileSinks();
      Host host = where == FileSource.OWN_HOST ? net.network.newHost(0) : source.endpoint.host();
      file = startFile(host, "file", 60_000).node();
    }
    int leadIn = seconds / 4;
    int offered = source.stream(bitsPerSecond, DATAGRAM_BYTES, (leadIn + seconds) * SECOND);
    long first = (long) leadIn * offered / (leadIn + seconds);
    net.run(leadIn * SECOND);
    long fileBytes = file == null ? 0 : -file.arrivedBytes();
    net.run(seconds * SECOND);
    fileBytes += file == null ? 0 : file.arrivedBytes();
    net.run(deadlineMs * TestNetwork.MS);
    double share = 1;
    for (TestTunnel end : ends) {
      end.arrivals.removeIf(arrival -> arrival.number() < first);
      share = Math.min(share, end.shareWithin(deadlineMs, (int) (offered - first)));
    }
    return List.of(
        score(share * bitsPerSecond / 1e6, share),
        score(PACKET_MBIT * fileBytes / PAYLOAD_BYTES / seconds, Double.NaN));
  }

  /**
   * Relays that are put down measure their links before any source starts. Returns the time then.
   */
  private long letRelaysSettle() {
    if (net.network.localHost().findsRoutes()) {
      net.run(2 * SECOND);
    }
    return net.network.nowNs();
  }

  private void startRelays() {
    for (int hop = 1; hop <= net.topology.relays(); hop++) {
      relays.add(net.relay(hop, RelaySettings.auto().withRate(cap)));
    }
  }

  private void startFileSinks() {
    for (int index = 0; index < net.topology.sinks(); index++) {
      sinks.add(net.sink(index, new SinkSettings(false, TIMEOUT), new SinkObserver() {}));
    }
  }

  private FaultyEndpoint<SourceNode> startFile(Host host, String name, int filePackets) {
    var settings = new SourceSettings(16, MTU, PAYLOAD_BYTES, cap, TIMEOUT, net.topology.sinks());
    var source = net.sourceOn(host, net.content(name, filePackets * PAYLOAD_BYTES), settings);
    sources.add(source);
    return source;
  }

  private int stored() {
    int files = 0;
    for (int index = 0; index < sinks.size(); index++) {
      files += net.store(index).files.size();
    }
    return files;
  }

  private Score score(double goodput, double share) {
    if (ping != null) {
      waitsNs.clear();
      waitsNs.addAll(ping.roundTripsNs());
    }
    waitsNs.sort(null);
    List<FaultyEndpoint<?>> nodes = new ArrayList<>(sources);
    nodes.addAll(relays);
    long drops =
        nodes.stream().map(FaultyEndpoint::host).distinct().mapToLong(Host::queueDrops).sum();
    return new Score(goodput, share, waitMs(0.5), waitMs(0.95), (double) drops / packets);
  }

  private double waitMs(double quantile) {
    return waitsNs.isEmpty() ? Double.NaN : waitsNs.get((int) (quantile * waitsNs.size())) / 1e6;
  }
}
