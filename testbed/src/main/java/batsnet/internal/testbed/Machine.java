package batsnet.internal.testbed;

import batsnet.internal.transport.Host;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Station;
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
 * Drives one station in a {@link World}, as the UDP endpoint does on the wire. Its line carries one
 * packet at a time, and its workers take no time unless they are told to.
 */
final class Machine<N extends Node> implements Workers {
  private final World world;
  private final Station<N> station;
  private final long[] jobNs = new long[Lane.values().length];
  private final long[] laneFreeNs = new long[Lane.values().length];
  private InetSocketAddress address;
  private long alarmNs;
  private long lineFreeNs;
  private long thawNs;

  Machine(
      World world,
      InetSocketAddress address,
      HopKey key,
      RandomGenerator secrets,
      Function<Host, N> newNode) {
    this.world = world;
    this.address = address;
    this.alarmNs = world.nowNs();
    Host host = new Host(secrets, this, world.nowNs());
    this.station = new Station<>(host, key, newNode.apply(host));
  }

  N node() {
    return station.node();
  }

  Host host() {
    return station.host();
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
    thawNs = world.nowNs() + durationNs;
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
    laneFreeNs[i] = Math.max(laneFreeNs[i], world.nowNs()) + jobNs[i];
    world.after(laneFreeNs[i] - world.nowNs(), () -> tell(node -> then.accept(job.get())));
  }

  void receive(Datagram datagram, int wireBytes) {
    if (world.nowNs() >= thawNs) {
      wake();
      Packet inbox = station.inbox();
      inbox.setLength(datagram.bytes.length);
      System.arraycopy(datagram.bytes, 0, inbox.bytes(), 0, datagram.bytes.length);
      station.receive(datagram.from, wireBytes);
    }
  }

  void turn() {
    long nowNs = world.nowNs();
    station.setTime(nowNs);
    long sleepNs = station.advance();
    Outbound out = nowNs >= lineFreeNs ? station.poll() : null;
    if (out != null) {
      Packet packet = out.packet();
      byte[] bytes = Arrays.copyOf(packet.bytes(), packet.length());
      Datagram datagram = new Datagram(packet.type(), bytes, address, out.replyAddress());
      lineFreeNs = nowNs + world.transmit(datagram, node().bitsPerSecond());
    }
    boolean mayHaveMore = out != null || nowNs < lineFreeNs;
    alarmNs = Math.min(nowNs + sleepNs, mayHaveMore ? lineFreeNs : Long.MAX_VALUE);
  }

  private void wake() {
    station.setTime(world.nowNs());
    alarmNs = world.nowNs();
  }
}
