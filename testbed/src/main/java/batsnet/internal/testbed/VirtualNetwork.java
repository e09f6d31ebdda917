package batsnet.internal.testbed;

import batsnet.internal.emulation.Topology;
import batsnet.internal.testbed.medium.EventQueue;
import batsnet.internal.testbed.medium.Host;
import batsnet.internal.testbed.medium.LinkFrame;
import batsnet.internal.testbed.medium.Medium;
import batsnet.internal.transport.LocalHost;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Peers;
import batsnet.internal.transport.Radio;
import batsnet.internal.transport.RadioHost;
import batsnet.internal.wire.HopKey;
import batsnet.internal.wire.Role;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Nodes on the hosts of one {@link Medium}, in virtual time. Of the things due at one moment,
 * arrivals come before the nodes' turns, so a packet that ends with a slot can be answered in the
 * next.
 */
class VirtualNetwork {
  /** What a node sends to this address reaches all that hear it. */
  static final InetSocketAddress BROADCAST = new InetSocketAddress("255.255.255.255", 1);

  private final EventQueue events;
  private final Topology topology;
  private final Medium medium;
  private final LinkLayer linkLayer;
  private final SplittableRandom random;
  private final List<VirtualEndpoint<?>> endpoints = new ArrayList<>();

  private int hosts;
  private int addresses;
  private LocalHost localHost = LocalHost.UNSHARED;

  VirtualNetwork(
      EventQueue events, Topology topology, Medium medium, LinkLayer linkLayer, long seed) {
    this.events = events;
    this.topology = topology;
    this.medium = medium;
    this.linkLayer = linkLayer;
    this.random = new SplittableRandom(seed);
  }

  /** What a node that starts now can find out about its host. */
  LocalHost localHost() {
    return localHost;
  }

  void setLocalHost(LocalHost localHost) {
    this.localHost = localHost;
  }

  /** Has the nodes that start from now on find each other, by a radio with this MTU. */
  void findRoutes(int mtu) {
    var radio = new Radio(BROADCAST, mtu - Peers.headerBytes(BROADCAST));
    setLocalHost(new RadioHost(List.of(radio), localHost.overhears()));
  }

  /** Says whether the relays and sinks that start from now on overhear, as 802.11n lets them. */
  void setOverhearing(boolean overhears) {
    setLocalHost(new RadioHost(localHost.radios(), overhears));
  }

  long nowNs() {
    return events.nowNs();
  }

  Medium medium() {
    return medium;
  }

  Host newHost(int site) {
    Host host = new Host(hosts++, site);
    medium.attach(host);
    return host;
  }

  /** Starts a node on a new host at the site of its hop. A sink takes the first sink's site. */
  <N extends Node> VirtualEndpoint<N> start(HopKey key, Function<NodeContext, N> newNode) {
    return add(new VirtualEndpoint<>(this, this::newHostFor, key, newSecrets(), newNode));
  }

  /** Starts a node on a given host, at a new address. */
  <N extends Node> VirtualEndpoint<N> startOn(
      Host host, HopKey key, Function<NodeContext, N> newNode) {
    return add(new VirtualEndpoint<>(this, node -> host, key, newSecrets(), newNode));
  }

  /** Has each node that runs now send to those one hop further on, in place of broadcasting. */
  void unicastHopByHop() {
    for (VirtualEndpoint<?> endpoint : endpoints) {
      List<Integer> next = topology.nextSites(endpoint.host().site());
      endpoint.unicastTo(
          endpoints.stream()
              .filter(other -> next.contains(other.host().site()))
              .toArray(VirtualEndpoint<?>[]::new));
    }
  }

