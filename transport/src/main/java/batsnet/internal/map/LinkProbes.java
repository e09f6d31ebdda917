package batsnet.internal.map;

import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.MapMessage;
import batsnet.internal.wire.MapMessage.Hello;
import batsnet.internal.wire.MapMessage.Ping;
import batsnet.internal.wire.NodeState;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Measures the links from a node while {@code batsnet map} asks for that, whether the node finds
 * routes or is addressed by hand. Full-sized broadcasts show the loss, which a radio's retries
 * would hide from unicasts. A train of unicasts shows the rate, by how much it delays a ping.
 */
final class LinkProbes {
  private static final long LEASE_NS = 3_000_000_000L;
  private static final long ESTABLISHED_NS = 2_000_000_000;

  /** It makes a packet about as long as a flow's, and no longer than IPv6 carries everywhere. */
  private static final int PADDING_BYTES = 1050;

  private static final int PING_WIRE_BYTES = 75;

  /**
   * The nodes that hear each other share 40 probes a second, of which none sends more than half.
   */
  private static final long SHARED_INTERVAL_NS = 25_000_000;

  /** A node that carries a flow probes so many times less often, and sends no trains. */
  private static final int BUSY_SLOWDOWN = 3;

  // A train doubles while it takes less than a time that can be measured well.
  private static final int SHORTEST_TRAIN = 4;
  private static final int LONGEST_TRAIN = 64;
  private static final long LONG_ENOUGH_NS = 15_000_000;

  /** After a ping the node rests for so many times what that took, for each node in range. */
  private static final int REST = 2;

  private static final long PATIENCE_NS = 250_000_000;
  private static final int KEPT_TRAINS = 5;

  /** A null address stands for those that the node was told to send to. */
  interface Sender {
    void post(MapMessage message, @Nullable InetSocketAddress address, int copies);
  }

  /** What pings have shown of the link to one neighbour. */
  private static final class Timing {
    final Deque<Double> rates = new ArrayDeque<>();
    long bareNs = Long.MAX_VALUE;
    int pongs;
    int trainPackets = SHORTEST_TRAIN;
    long askedNs;
    long timedNs;
  }

  /** The ping that is under way, behind so many packets. */
  private record Pending(int number, Timing timing, int packets) {}

  private final NodeContext context;
  private final Contacts contacts;
  private final Sender sender;
  private final Map<Integer, Timing> timings = new HashMap<>();
  private @Nullable Pending pending;
  private int pings;
  private long startNs;
  private long endNs;
  private long probeNs;
  private long pingNs;

  LinkProbes(NodeContext context, Contacts contacts, Sender sender) {
    this.context = context;
    this.contacts = contacts;
    this.sender = sender;
  }

  void prolong() {
    startNs = context.nowNs() < endNs ? startNs : context.nowNs();
    endNs = context.nowNs() + LEASE_NS;
  }

  boolean isEstablished() {
    return context.nowNs() < endNs && context.nowNs() - startNs > ESTABLISHED_NS;
  }

  /** Sends what is due, and returns when to call again. */
  long advance(BooleanSupplier busy) {
    long nowNs = context.nowNs();
    if (nowNs >= endNs) {
      return Long.MAX_VALUE;
    }
    if (nowNs >= probeNs) {
      probe();
      long meanNs =
          SHARED_INTERVAL_NS
              * Math.max(2, contacts.senders() + 1)
              * (busy.getAsBoolean() ? BUSY_SLOWDOWN : 1);
      probeNs = nowNs + context.random().nextLong(meanNs / 2, meanNs * 3 / 2);
    }
    if (nowNs >= pingNs) {
      pingNs = nowNs + PATIENCE_NS;
      if (!busy.getAsBoolean()) {
        pingNextNeighbour(nowNs);
      }
    }
    return Math.min(probeNs, pingNs);
  }

  void takePong(int number) {
    if (pending == null || pending.number != number) {
      return;
    }
    Timing timing = pending.timing;
    long tookNs = context.nowNs() - timing.askedNs;
    timing.pongs++;
    if (pending.packets == 0) {
      timing.bareNs = Math.min(timing.bareNs, tookNs);
    } else if (tookNs - timing.bareNs < LONG_ENOUGH_NS && pending.packets < LONGEST_TRAIN) {
      timing.trainPackets *= 2;
    } else if (tookNs > timing.bareNs) {
      if (timing.rates.size() == KEPT_TRAINS) {
        timing.rates.remove();
      }
      timing.rates.add(
          8e9 * pending.packets * (PADDING_BYTES + PING_WIRE_BYTES) / (tookNs - timing.bareNs));
      timing.timedNs = context.nowNs();
    }
    pending = null;
    pingNs =
        context.nowNs() + REST * (contacts.senders() + 1) * Math.max(tookNs, LONG_ENOUGH_NS / 8);
  }

  /**
   * The rate of each link that has been timed. Whatever else is sent only delays a train, so the
   * fastest counts.
   */
  Stream<NodeState.Reading> readings() {
    timings
        .values()
        .removeIf(
            each -> context.nowNs() - Math.max(each.timedNs, each.askedNs) > Contacts.FORGOTTEN_NS);
    return timings.entrySet().stream()
        .filter(each -> !each.getValue().rates.isEmpty())
        .map(
            each ->
                new NodeState.Reading(
                    each.getKey(),
                    false,
                    0,
                    0,
                    0,
                    Float.NaN,
                    Collections.max(each.getValue().rates).floatValue(),
                    (int) ((context.nowNs() - each.getValue().timedNs) / 1_000_000)));
  }

  private void probe() {
    var probe = new Hello(contacts.listed(), PADDING_BYTES);
    context.host().radios().forEach(radio -> sender.post(probe, radio.broadcast(), 1));
    if (!context.host().findsRoutes()) {
      sender.post(probe, null, 1);
    }
  }

  /** A bare ping comes first, and again now and then, since the first may have met a cold node. */
  private void pingNextNeighbour(long nowNs) {
    contacts.receivers().stream()
        .min(
            Comparator.comparingLong(
                node -> timings.containsKey(node) ? timings.get(node).askedNs : -1))
        .ifPresent(
            node ->
                contacts
                    .addressOf(node)
                    .ifPresent(
                        address -> {
                          Timing timing = timings.computeIfAbsent(node, any -> new Timing());
                          timing.askedNs = nowNs;
                          pending =
                              new Pending(
                                  ++pings | Integer.MIN_VALUE,
                                  timing,
                                  timing.pongs % 3 == 0 ? 0 : timing.trainPackets);
                          sender.post(new Ping(0, PADDING_BYTES), address, pending.packets);
                          sender.post(new Ping(pending.number, 0), address, MapMessage.MAX_COPIES);
                        }));
  }
}
