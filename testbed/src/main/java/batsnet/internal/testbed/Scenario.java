package batsnet.internal.testbed;

import static java.util.Objects.requireNonNull;

import batsnet.internal.congestion.Pacer;
import batsnet.internal.emulation.CutSetBound;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.emulation.Topology;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.testbed.medium.EventQueue;
import batsnet.internal.testbed.medium.Graph;
import batsnet.internal.testbed.medium.Medium;
import batsnet.internal.testbed.medium.QueuedLines;
import batsnet.internal.testbed.medium.SharedChannel;
import batsnet.internal.testbed.medium.WifiChannel;
import batsnet.internal.testbed.medium.WifiTiming;
import batsnet.internal.transport.Peers;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.relay.RelaySettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the testbed and the simulator share: the network, the code's shape and the relays' settings.
 *
 * @param linkRate the bits per second of each line, of the shared channel, or of the fastest data
 *     on an 802.11n channel
 * @param seed the origin of the links' losses, and in the simulator of everything
 * @param relay the settings of every relay, whose rate, if they have one, caps the source too
 * @param addressing anything but {@code UNICAST}, unless the medium is 802.11n
 * @param wifi the 802.11n channel, or null on any other medium
 */
public record Scenario(
    LinkSettings links,
    Topology topology,
    MediumKind medium,
    long linkRate,
    long seed,
    int batchSize,
    int mtu,
    RelaySettings relay,
    Addressing addressing,
    @Nullable WifiScenario wifi) {

  /** Checks that the settings of an 802.11n channel come with that medium, and with no other. */
  public Scenario {
    if ((medium == MediumKind.WIFI) != (wifi != null)) {
      throw new IllegalArgumentException("the medium " + medium + " does not go with " + wifi);
    }
  }

  /** A network on lines or on a shared channel. */
  public Scenario(
      LinkSettings links,
      Topology topology,
      MediumKind medium,
      long linkRate,
      long seed,
      int batchSize,
      int mtu,
      RelaySettings relay) {
    this(
        links, topology, medium, linkRate, seed, batchSize, mtu, relay, Addressing.BROADCAST, null);
  }

  /** The paper's network: one relay and one sink, on lines as fast as the relay's rate. */
  public Scenario(LinkSettings links, long seed, int batchSize, int mtu, RelaySettings relay) {
    this(links, Topology.TRIANGLE, MediumKind.LINES, relay.rate(), seed, batchSize, mtu, relay);
  }

  /** The same network, with what a sweep may change. */
  public Scenario with(LinkSettings links, int batchSize, RelaySettings relay) {
    return new Scenario(
        links, topology, medium, linkRate, seed, batchSize, mtu, relay, addressing, wifi);
  }

  /** The time of one relay transmission. On a shared channel that includes the wait before it. */
  long slotNs() {
    if (wifi != null) {
      return wifi.slotNs(mtu);
    }
    return medium == MediumKind.SHARED
        ? new WifiTiming(linkRate).turnNs(mtu)
        : Pacer.durationNs(mtu, linkRate);
  }

  /**
   * Whether each node has a line of its own and is told its rate, as the paper assumes. Slots give
   * no link a time to measure.
   */
  boolean isSlotted() {
    return medium == MediumKind.LINES && linkRate == relay.rate() && addressing != Addressing.FOUND;
  }

  /** The cut-set bound, averaged from the start until {@code elapsedNs}. */
  double meanCapacity(long elapsedNs, double omega) {
    if (wifi != null) {
      return wifi.capacity(topology, mtu);
    }
    return links.pattern().meanCapacity(elapsedNs, new CutSetBound(topology, medium, omega));
  }

  /** The medium, with a queue at each host. The source's line is slower by {@code omega}. */
  Medium newMedium(EventQueue events, Graph graph, double omega, long seed) {
    return switch (medium) {
      case LINES ->
          new QueuedLines(
              events,
              graph,
              site -> site == Topology.SOURCE_SITE ? slowedBy(omega, linkRate) : linkRate);
      case SHARED ->
          new SharedChannel(events, graph.withAllSensed(), new WifiTiming(linkRate), mtu, seed);
      case WIFI -> new WifiChannel(events, graph, topology, requireNonNull(wifi).channel(), seed);
    };
  }

  /** The source's cap, if each of its packets is to take {@code omega} slots. */
  long sourceCap(double omega) {
    return relay.isRateAuto() ? relay.rate() : slowedBy(omega, relay.rate());
  }

  /** The settings of a tunnel's source, which sends so many copies of each packet. */
  TunnelSettings tunnel(TunnelLoad load, int copies) {
    int packetBytes = mtu - Peers.headerBytes(Wiring.ANY_LOOPBACK_PORT);
    return new TunnelSettings(
        load.deadline(),
        packetBytes,
        sourceCap(1.0 / copies),
        topology.nameOf(Topology.SOURCE_SITE),
        List.of(),
        TunnelSettings.DEFAULT_TIMEOUT);
  }

  /** What a packet of a file carries over IPv4. */
  int payloadBytes() {
    return SourceSettings.payloadBytes(mtu, Peers.headerBytes(Wiring.ANY_LOOPBACK_PORT), batchSize);
  }

  /** The bits of content each second at an efficiency. */
  public double goodput(double efficiency) {
    return efficiency * payloadBytes() * 8e9 / slotNs();
  }

  private static long slowedBy(double omega, long bitsPerSecond) {
    return Math.max(1, Math.round(bitsPerSecond / omega));
  }
}
