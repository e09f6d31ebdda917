package batsnet.internal.testbed;

import batsnet.internal.testbed.medium.Host;
import java.util.ArrayList;
import java.util.List;

/** Pings along a path of hosts twenty times a second, from the moment that it is made. */
final class Ping {
  private static final long INTERVAL_NS = 50 * TestNetwork.MS;
  private static final int WIRE_BYTES = 84;

  private final VirtualNetwork network;
  private final List<Host> path;
  private final List<Long> roundTripsNs = new ArrayList<>();

  Ping(VirtualNetwork network, Host... path) {
    this.network = network;
    this.path = List.of(path);
    request();
  }

  List<Long> roundTripsNs() {
    return List.copyOf(roundTripsNs);
  }

  /** The median round trip of the replies since the last call. */
  long takeMedianNs() {
    List<Long> sorted = roundTripsNs.stream().sorted().toList();
    roundTripsNs.clear();
    return sorted.get(sorted.size() / 2);
  }

  private void request() {
    long sentNs = network.nowNs();
    Runnable answered = () -> roundTripsNs.add(network.nowNs() - sentNs);
    var reply =
        new RoutedPacket(network.medium(), RoutedPacket.reversed(path), WIRE_BYTES, answered);
    new RoutedPacket(network.medium(), path, WIRE_BYTES, reply::send).send();
    network.after(INTERVAL_NS, this::request);
  }
}
