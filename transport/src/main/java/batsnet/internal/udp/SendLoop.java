package batsnet.internal.udp;

import batsnet.internal.transport.Drops;
import batsnet.internal.transport.Endpoint;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Peers;
import io.netty.channel.Channel;
import io.netty.channel.socket.DatagramChannel;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Moves a node's packets to the sockets, as fast as the endpoint and the sockets allow. */
final class SendLoop {
  /** Sending gives way to reading after this many packets. */
  private static final int ROUND_PACKETS = 96;

  /**
   * A shaper lets a run of packets through as one, which hides its queue. Below this rate, that
   * matters more than the processor time that runs save.
   */
  private static final long LEAST_RATE_FOR_RUNS = 40_000_000;

  private static final long BLOCKED_RETRY_NS = 1_000_000;
  private static final int MAX_ROUTED = 64;

  private final Endpoint<?> endpoint;
  private final ReplyPaths replyPaths;

  /**
   * Those of the configured destinations, or else those of the addresses that routes have named.
   */
  private final List<SendQueue> queues = new ArrayList<>();

  /** In order of use, so that the first is the one to forget. */
  private final Map<InetSocketAddress, SendQueue> routed = new LinkedHashMap<>(16, 0.75f, true);

  private long bitsPerSecond;
  private final StallDetector stalls =
      new StallDetector(LoggerFactory.getLogger(SendLoop.class)::warn);

  SendLoop(Endpoint<?> endpoint, ReplyPaths replyPaths) {
    this.endpoint = endpoint;
    this.replyPaths = replyPaths;
  }

  void sendTo(Destination destination) {
    queues.add(new SendQueue(destination, endpoint.context().drops()));
  }

  /**
   * Sends one round, and returns how soon the next is due; never, if the endpoint has no more to
   * give for now, and keeps that time itself.
   */
  long run() {
    long nowNs = endpoint.context().nowNs();
    boolean blocked = !begin(nowNs);
    stalls.observe(blocked, nowNs);
    long nextNs = 0;
    for (int sent = 0; sent < ROUND_PACKETS && nextNs == 0; sent++) {
      Outbound out = poll(blocked);
      if (out != null) {
        endpoint.sent(send(out));
      } else {
        nextNs = Long.MAX_VALUE;
      }
    }
    if (blocked) {
      return Math.min(nextNs, BLOCKED_RETRY_NS);
    }
    queues.forEach(SendQueue::flush);
    return nextNs;
  }

  /** While the way toward the sink is blocked, replies still leave by the other sockets. */
  private @Nullable Outbound poll(boolean blocked) {
    return blocked ? endpoint.pollReply() : endpoint.poll();
  }

  /** Whether some destination can take more, and none has to be waited for. */
  private boolean begin(long nowNs) {
    boolean inRuns = bitsPerSecond >= LEAST_RATE_FOR_RUNS;
    boolean anyReady = queues.isEmpty();
    boolean mustWait = false;
    for (int i = 0; i < queues.size(); i++) {
      boolean ready = queues.get(i).begin(inRuns, nowNs);
      anyReady |= ready;
      mustWait |= !ready && queues.get(i).isWorthWaitingFor(nowNs);
    }
    return anyReady && !mustWait;
  }

  private int send(Outbound out) {
    InetSocketAddress peer = out.address();
    if (peer == null) {
      int wireBytes = 0;
      bitsPerSecond = out.bitsPerSecond();
      boolean byHand = !endpoint.context().host().findsRoutes();
      int copies = byHand ? queues.size() : out.destinations().size();
      for (int i = 0; i < copies; i++) {
        wireBytes +=
            (byHand ? queues.get(i) : queueTo(out.destinations().get(i))).add(out.packet());
      }
      // A node whose copies all fail is still paced, or it would spin.
      return Math.max(wireBytes, out.packet().length());
    }
    Drops drops = endpoint.context().drops();
    Channel socket = replyPaths.to(peer);
    if (socket == null || isFull(socket)) {
      SendQueue.drop(drops, 1, peer, SendQueue.FULL);
    } else {
      SendQueue.send(socket, out.packet(), peer, drops);
    }
    return out.packet().length() + Peers.headerBytes(peer);
  }

  private SendQueue queueTo(InetSocketAddress address) {
    SendQueue queue = routed.get(address);
    if (queue == null) {
      if (routed.size() == MAX_ROUTED) {
        SendQueue eldest = Objects.requireNonNull(routed.remove(routed.keySet().iterator().next()));
        eldest.flush();
        queues.remove(eldest);
      }
      queue = new SendQueue(address, () -> egressTo(address), endpoint.context().drops());
      queue.begin(false, endpoint.context().nowNs());
      routed.put(address, queue);
      queues.add(queue);
    }
    return queue;
  }

  /**
   * A route may come to cross a narrower link than its first, and the kernel then sends fragments.
   */
  private Destination.@Nullable Egress egressTo(InetSocketAddress address) {
    return replyPaths.to(address) instanceof DatagramChannel socket
        ? new Destination.Egress(socket, address, Integer.MAX_VALUE, "")
        : null;
  }

  /**
   * A destination's socket is backlogged whenever its link is slow, so the few replies that go by
   * it wait their turn, as far as Netty's 64 KB allow.
   */
  private boolean isFull(Channel socket) {
    return SendQueue.isBacklogged(socket)
        && !(socket.isWritable() && queues.stream().anyMatch(queue -> queue.uses(socket)));
  }
}
