package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MS;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.congestion.Pacer;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.emulation.CutSetBound;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.emulation.Topology;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.testbed.medium.WifiSettings;
import batsnet.internal.transport.Workers.JobKind;
import batsnet.internal.wire.Role;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The random network of a {@link Shake}: its relays and sinks, and the faults that befall them. */
final class ShakenNetwork {
  static final Duration TIMEOUT = Duration.ofSeconds(30);

  /** A link that loses more than this is not counted as a path. */
  private static final double WORST_USABLE_LOSS = 0.85;

  private enum Carrier {
    SLOTTED_LINES,
    QUEUED_LINES,
    SHARED_CHANNEL,
    WIFI
  }

  final TestNetwork net;
  final Shake.Paths paths;

  private final SplittableRandom random;
  private final List<String> story = new ArrayList<>();
  private final LinkSettings links;
  private final Carrier carrier;
  private final long linkRate;
  private final @Nullable FaultyEndpoint<?>[] nodes;
  private final List<BiPredicate<Datagram, Role>> blackouts = new ArrayList<>();
  private final Set<Integer> sinksKilled = new HashSet<>();

  ShakenNetwork(long seed, Shake.Paths paths, SplittableRandom random) {
    this.paths = paths;
    this.random = random;
    LinkSettings drawn = drawLinks();
    carrier =
        findsRoutes()
            ? pick(Carrier.QUEUED_LINES, Carrier.SHARED_CHANNEL, Carrier.WIFI)
            : pick(Carrier.SLOTTED_LINES, Carrier.QUEUED_LINES, Carrier.SHARED_CHANNEL);
    links = carrier == Carrier.WIFI ? TestNetwork.losing(0, 0, 0) : drawn;
    linkRate =
        (paths == Shake.Paths.LONG ? pick(24, 54) : pick(1, 6, 12, 24, 54)) * TestNetwork.MBIT;
    NetworkBuilder builder =
        TestNetwork.over(links)
            .seed(seed)
            .relays(pick(0, 1, 1, 1, 2, 3, random.nextInt(4, 9)))
            .sinks(pick(1, 1, 1, 2, random.nextInt(3, 7)))
            .skewedClocks();
    net =
        switch (carrier) {
          case SLOTTED_LINES -> builder.build();
          case QUEUED_LINES -> builder.lines(linkRate).build();
          case SHARED_CHANNEL -> builder.shared(linkRate).build();
          case WIFI ->
              builder.sinks(1).relays(pick(1, 2, 3)).wifi(WifiSettings.of(14, 14, 2)).build();
        };
    if (findsRoutes()) {
      net.network.findRoutes(TestNetwork.MTU);
    }
    if (carrier == Carrier.WIFI) {
      Walk.start(net, random.nextLong(20, 60) * TestNetwork.SECOND);
    }
    net.blocked = (datagram, to) -> blackouts.stream().anyMatch(each -> each.test(datagram, to));
    note("seed %d: %s on %s of %d, %s", seed, net.topology, carrier, linkRate, links);
    nodes = new FaultyEndpoint<?>[net.topology.sites()];
    for (int site = nodes.length - 1; site > Topology.SOURCE_SITE; site--) {
      start(site);
    }
  }

  /** A cap for a node, which may well be more than its link carries, or none. */
  long drawCap() {
    if (carrier != Carrier.SLOTTED_LINES && random.nextBoolean()) {
      return Transmitter.NO_CAP;
    }
    return random.nextBoolean() ? linkRate : random.nextLong(linkRate / 2, 2 * linkRate);
  }

  /** Roughly how long a transfer of so many packets takes. */
  long expectedNs(long packets) {
    MediumKind medium = isShared() ? MediumKind.SHARED : MediumKind.LINES;
    double capacity = new CutSetBound(net.topology, medium, 1).at(links.lossAt(0));
    return 2 * flightNs() + (long) (packets / capacity * TestNetwork.MTU * 8e9 / linkRate);
  }

  /** The time from source to sink through every relay, with no queue. */
  long flightNs() {
    long hopNs = links.delay().toNanos() + Pacer.durationNs(TestNetwork.MTU, linkRate);
    return (net.topology.relays() + 1) * hopNs;
  }

  boolean isShared() {
    return carrier == Carrier.SHARED_CHANNEL || carrier == Carrier.WIFI;
  }

  boolean findsRoutes() {
    return paths == Shake.Paths.FOUND;
  }

  /** The sinks that a source must name, since files and tunnels have sinks of their own. */
  List<String> toNodes(String name) {
    return findsRoutes() ? List.of(name) : List.of();
  }

  /** Whether all hosts share some 80 packets a second. */
  boolean isNarrow() {
    return isShared() && linkRate == TestNetwork.MBIT;
  }

  /** The relay or sink that runs at a site, or null. */
  @Nullable FaultyEndpoint<?> nodeAt(int site) {
    return nodes[site];
  }

  List<MemoryStore> stores() {
    return IntStream.range(0, net.topology.sinks()).mapToObj(net::store).toList();
  }

