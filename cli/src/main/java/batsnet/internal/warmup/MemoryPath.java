package batsnet.internal.warmup;

import batsnet.internal.congestion.Pacer;
import batsnet.internal.gf.Kernels;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.transport.Endpoint;
import batsnet.internal.transport.LocalHost;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Hop;
import batsnet.relay.RelaySettings;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * A source, a relay and a sink that run on the calling thread. Time advances in slots, in each of
 * which every node may send one packet.
 */
final class MemoryPath {
  static final int MTU = 1280;
  static final long BITS_PER_SECOND = 100_000_000;

  private static final long SLOT_NS = Pacer.durationNs(MTU, BITS_PER_SECOND);
  private static final int SLOTS_PER_STEP = 32;

  // The links lose packets, so that the code for recoding, overhearing and repair runs as well.
  private static final double NEIGHBOUR_LOSS = 0.1;
  private static final double END_TO_END_LOSS = 0.9;

  private final SplittableRandom random = new SplittableRandom(0);
  final EndpointKey key = EndpointKey.throwaway(random);

  private final List<MemoryEndpoint> path = new ArrayList<>();
  private final LocalHost host;
  private long nowNs;

  MemoryPath(LocalHost host) {
    this.host = host;
  }

  /** Adds the next node on the way from the source to the sink. */
  <N extends Node> N add(Function<NodeContext, N> newNode) {
    JobQueue jobs = new JobQueue();
    NodeContext context = new NodeContext(random.split(), jobs, host, nowNs);
    N node = newNode.apply(context);
    var endpoint = new Endpoint<>(context, key.hopKey(), node);
    path.add(new MemoryEndpoint(endpoint, jobs, path.size() + 1, MTU));
    return node;
  }

  void addRelay() {
    var settings = RelaySettings.atRate(BITS_PER_SECOND);
    add(context -> new RelayNode(settings, Hop.FIRST_RELAY, Kernels.best(), context));
  }

  /** Runs a few milliseconds. */
  void step() {
    for (int slot = 0; slot < SLOTS_PER_STEP; slot++) {
      runSlot();
    }
  }

  private void runSlot() {
    nowNs += SLOT_NS;
    for (MemoryEndpoint endpoint : path) {
      endpoint.advanceTo(nowNs);
    }
    for (int from = 0; from < path.size(); from++) {
      Outbound out = path.get(from).poll();
      for (int to = 0; out != null && to < path.size(); to++) {
        double loss = Math.abs(to - from) == 1 ? NEIGHBOUR_LOSS : END_TO_END_LOSS;
        if (to != from && random.nextDouble() >= loss) {
          path.get(to).hear(out, path.get(from));
        }
      }
    }
  }
}
