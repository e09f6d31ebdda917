package batsnet.internal.testbed;

import batsnet.internal.map.Mapper;
import batsnet.internal.testbed.medium.Host;
import batsnet.internal.transport.Endpoint;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Workers;
import batsnet.internal.wire.HopKey;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Role;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Drives one node in a {@link VirtualNetwork}, as the UDP endpoint does on the wire, and hands its
 * packets to the host. Its workers take no time.
 */
class VirtualEndpoint<N extends Node> implements Workers {
  private static final InetAddress WILDCARD = new InetSocketAddress(0).getAddress();

  private final VirtualNetwork network;
  private final Endpoint<N> endpoint;
  private final Host host;
  private final InetSocketAddress address;
  private long alarmNs;
  private boolean sendSocketFull;

  /** Who gets a copy of each packet toward the sink. With none, it is broadcast. */
  private List<VirtualEndpoint<?>> destinations = List.of();

  VirtualEndpoint(
      VirtualNetwork network,
      Function<Node, Host> placement,
      HopKey key,
      RandomGenerator secrets,
      Function<NodeContext, N> newNode) {
    this.network = network;
    this.address = network.newAddress();
    this.alarmNs = network.nowNs();
    NodeContext context = new NodeContext(secrets, this, network.localHost(), network.nowNs());
    this.endpoint = new Endpoint<>(context, key, newNode.apply(context));
    this.host = placement.apply(node());
    if (overhears()) {
      host.addMonitor();
    }
  }

  N node() {
    return endpoint.node();
  }

  NodeContext context() {
    return endpoint.context();
  }

  Mapper mapper() {
    wake();
    return endpoint.mapper();
  }

  Host host() {
    return host;
  }

  InetSocketAddress address() {
    return address;
  }

  /** Sends a copy of each packet to each of these, in place of one broadcast. */
  void unicastTo(VirtualEndpoint<?>... destinations) {
    this.destinations = List.of(destinations);
    context().transmitter().setCopies(Math.max(1, destinations.length));
  }

  /** From now on, only replies can leave. */
  void fillSendSocket() {
    sendSocketFull = true;
  }

  /** When the next turn is due. */
  long alarmNs() {
    return alarmNs;
  }

  /** Does something to the node from outside. */
  void tell(Consumer<N> order) {
    wake();
    order.accept(node());
  }

  @Override
  public <T> void submit(JobKind kind, Supplier<T> job, Consumer<T> then) {
    network.after(0, () -> tell(node -> then.accept(job.get())));
  }

  void receive(Datagram datagram, int wireBytes) {
    deliver(datagram);
    endpoint.receive(
        datagram.from, datagram.to != null ? address().getAddress() : WILDCARD, wireBytes);
  }

  void overhear(Datagram datagram, int wireBytes) {
    if (overhears()) {
      deliver(datagram);
      endpoint.overhear(datagram.from, wireBytes);
    }
  }

  private boolean overhears() {
    return context().host().overhears() && node().role() != Role.SOURCE;
  }

  private void deliver(Datagram datagram) {
    wake();
    Packet inbox = endpoint.inbox();
    inbox.setLength(datagram.bytes.length);
    System.arraycopy(datagram.bytes, 0, inbox.bytes(), 0, datagram.bytes.length);
  }

  /** What the node's own clock reads. */
  long clockNs() {
    return network.nowNs();
  }

  void turn() {
    readClock();
    long sleepNs = endpoint.advance();
    if (network.medium().readyNs(host) <= network.nowNs()) {
      Outbound out = sendSocketFull ? endpoint.pollReply() : endpoint.poll();
      if (out == null) {
        alarmNs = network.nowNs() + endpoint.advance();
        return;
      }
      send(out);
    }
    long readyNs = Math.max(network.nowNs(), network.medium().readyNs(host));
    alarmNs = Math.min(network.nowNs() + sleepNs, readyNs);
  }

  private void send(Outbound out) {
    host.setCap(node().bitsPerSecond());
    int wireBytes = 0;
    if (out.address() == null && !out.destinations().isEmpty()) {
      for (InetSocketAddress destination : out.destinations()) {
        wireBytes += sendCopy(out.packet(), destination);
      }
    } else if (out.address() != null || destinations.isEmpty()) {
      wireBytes = sendCopy(out.packet(), out.address());
    } else {
      for (VirtualEndpoint<?> destination : destinations) {
        wireBytes += sendCopy(out.packet(), destination.address());
      }
    }
    endpoint.sent(wireBytes);
  }

  private int sendCopy(Packet packet, @Nullable InetSocketAddress to) {
    byte[] bytes = Arrays.copyOf(packet.bytes(), packet.length());
    InetSocketAddress unicast = VirtualNetwork.BROADCAST.equals(to) ? null : to;
    return network.send(host, new Datagram(packet.type(), bytes, address(), unicast));
  }

  private void wake() {
    readClock();
    alarmNs = network.nowNs();
  }

  void readClock() {
    endpoint.setTime(clockNs());
  }
}
