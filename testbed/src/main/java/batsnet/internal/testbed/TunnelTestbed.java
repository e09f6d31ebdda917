package batsnet.internal.testbed;

import batsnet.internal.emulation.Topology;
import batsnet.internal.tunnel.port.UdpTunnel;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.StreamName;
import batsnet.tunnel.NamedStream;
import batsnet.tunnel.Tunnel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A tunnel between nodes on loopback sockets, across emulated links. */
public final class TunnelTestbed implements AutoCloseable {
  private final TunnelLoad load;
  private final LoopbackNetwork network;
  private final List<DelayProbe> probes = new ArrayList<>();
  private final List<Tunnel> sinks = new ArrayList<>();
  private final Tunnel source;
  private volatile boolean stopped;

  /** Starts the nodes. */
  public TunnelTestbed(Scenario scenario, TunnelLoad load) {
    this.load = load;
    Topology topology = scenario.topology();
    network = new LoopbackNetwork(scenario);
    Wiring wiring = network.wiring;
    EndpointKey key = network.key;
    for (int index = topology.sinks() - 1; index >= 0; index--) {
      DelayProbe probe = new DelayProbe(load.deadline().toNanos());
      var stream =
          NamedStream.handler(
              StreamName.NONE, (from, datagram) -> probe.take(datagram, System.nanoTime()));
      int site = topology.sinkSite(index);
      Tunnel sink =
          UdpTunnel.sink(wiring.sockets(site), key, topology.nameOf(site), List.of(stream), null);
      wiring.listensAt(site, sink.localAddress().orElseThrow());
      probes.add(probe);
      sinks.add(sink);
    }
    network.startRelays();
    source =
        UdpTunnel.source(
            wiring.sockets(Topology.SOURCE_SITE),
            key,
            scenario.mtu(),
            scenario.tunnel(load, wiring.sourceCopies()),
            List.of(NamedStream.handler(StreamName.NONE, (from, reply) -> {})));
  }

  public LoopbackNetwork network() {
    return network;
  }

  /** Sends the load, until its end or until {@link #stop}. */
  public TunnelRun run() {
    long firstNs = System.nanoTime() + TunnelLoad.MEETING_NS;
    long sent = 0;
    while (sent < load.count() && sleepUntil(firstNs + load.offsetNs(sent))) {
      source.send(DelayProbe.datagram(sent++, System.nanoTime(), load.datagramBytes()));
    }
    stopped = false;
    sleepUntil(System.nanoTime() + load.drainNs());
    return TunnelRun.worstOf(probes, sent);
  }

  /** Ends the run early. Any thread may call this. */
  public void stop() {
    stopped = true;
  }

  @Override
  public void close() {
    source.close();
    sinks.forEach(Tunnel::close);
    network.close();
  }

  /** Tells whether the run goes on. */
  private boolean sleepUntil(long dueNs) {
    for (long leftNs = dueNs - System.nanoTime(); leftNs > 0 && !stopped; ) {
      LockSupport.parkNanos(Math.min(leftNs, 100_000_000));
      leftNs = dueNs - System.nanoTime();
    }
    return !stopped;
  }
}
