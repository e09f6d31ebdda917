package batsnet.internal.testbed;

import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.Topology;
import batsnet.internal.gf.Kernels;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.testbed.medium.EventQueue;
import batsnet.internal.testbed.medium.Medium;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.TakenStream;
import batsnet.internal.tunnel.end.TunnelSink;
import batsnet.internal.tunnel.end.TunnelSource;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.StreamName;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;

/** Runs a real tunnel through the real relays in virtual time. */
public final class TunnelSimulator {
  private final TunnelLoad load;
  private final EndpointKey key;
  private final VirtualNetwork network;
  private final VirtualEndpoint<TunnelSource> source;
  private final List<DelayProbe> probes = new ArrayList<>();
  private long sent;
  private long airBytes;

  public TunnelSimulator(Scenario scenario, TunnelLoad load) {
    this.load = load;
    SplittableRandom random = new SplittableRandom(scenario.seed());
    key = EndpointKey.throwaway(random);
    network = newNetwork(scenario, random);
    if (scenario.addressing() == Addressing.FOUND) {
      network.findRoutes(scenario.mtu());
    }
    Topology topology = scenario.topology();
    for (int index = 0; index < topology.sinks(); index++) {
      DelayProbe probe = new DelayProbe(load.deadline().toNanos());
      LocalPort.Opener ports = replies -> datagram -> probe.take(datagram, network.nowNs());
      probes.add(probe);
      int site = topology.sinkSite(index);
      var streams = List.of(new TakenStream(StreamName.NONE, Ordering.ORDERED, ports));
      startAt(
          site,
          context -> new TunnelSink(topology.nameOf(site), streams, key, Kernels.best(), context));
    }
    for (int site = 1; site <= topology.relays(); site++) {
      int hop = site;
      startAt(site, context -> new RelayNode(scenario.relay(), hop, Kernels.best(), context));
    }
    source =
        startAt(
            Topology.SOURCE_SITE,
            context ->
                new TunnelSource(
                    scenario.tunnel(load, 1), any -> reply -> {}, key, Kernels.best(), context));
    if (scenario.addressing() == Addressing.UNICAST) {
      network.unicastHopByHop();
    }
  }

  /** Runs to the end, once. */
  public TunnelRun run() {
    network.runUntil(() -> false, TunnelLoad.MEETING_NS);
    offerNext();
    network.runUntil(() -> sent == load.count(), Long.MAX_VALUE / 2);
    network.runUntil(() -> false, load.drainNs());
    TunnelRun run = TunnelRun.worstOf(probes, sent);
    return run.withAir((double) airBytes / run.offered() / load.datagramBytes());
  }

  private void offerNext() {
    byte[] datagram = DelayProbe.datagram(sent++, network.nowNs(), load.datagramBytes());
    source.tell(node -> node.offer(datagram, 0));
    if (sent < load.count()) {
      network.after(load.offsetNs(sent) - load.offsetNs(sent - 1), this::offerNext);
    }
  }

  private VirtualNetwork newNetwork(Scenario scenario, SplittableRandom random) {
    LinkEmulator emulator =
        new LinkEmulator(scenario.links(), scenario.topology(), random.nextLong());
    EventQueue events = new EventQueue();
    LinkLayer counting =
        new LinkLayer(scenario.mtu(), FeedbackMode.REPORTS) {
          @Override
          int wireBytes(Datagram datagram) {
            int bytes = super.wireBytes(datagram);
            airBytes += sent > 0 ? bytes : 0;
            return bytes;
          }
        };
    Medium medium = scenario.newMedium(events, emulator::between, 1, random.nextLong());
    return new VirtualNetwork(events, scenario.topology(), medium, counting, random.nextLong());
  }

  private <N extends Node> VirtualEndpoint<N> startAt(int site, Function<NodeContext, N> newNode) {
    return network.startOn(network.newHost(site), key.hopKey(), newNode);
  }
}
