package batsnet.internal.testbed;

import batsnet.internal.emulation.Topology;
import batsnet.internal.testbed.medium.EventQueue;
import batsnet.internal.testbed.medium.Host;
import batsnet.internal.testbed.medium.Medium;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.HopKey;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A network of {@link FaultyEndpoint}s, whose nodes a test can kill or put on a shared host. */
final class FaultyNetwork extends VirtualNetwork {
  /** The hosts of the nodes that were killed, whose radios go on acknowledging frames for them. */
  private final Map<InetSocketAddress, Host> hostOfKilled = new HashMap<>();

  FaultyNetwork(
      EventQueue events, Topology topology, Medium medium, LinkLayer linkLayer, long seed) {
    super(events, topology, medium, linkLayer, seed);
  }

  @Override
  <N extends Node> FaultyEndpoint<N> start(HopKey key, Function<NodeContext, N> newNode) {
    return start(key, newSecrets(), newNode);
  }

  /** Starts a node that draws its identifiers from {@code secrets}. */
  <N extends Node> FaultyEndpoint<N> start(
      HopKey key, RandomGenerator secrets, Function<NodeContext, N> newNode) {
    return add(new FaultyEndpoint<>(this, this::newHostFor, key, secrets, newNode));
  }

  @Override
  <N extends Node> FaultyEndpoint<N> startOn(
      Host host, HopKey key, Function<NodeContext, N> newNode) {
    return add(new FaultyEndpoint<>(this, node -> host, key, newSecrets(), newNode));
  }

  /** Takes a node away without warning. */
  void kill(VirtualEndpoint<?> endpoint) {
    endpoints().remove(endpoint);
    hostOfKilled.put(endpoint.address(), endpoint.host());
  }

  boolean runs(VirtualEndpoint<?> endpoint) {
    return endpoints().contains(endpoint);
  }

  @Override
  @Nullable Host hostAt(InetSocketAddress address) {
    Host running = super.hostAt(address);
    return running != null ? running : hostOfKilled.get(address);
  }
}
