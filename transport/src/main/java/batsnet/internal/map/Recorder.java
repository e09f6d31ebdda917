package batsnet.internal.map;

import batsnet.internal.wire.MapMessage.TraceReply;
import batsnet.internal.wire.MapMessage.TraceRequest;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the fate of each packet on a relay's three links. The relay knows those from the node
 * before it, and asks its next hop for the others. It follows one previous and one next hop for as
 * long as both are heard.
 */
public final class Recorder {
  /** Takes the fates of packets in their order, on the node's thread. A set bit is one received. */
  public interface Tape {
    /** The packets of the node before the relay, at the relay and at its next hop. */
    void addFromPrevious(BitSet atRelay, BitSet atNextHop, int packets);

    /** The relay's own packets, at its next hop. */
    void addFromRelay(BitSet atNextHop, int packets);
  }

  private static final long TICK_NS = 100_000_000;

  /** A packet that has not arrived so many ticks after a later one did is lost. */
  private static final int SETTLING_TICKS = 3;

  /** Another link is followed once one has been quiet for this long. */
  private static final long QUIET_NS = 3_000_000_000L;

  /** The packets of one sender, and how far they have been recorded. */
  private static final class Track {
    final StreamMeter meter;
    final Deque<Integer> newestAtTicks = new ArrayDeque<>();
    int next;

    Track(StreamMeter meter) {
      this.meter = meter;
      this.next = meter.newest();
    }

    void tick() {
      newestAtTicks.add(meter.newest());
      if (newestAtTicks.size() > SETTLING_TICKS) {
        newestAtTicks.remove();
      }
      // What the meters may have forgotten is left out, since it would pass for lost.
      next = meter.newest() - next > StreamMeter.KEPT_FATES / 2 ? meter.newest() : next;
    }

    Optional<TraceRequest> request() {
      int packets = Math.min(TraceRequest.MAX_PACKETS, newestAtTicks.element() - next);
      return packets > 0
          ? Optional.of(new TraceRequest(meter.sender, next, packets))
          : Optional.empty();
    }

    boolean advancesBy(TraceRequest request) {
      boolean follows = request.sender() == meter.sender && request.firstSequence() == next;
      next += follows ? request.packets() : 0;
      return follows;
    }
  }

  private final StreamMeters meters;
  private final Tape tape;
  private final BiConsumer<TraceRequest, InetSocketAddress> send;
  private final Predicate<StreamMeter> canBeAsked;
  private @Nullable Track previous;
  private @Nullable Track own;
  private long tickNs;

  Recorder(
      StreamMeters meters,
      Tape tape,
      Predicate<StreamMeter> canBeAsked,
      BiConsumer<TraceRequest, InetSocketAddress> send) {
    this.meters = meters;
    this.tape = tape;
    this.canBeAsked = canBeAsked;
    this.send = send;
  }

  /** Asks for what is due, and returns when to call again. */
  long advance(long nowNs) {
    if (nowNs >= tickNs) {
      tickNs = nowNs + TICK_NS;
      if (previous == null
          || own == null
          || isQuiet(previous.meter, nowNs)
          || isQuiet(own.meter, nowNs)) {
        choose(nowNs);
      }
      // Only a next hop that has given its number is known to understand.
      if (previous != null && own != null && canBeAsked.test(own.meter)) {
        InetSocketAddress nextHop = own.meter.address;
        for (Track track : List.of(previous, own)) {
          track.tick();
          track.request().ifPresent(request -> send.accept(request, nextHop));
        }
      }
    }
    return tickNs;
  }

  void take(TraceReply reply) {
    TraceRequest request = reply.request();
    if (previous != null && previous.advancesBy(request)) {
      tape.addFromPrevious(meters.received(request), reply.received(), request.packets());
    } else if (own != null && own.advancesBy(request)) {
      tape.addFromRelay(reply.received(), request.packets());
    }
  }

  /**
   * Takes the nearest hops of a flow that is under way. With none, an outage goes on the same
   * tracks.
   */
  private void choose(long nowNs) {
    List<StreamMeter> heard =
        meters.recent(nowNs).stream().filter(meter -> !isQuiet(meter, nowNs)).toList();
    Optional<StreamMeter> out =
        heard.stream()
            .filter(meter -> !meter.incoming)
            .min(Comparator.comparingInt(meter -> meter.hop));
    Optional<StreamMeter> in =
        out.flatMap(
            next ->
                heard.stream()
                    .filter(meter -> meter.incoming && meter.flow == next.flow)
                    .max(Comparator.comparingInt(meter -> meter.hop)));
    if (in.isPresent()) {
      previous = previous != null && previous.meter == in.get() ? previous : new Track(in.get());
      own = own != null && own.meter == out.get() ? own : new Track(out.get());
    }
  }

  private static boolean isQuiet(StreamMeter meter, long nowNs) {
    return nowNs - meter.heardNs > QUIET_NS;
  }
}
