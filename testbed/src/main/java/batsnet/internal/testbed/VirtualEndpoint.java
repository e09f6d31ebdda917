package batsnet.internal.testbed;

import batsnet.internal.transport.Endpoint;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Workers;
import batsnet.internal.wire.HopKey;
import batsnet.internal.wire.Packet;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/**
 * Drives one station in a {@link VirtualNetwork}, as the UDP endpoint does on the wire. Its line
 * carries one packet at a time, and its workers take no time unless they are told to.
 */
final class VirtualEndpoint<N extends Node> implements Workers {
  private final VirtualNetwork network;
  private final Endpoint<N> endpoint;
  private final long[] jobNs = new long[Lane.values().length];
  private final long[] laneFreeNs = new long[Lane.values().length];
  private InetSocketAddress address;
  private long alarmNs;
  private long lineFreeNs;
  private long thawNs;

  VirtualEndpoint(
      VirtualNetwork network,
      InetSocketAddress address,
      HopKey key,
      RandomGenerator secrets,
      Function<NodeContext, N> newNode) {
    this.network = network;
    this.address = address;
    this.alarmNs = network.nowNs();
    NodeContext context = new NodeContext(secrets, this, network.nowNs());
    this.endpoint = new Endpoint<>(context, key, newNode.apply(context));
  }

  N node() {
    return endpoint.node();
  }

  NodeContext context() {
    return endpoint.context();
  }

  InetSocketAddress address() {
    return address;
  }

  void moveTo(InetSocketAddress address) {
    this.address = address;
  }

  /** Makes each job of a lane take this long. */
  void slowDown(Lane lane, long durationNs) {
    jobNs[lane.ordinal()] = durationNs;
  }

  /** Stops the process for a while. What arrives meanwhile is lost. */
  void freeze(long durationNs) {
    thawNs = network.nowNs() + durationNs;
  }

  /** When the next turn is due. */
  long alarmNs() {
    return Math.max(alarmNs, thawNs);
  }

  /** Does something to the node from outside. */
  void tell(Consumer<N> order) {
    wake();
    order.accept(node());
  }

  @Override
  public <T> void submit(Lane lane, Supplier<T> job, Consumer<T> then) {
    int i = lane.ordinal();
    laneFreeNs[i] = Math.max(laneFreeNs[i], network.nowNs()) + jobNs[i];
    network.after(laneFreeNs[i] - network.nowNs(), () -> tell(node -> then.accept(job.get())));
  }

  void receive(Datagram datagram, int wireBytes) {
    if (network.nowNs() >= thawNs) {
      wake();
      Packet inbox = endpoint.inbox();
      inbox.setLength(datagram.bytes.length);
      System.arraycopy(datagram.bytes, 0, inbox.bytes(), 0, datagram.bytes.length);
      endpoint.receive(datagram.from, wireBytes);
    }
  }

  void turn() {
    long nowNs = network.nowNs();
    endpoint.setTime(nowNs);
    long sleepNs = endpoint.advance();
    Outbound out = nowNs >= lineFreeNs ? endpoint.poll() : null;
    if (out != null) {
      Packet packet = out.packet();
      byte[] bytes = Arrays.copyOf(packet.bytes(), packet.length());
      Datagram datagram = new Datagram(packet.type(), bytes, address, out.replyAddress());
      lineFreeNs = nowNs + network.transmit(datagram, node().bitsPerSecond());
    }
    boolean mayHaveMore = out != null || nowNs < lineFreeNs;
    alarmNs = Math.min(nowNs + sleepNs, mayHaveMore ? lineFreeNs : Long.MAX_VALUE);
  }

  private void wake() {
    endpoint.setTime(network.nowNs());
    alarmNs = network.nowNs();
  }
}