  /** Starts the relay or sink of a site, unless it runs. */
  void start(int site) {
    if (nodes[site] != null) {
      return;
    }
    FaultyEndpoint<?> node;
    if (isSink(site)) {
      note("a sink starts at %d", site);
      int index = site - net.topology.sinkSite(0);
      node = net.sink(index, new SinkSettings(false, TIMEOUT), new SinkObserver() {});
    } else {
      RelaySettings settings = drawRelaySettings();
      note("a relay starts at %d: %s", site, settings);
      node = net.relay(site, settings);
    }
    for (JobKind kind : JobKind.values()) {
      node.slowDown(kind, random.nextBoolean() ? 0 : random.nextLong(50 * MS));
    }
    nodes[site] = node;
  }

  void kill(int site) {
    if (nodes[site] != null) {
      note("the node at %d is killed", site);
      net.network.kill(nodes[site]);
      nodes[site] = null;
      if (isSink(site)) {
        sinksKilled.add(site);
      }
    }
  }

  void freeze(@Nullable FaultyEndpoint<?> node, long durationNs) {
    if (node != null) {
      note("the node at %d freezes for %d ms", node.host().site(), durationNs / MS);
      node.freeze(durationNs);
    }
  }

  void move(@Nullable FaultyEndpoint<?> node) {
    if (node != null) {
      note("the node at %d changes its address", node.host().site());
      node.moveTo(net.network.newAddress());
    }
  }

  void changeLoss() {
    Link link = pick(Link.values());
    double loss = drawLoss(link);
    note("link %s now loses %.2f", link, loss);
    net.emulator.setLoss(link, loss);
  }

  void blackOut(long durationNs) {
    Role role = pick(Role.values());
    String what = pick("all packets", "data", "replies", "packets to the " + role);
    BiPredicate<Datagram, Role> blackout =
        (datagram, receiver) ->
            switch (what) {
              case "all packets" -> true;
              case "data" -> datagram.type.isData() || datagram.type.isTunnelData();
              case "replies" -> !datagram.type.towardSink();
              default -> receiver == role;
            };
    note("a blackout of %s for %d ms", what, durationNs / MS);
    blackouts.add(blackout);
    net.network.after(durationNs, () -> blackouts.remove(blackout));
  }

  /** How many sinks the source still reaches, over usable links and nodes that run. */
  long reachableSinks() {
    return IntStream.range(0, net.topology.sinks()).filter(sink -> plainShare(sink) > 0).count();
  }

  /** The share of packets that plain forwarding would get to a sink by its best usable path. */
  double plainShare(int sink) {
    if (carrier == Carrier.WIFI && Arrays.stream(nodes).skip(1).anyMatch(Objects::isNull)) {
      // The walker may be out of reach.
      return 0;
    }
    double[] share = new double[nodes.length];
    share[Topology.SOURCE_SITE] = 1;
    for (int to = 1; to < nodes.length; to++) {
      for (int from = 0; from < Math.min(to, net.topology.sinkSite(0)); from++) {
        var way = net.emulator.between(from, to);
        double loss = way == null ? 1 : way.lossAt(net.network.nowNs());
        if (loss <= WORST_USABLE_LOSS && nodes[to] != null) {
          share[to] = Math.max(share[to], share[from] * (1 - loss));
        }
      }
    }
    return share[net.topology.sinkSite(sink)];
  }

  boolean hasLostASink() {
    return !sinksKilled.isEmpty();
  }

  /** A sink that was killed had no chance to clear up. */
  void checkNothingIsLeftOpen() {
    for (int index = 0; index < net.topology.sinks(); index++) {
      if (!sinksKilled.contains(net.topology.sinkSite(index))) {
        assertThat(net.store(index).open()).as("partial files at sink %d", index).isZero();
      }
    }
  }

  @SuppressWarnings("AnnotateFormatMethod")
  void note(String format, Object... args) {
    story.add("%6d ms  %s".formatted(net.network.nowNs() / MS, format.formatted(args)));
  }

  /** All that was drawn and that happened, a line for each. */
  String story() {
    return String.join("\n", story);
  }

  private boolean isSink(int site) {
    return site >= net.topology.sinkSite(0);
  }

  private LinkSettings drawLinks() {
    PerLink loss = PerLink.of(this::drawLoss);
    LinkSettings drawn = LinkSettings.independent(loss);
    if (random.nextInt(3) == 0) {
      double shortest = loss.sd() < 1 ? Math.max(2, 1 / (1 - loss.sd())) : 2;
      drawn = drawn.withBurst(shortest + random.nextDouble(10));
    }
    if (paths == Shake.Paths.LONG) {
      drawn = drawn.withDelay(Duration.ofMillis(random.nextInt(50, 300)));
    } else if (random.nextBoolean()) {
      drawn =
          drawn.withDelay(
              Duration.ofMillis(random.nextInt(findsRoutes() ? pick(5, 30) : pick(5, 30, 300))));
    }
    if (random.nextInt(3) == 0) {
      drawn = drawn.withReorder(random.nextDouble(0.2), Duration.ofMillis(random.nextInt(30)));
    }
    return random.nextInt(4) == 0 ? drawn.withDuplicate(random.nextDouble(0.2)) : drawn;
  }

  private double drawLoss(Link link) {
    if (link == Link.SD && random.nextInt(3) == 0) {
      return 1;
    }
    return random.nextInt(6) == 0 ? 0 : random.nextDouble(link == Link.SD ? 0.9 : 0.45);
  }

  private RelaySettings drawRelaySettings() {
    RelaySettings settings = RelaySettings.auto().withRate(drawCap());
    return random.nextBoolean()
        ? settings
        : settings.withPolicy(pick(Policy.values())).withObjective(pick(Objective.values()));
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
