package batsnet.internal.testbed;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.Topology;
import batsnet.internal.relay.MonitoredRelay;
import batsnet.internal.relay.UdpRelay;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.UdpTunnel;
import batsnet.internal.wire.EndpointKey;
import batsnet.tunnel.Tunnel;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A tunnel between nodes on loopback sockets, across emulated links. */
public final class TunnelTestbed implements AutoCloseable {
  private final TunnelLoad load;
  private final LinkEmulator emulator;
  private final Wiring wiring;
  private final List<DelayProbe> probes = new ArrayList<>();
  private final List<Tunnel> sinks = new ArrayList<>();
  private final List<UdpRelay> relays = new ArrayList<>();
  private final Tunnel source;
  private final long startNs = System.nanoTime();
  private volatile boolean stopped;

  /** Starts the nodes. */
  public TunnelTestbed(Scenario scenario, TunnelLoad load) {
    this.load = load;
    Topology topology = scenario.topology();
    emulator = new LinkEmulator(scenario.links(), topology, scenario.seed());
    wiring = Wiring.of(scenario, emulator);
    EndpointKey key = EndpointKey.throwaway(new SecureRandom());
    for (int index = topology.sinks() - 1; index >= 0; index--) {
      DelayProbe probe = new DelayProbe(load.firstCounted(), load.deadline().toNanos());
      LocalPort port = datagram -> probe.take(datagram, System.nanoTime());
      int site = topology.sinkSite(index);
      Tunnel sink = UdpTunnel.sink(wiring.sockets(site), key, Ordering.ORDERED, () -> port);
      wiring.listensAt(site, sink.localAddress().orElseThrow());
      probes.add(probe);
      sinks.add(sink);
    }
    for (int hop = topology.relays(); hop >= 1; hop--) {
      UdpRelay relay = new UdpRelay(wiring.sockets(hop), key.hopKey(), hop, scenario.relay());
      wiring.listensAt(hop, relay.localAddress());
      relays.add(0, relay);
    }
    source =
        UdpTunnel.source(
            wiring.sockets(Topology.SOURCE_SITE),
            key,
            scenario.mtu(),
            scenario.tunnel(load, wiring.sourceCopies()),
            () -> reply -> {});
  }

  /** The first relay. */
  public MonitoredRelay relay() {
    return relays.get(0);
  }

  /** Fixes a link's loss rate from now on. */
  public void setLoss(Link link, double loss) {
    emulator.setLoss(link, loss);
  }

  /** The true losses of this moment. */
  public PerLink loss() {
    return emulator.loss(System.nanoTime() - startNs);
  }

  /** Sends the load, until its end or until {@link #stop}. */
  public TunnelRun run() {
    long firstNs = System.nanoTime();
    long sent = 0;
    while (sent < load.count() && sleepUntil(firstNs + load.offsetNs(sent))) {
      source.send(DelayProbe.datagram(sent++, System.nanoTime(), load.datagramBytes()));
    }
    stopped = false;
    sleepUntil(System.nanoTime() + load.deadline().toNanos());
    return TunnelRun.worstOf(probes, sent);
  }

  /** Ends the run early. Any thread may call this. */
  public void stop() {
    stopped = true;
  }

  @Override
  public void close() {
    source.close();
    relays.forEach(UdpRelay::close);
    sinks.forEach(Tunnel::close);
    wiring.close();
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