  InetSocketAddress newAddress() {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), ++addresses);
  }

  void after(long delayNs, Runnable action) {
    events.after(delayNs, action);
  }

  /** Runs until {@code done} holds or the time is up, and tells whether it holds. */
  boolean runUntil(BooleanSupplier done, long maxDurationNs) {
    long endNs = nowNs() + maxDurationNs;
    while (!done.getAsBoolean()) {
      VirtualEndpoint<?> first = null;
      for (int i = 0; i < endpoints.size(); i++) {
        VirtualEndpoint<?> endpoint = endpoints.get(i);
        first = first == null || endpoint.alarmNs() < first.alarmNs() ? endpoint : first;
      }
      long turnNs = first == null ? Long.MAX_VALUE : first.alarmNs();
      if (Math.min(events.nextNs(), turnNs) > endNs) {
        events.runUntil(endNs);
        return false;
      }
      if (first == null || events.nextNs() <= turnNs) {
        events.runNext();
      } else {
        events.runUntil(turnNs);
        first.turn();
      }
    }
    return true;
  }

  /** Hands a datagram to its host's interface, and returns its size on the wire. */
  int send(Host sender, Datagram datagram) {
    int wireBytes = linkLayer.wireBytes(datagram);
    if (!linkLayer.skipsMedium(datagram)) {
      medium.send(new DatagramFrame(sender, datagram, wireBytes));
      return wireBytes;
    }
    for (VirtualEndpoint<?> endpoint : endpoints) {
      if (datagram.isFor(endpoint)) {
        after(0, () -> endpoint.receive(datagram, wireBytes));
      }
    }
    return wireBytes;
  }

  /** The host whose radio acknowledges the frames to an address, or null. */
  @Nullable Host hostAt(InetSocketAddress address) {
    for (int i = 0; i < endpoints.size(); i++) {
      if (endpoints.get(i).address().equals(address)) {
        return endpoints.get(i).host();
      }
    }
    return null;
  }

  /** The endpoints that run, as a live list. */
  List<VirtualEndpoint<?>> endpoints() {
    return endpoints;
  }

  /** A generator for a new node to draw its identifiers from. */
  RandomGenerator newSecrets() {
    return random.split();
  }

  Host newHostFor(Node node) {
    return newHost(node.role() == Role.SINK ? topology.sinkSite(0) : node.hop());
  }

  <E extends VirtualEndpoint<?>> E add(E endpoint) {
    endpoints.add(endpoint);
    return endpoint;
  }

  private final class DatagramFrame implements LinkFrame {
    private final Host sender;
    private final Datagram datagram;
    private final int wireBytes;

    DatagramFrame(Host sender, Datagram datagram, int wireBytes) {
      this.sender = sender;
      this.datagram = datagram;
      this.wireBytes = wireBytes;
    }

    @Override
    public Host sender() {
      return sender;
    }

    @Override
    public int wireBytes() {
      return wireBytes;
    }

    @Override
    public boolean isUnicast() {
      return datagram.to != null;
    }

    @Override
    public boolean isFor(Host host) {
      for (int i = 0; i < endpoints.size(); i++) {
        VirtualEndpoint<?> endpoint = endpoints.get(i);
        if (listens(endpoint, host) && linkLayer.admits(datagram, endpoint.node().role())) {
          return true;
        }
      }
      return false;
    }

    @Override
    public boolean isAddressedTo(Host host) {
      return datagram.to != null && hostAt(datagram.to) == host;
    }

    @Override
    public void arriveAt(Host host) {
      for (int i = 0; i < endpoints.size(); i++) {
        if (listens(endpoints.get(i), host)) {
          endpoints.get(i).receive(datagram, wireBytes);
        }
      }
    }

    @Override
    public void overhearAt(Host host) {
      for (int i = 0; i < endpoints.size(); i++) {
        if (endpoints.get(i).host() == host) {
          endpoints.get(i).overhear(datagram, wireBytes);
        }
      }
    }

    private boolean listens(VirtualEndpoint<?> endpoint, Host host) {
      return endpoint.host() == host && datagram.isFor(endpoint);
    }
  }
}
