package batsnet.internal.testbed;

import batsnet.internal.congestion.Pacer;
import batsnet.internal.testbed.medium.Host;
import batsnet.internal.transport.Endpoint;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Workers;
import batsnet.internal.wire.HopKey;
import batsnet.internal.wire.Packet;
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
 * Drives one node in a {@link VirtualNetwork}, as the UDP endpoint does on the wire: it paces the
 * node to its cap, and hands its packets to the host. Its workers take no time unless told to.
 */
final class VirtualEndpoint<N extends Node> implements Workers {
  private static final long CLOCK_STEP_NS = 1_000_000_000;
  private static final InetAddress WILDCARD = new InetSocketAddress(0).getAddress();

  private final VirtualNetwork network;
  private final Endpoint<N> endpoint;
  private final Host host;
  private final Pacer pacer = new Pacer();
  private final long[] jobNs = new long[JobKind.values().length];
  private final long[] workerFreeNs = new long[JobKind.values().length];
  private InetSocketAddress address;
  private long alarmNs;
  private long thawNs;
  private long resumeNs;
  private long clockAheadNs;
  private double clockDrift;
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
  }

  N node() {
    return endpoint.node();
  }

  NodeContext context() {
    return endpoint.context();
  }

  Host host() {
    return host;
  }

  InetSocketAddress address() {
    return address;
  }

  void moveTo(InetSocketAddress address) {
    this.address = address;
  }

  /** Sends a copy of each packet to each of these, in place of one broadcast. */
  void unicastTo(VirtualEndpoint<?>... destinations) {
    this.destinations = List.of(destinations);
  }

  /**
   * Gives a new node a clock of its own: it has been idle for {@code aheadNs} already, and its
   * clock gains {@code drift} seconds a second.
   */
  void skewClock(long aheadNs, double drift) {
    clockDrift = drift;
    // A node would take one long step for a freeze, and not count it.
    while (clockAheadNs < aheadNs) {
      clockAheadNs = Math.min(aheadNs, clockAheadNs + CLOCK_STEP_NS);
      readClock();
    }
  }

  /** Makes each job of a kind take this long. */
  void slowDown(JobKind kind, long durationNs) {
    jobNs[kind.ordinal()] = durationNs;
  }

  /** Stops the process for a while. What arrives meanwhile is lost. */
  void freeze(long durationNs) {
    thawNs = network.nowNs() + durationNs;
  }

  /** Takes the processor away for a moment. What arrives meanwhile waits in the socket. */
  void preempt(long durationNs) {
    resumeNs = network.nowNs() + durationNs;
  }

  /** From now on, only replies can leave. */
  void fillSendSocket() {
    sendSocketFull = true;
  }

  /** When the next turn is due. */
  long alarmNs() {
    return Math.max(alarmNs, Math.max(thawNs, resumeNs));
  }

  /** Does something to the node from outside. */
  void tell(Consumer<N> order) {
    wake();
    order.accept(node());
  }

  @Override
  public <T> void submit(JobKind kind, Supplier<T> job, Consumer<T> then) {
    int i = kind.ordinal();
    workerFreeNs[i] = Math.max(workerFreeNs[i], network.nowNs()) + jobNs[i];
    network.after(
        workerFreeNs[i] - network.nowNs(),
        () -> {
          if (network.runs(this)) {
            tell(node -> then.accept(job.get()));
          }
        });
  }

  void receive(Datagram datagram, int wireBytes) {
    if (network.nowNs() < resumeNs) {
      network.after(resumeNs - network.nowNs(), () -> receive(datagram, wireBytes));
    } else if (network.nowNs() >= thawNs) {
      wake();
      Packet inbox = endpoint.inbox();
      inbox.setLength(datagram.bytes.length);
      System.arraycopy(datagram.bytes, 0, inbox.bytes(), 0, datagram.bytes.length);
      endpoint.receive(
          datagram.from, datagram.to != null ? address.getAddress() : WILDCARD, wireBytes);
    }
  }

  void turn() {
    readClock();
    long sleepNs = endpoint.advance();
    long waitNs = untilFreeNs();
    if (waitNs == 0) {
      Outbound out = sendSocketFull ? endpoint.pollReply() : endpoint.poll();
      if (out != null) {
        send(out);
      } else {
        pacer.rest();
      }
      sleepNs = out == null ? endpoint.advance() : sleepNs;
      waitNs = out == null ? Long.MAX_VALUE : untilFreeNs();
    }
    alarmNs = network.nowNs() + Math.min(sleepNs, waitNs);
  }

  /** How long until the medium and the pacer both allow a packet. */
  private long untilFreeNs() {
    long busyNs = network.medium().readyNs(host) - network.nowNs();
    if (busyNs > 0) {
      return busyNs;
    }
    return pacer.isFree(context().nowNs()) ? 0 : pacer.sleepNs(context().nowNs());
  }

  private void send(Outbound out) {
    long bitsPerSecond = node().bitsPerSecond();
    host.setCap(bitsPerSecond);
    int wireBytes = 0;
    if (out.replyAddress() != null || destinations.isEmpty()) {
      wireBytes = sendCopy(out.packet(), out.replyAddress());
    } else {
      for (VirtualEndpoint<?> destination : destinations) {
        wireBytes += sendCopy(out.packet(), destination.address());
      }
    }
    endpoint.sent(wireBytes);
    pacer.charge(wireBytes, bitsPerSecond, context().nowNs());
  }

  private int sendCopy(Packet packet, @Nullable InetSocketAddress to) {
    byte[] bytes = Arrays.copyOf(packet.bytes(), packet.length());
    return network.send(host, new Datagram(packet.type(), bytes, address, to));
  }

  private void wake() {
    readClock();
    alarmNs = network.nowNs();
  }

  private void readClock() {
    endpoint.setTime(clockAheadNs + network.nowNs() + (long) (clockDrift * network.nowNs()));
  }
}
