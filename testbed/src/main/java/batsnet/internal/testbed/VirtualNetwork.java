package batsnet.internal.testbed;

import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Pacer;
import batsnet.internal.wire.HopKey;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * Nodes on one broadcast medium, in virtual time. Of the things due at one moment, arrivals come
 * before the nodes' turns, so a packet that ends with a slot can be answered in the next.
 */
final class VirtualNetwork {
  private record Event(long timeNs, long order, Runnable action) implements Comparable<Event> {
    @Override
    public int compareTo(Event other) {
      int byTime = Long.compare(timeNs, other.timeNs);
      return byTime != 0 ? byTime : Long.compare(order, other.order);
    }
  }

  private final PriorityQueue<Event> events = new PriorityQueue<>();
  private final List<VirtualEndpoint<?>> endpoints = new ArrayList<>();
  private final SplittableRandom random;
  private final LinkLayer linkLayer;
  private long nowNs;
  private long scheduled;
  private int addresses;

  VirtualNetwork(LinkLayer linkLayer, long seed) {
    this.linkLayer = linkLayer;
    this.random = new SplittableRandom(seed);
  }

  long nowNs() {
    return nowNs;
  }

  /** Starts a node at a new address. */
  <N extends Node> VirtualEndpoint<N> start(HopKey key, Function<NodeContext, N> newNode) {
    return start(key, random.split(), newNode);
  }

  /** The same, with the generator that the node draws its identifiers from. */
  <N extends Node> VirtualEndpoint<N> start(
      HopKey key, RandomGenerator secrets, Function<NodeContext, N> newNode) {
    VirtualEndpoint<N> endpoint = new VirtualEndpoint<>(this, newAddress(), key, secrets, newNode);
    endpoints.add(endpoint);
    return endpoint;
  }

  /** Takes a node away without warning. */
  void kill(VirtualEndpoint<?> endpoint) {
    endpoints.remove(endpoint);
  }

  InetSocketAddress newAddress() {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), ++addresses);
  }

  void after(long delayNs, Runnable action) {
    events.add(new Event(nowNs + delayNs, scheduled++, action));
  }

  /** Runs until {@code done} holds or the time is up, and tells whether it holds. */
  boolean runUntil(BooleanSupplier done, long maxDurationNs) {
    long endNs = nowNs + maxDurationNs;
    while (!done.getAsBoolean()) {
      VirtualEndpoint<?> first = null;
      for (int i = 0; i < endpoints.size(); i++) {
        VirtualEndpoint<?> endpoint = endpoints.get(i);
        first = first == null || endpoint.alarmNs() < first.alarmNs() ? endpoint : first;
      }
      long turnNs = first == null ? Long.MAX_VALUE : first.alarmNs();
      long eventNs = events.isEmpty() ? Long.MAX_VALUE : events.element().timeNs();
      if (Math.min(eventNs, turnNs) > endNs) {
        nowNs = endNs;
        return false;
      }
      nowNs = Math.min(eventNs, turnNs);
      if (first == null || eventNs <= turnNs) {
        events.remove().action().run();
      } else {
        first.turn();
      }
    }
    return true;
  }

  /** Puts a datagram on the air, and returns how long it keeps its sender's line busy. */
  long transmit(Datagram datagram, long bitsPerSecond) {
    int wireBytes = linkLayer.wireBytes(datagram);
    long airtimeNs = Pacer.durationNs(wireBytes, bitsPerSecond);
    for (int i = 0; i < endpoints.size(); i++) {
      VirtualEndpoint<?> endpoint = endpoints.get(i);
      if (datagram.isFor(endpoint)) {
        linkLayer.carry(
            datagram,
            endpoint.node().role(),
            nowNs,
            delayNs -> after(airtimeNs + delayNs, () -> endpoint.receive(datagram, wireBytes)));
      }
    }
    return airtimeNs;
  }
}
