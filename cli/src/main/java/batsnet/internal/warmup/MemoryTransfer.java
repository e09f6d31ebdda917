package batsnet.internal.warmup;

import batsnet.internal.code.Codec;
import batsnet.internal.congestion.Pacer;
import batsnet.internal.gf.Kernels;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.sink.Store;
import batsnet.internal.sink.StreamStore;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.input.GeneratedInput;
import batsnet.internal.transport.Endpoint;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Hop;
import batsnet.relay.RelaySettings;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * One transfer from a source through a relay to a sink, on the calling thread. Time advances in
 * slots, in each of which every node may send one packet.
 */
final class MemoryTransfer {
  /** With this many packets, the code that runs only once a batch gets compiled too. */
  private static final int PACKETS = 4000;

  /** Short payloads run the same Java code as full ones, in less time. */
  private static final int PAYLOAD_BYTES = 64;

  private static final int BATCH_SIZE = 16;
  private static final int MTU = 1280;
  private static final long BITS_PER_SECOND = 100_000_000;
  private static final long SLOT_NS = Pacer.durationNs(MTU, BITS_PER_SECOND);
  private static final int SLOTS_PER_CHECK = 32;
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  // The links lose packets, so that the code for recoding, overhearing and repair runs as well.
  private static final double NEIGHBOUR_LOSS = 0.1;
  private static final double END_TO_END_LOSS = 0.9;

  private final SplittableRandom random = new SplittableRandom(0);
  private final EndpointKey key = EndpointKey.throwaway(random);

  /** Source, relay and sink, in that order. */
  private final List<MemoryEndpoint> path = new ArrayList<>();

  private final CompletableFuture<SourceNode.Outcome> outcome;
  private long nowNs;

  MemoryTransfer() {
    Codec codec = new Codec(Kernels.best());
    var input = new GeneratedInput((long) PACKETS * PAYLOAD_BYTES, 0);
    var sending = new SourceSettings(BATCH_SIZE, MTU, PAYLOAD_BYTES, BITS_PER_SECOND, TIMEOUT, 1);
    var relaying = RelaySettings.atRate(BITS_PER_SECOND);
    var receiving = new SinkSettings(true, TIMEOUT);
    Store nowhere = manifest -> new StreamStore(OutputStream.nullOutputStream());
    outcome = add(context -> new SourceNode(input, sending, key, codec, context)).done();
    add(context -> new RelayNode(relaying, Hop.FIRST_RELAY, Kernels.best(), context));
    add(context -> new SinkNode(nowhere, receiving, new SinkObserver() {}, key, codec, context));
  }

  /** Tells whether the content was delivered before the transfer was called off. */
  boolean runUnless(BooleanSupplier calledOff) {
    while (!outcome.isDone()) {
      if (calledOff.getAsBoolean()) {
        return false;
      }
      for (int slot = 0; slot < SLOTS_PER_CHECK; slot++) {
        runSlot();
      }
    }
    return outcome.join() instanceof SourceNode.Delivered;
  }

  private <N extends Node> N add(Function<NodeContext, N> newNode) {
    JobQueue jobs = new JobQueue();
    NodeContext context = new NodeContext(random.split(), jobs, MemoryEndpoint.HOST, nowNs);
    N node = newNode.apply(context);
    var endpoint = new Endpoint<>(context, key.hopKey(), node);
    path.add(new MemoryEndpoint(endpoint, jobs, path.size() + 1, MTU));
    return node;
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
