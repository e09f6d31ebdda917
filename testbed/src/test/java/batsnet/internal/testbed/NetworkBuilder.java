package batsnet.internal.testbed;

import batsnet.core.PerLink;
import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.Topology;
import batsnet.internal.testbed.medium.EventQueue;
import batsnet.internal.testbed.medium.Graph;
import batsnet.internal.testbed.medium.Medium;
import batsnet.internal.testbed.medium.SharedChannel;
import batsnet.internal.testbed.medium.SlottedLines;
import batsnet.internal.testbed.medium.WifiChannel;
import batsnet.internal.testbed.medium.WifiSettings;
import batsnet.internal.testbed.medium.WifiTiming;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * Describes a {@link TestNetwork}. Unless told otherwise it has one relay, one sink and {@link
 * SlottedLines}. Nodes stand at the sites of its {@link Topology}.
 */
final class NetworkBuilder {
  /** As in the radio-hosts tool, a link's loss on Wi-Fi is that of a packet of this size. */
  private static final int WIFI_REFERENCE_BYTES = 1280;

  final LinkSettings links;
  long seed = 1;
  int mtu = TestNetwork.MTU;
  Topology topology = Topology.TRIANGLE;
  boolean skewedClocks;

  private final Map<List<Integer>, LinkSettings> ownLinks = new HashMap<>();
  private BiFunction<EventQueue, Graph, Medium> medium = SlottedLines::new;

  NetworkBuilder(LinkSettings links) {
    this.links = links;
  }

  NetworkBuilder seed(long seed) {
    this.seed = seed;
    return this;
  }

  /** What each packet of a file costs on the medium. */
  NetworkBuilder mtu(int mtu) {
    this.mtu = mtu;
    return this;
  }

  NetworkBuilder relays(int relays) {
    topology = new Topology(relays, topology.sinks());
    return this;
  }

  NetworkBuilder sinks(int sinks) {
    topology = new Topology(topology.relays(), sinks);
    return this;
  }

  /** Gives each host a line of this rate, behind a queue that drops silently. */
  NetworkBuilder lines(long bitsPerSecond) {
    medium = (events, graph) -> new StagedLines(events, graph, site -> bitsPerSecond);
    return this;
  }

  /** Puts all hosts on one 802.11a channel of this rate. */
  NetworkBuilder shared(long bitsPerSecond) {
    WifiTiming timing = new WifiTiming(bitsPerSecond);
    medium =
        (events, graph) -> new SharedChannel(events, graph, timing, WIFI_REFERENCE_BYTES, seed);
    return this;
  }

  /**
   * Puts all hosts on one 802.11n channel. The losses and delays of the links strike after the
   * radios' retries, so most tests start from lossless links.
   */
  NetworkBuilder wifi(WifiSettings settings) {
    medium = (events, graph) -> new WifiChannel(events, graph, topology, settings, seed);
    return this;
  }

  /** Gives relays and sinks clocks that are up to two hours ahead, and drift by up to 50 ppm. */
  NetworkBuilder skewedClocks() {
    skewedClocks = true;
    return this;
  }

  /** Adds or replaces the link between two sites, alike in both directions. */
  NetworkBuilder link(int a, int b, double loss) {
    return oneWay(a, b, loss, links.delay()).oneWay(b, a, loss, links.delay());
  }

  /** Adds or replaces one direction of a link. */
  NetworkBuilder oneWay(int from, int to, double loss, Duration delay) {
    ownLinks.put(
        List.of(from, to),
        LinkSettings.independent(new PerLink(loss, loss, loss)).withDelay(delay));
    return this;
  }

  TestNetwork build() {
    return new TestNetwork(this);
  }

  Medium newMedium(EventQueue events, LinkEmulator emulator) {
    int sites = topology.sites();
    var ways = new LinkEmulator.Direction[sites][sites];
    for (int from = 0; from < sites; from++) {
      for (int to = 0; to < sites; to++) {
        LinkSettings own = ownLinks.get(List.of(from, to));
        ways[from][to] =
            own == null
                ? emulator.between(from, to)
                : new LinkEmulator(own, (seed * sites + from) * sites + to).between(0, 1);
      }
    }
    return medium.apply(events, (from, to) -> ways[from][to]);
  }
}
