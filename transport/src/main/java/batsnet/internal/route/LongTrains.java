package batsnet.internal.route;

import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Peers;
import batsnet.internal.transport.Router;
import batsnet.internal.wire.MapMessage;
import batsnet.internal.wire.RoutingMessage;
import batsnet.internal.wire.RoutingMessage.Padding;
import batsnet.internal.wire.RoutingMessage.TrainEnd;
import batsnet.internal.wire.RoutingPacket;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sends the trains that each link's {@link RateGauge} asks for, one at a time, in the turns that a
 * map gives. The links share the time. Short trains rank links well enough to choose a route, but
 * only longer ones give a rate that a map can show.
 */
final class LongTrains {
  /** A radio would send nothing else for long while it retried a train on a worse link. */
  private static final double LEAST_DELIVERY = 0.4;

  /** One train on a weak link can take a whole turn, so a link waits for its loss times this. */
  private static final long HANDICAP_NS = 500_000_000;

  /**
   * The start of a turn and the end of a train would be of no use later, so they are sent so many
   * times at once.
   */
  private static final int COPIES = 4;

  /** The rest after a train lets the other copies of its end be answered. */
  private static final long REST_NS = 3_000_000;

  private record Train(Adjacency link, int packets, long startNs) {}

  private final Courier courier;
  private final NodeContext context;
  private @Nullable Train train;

  /** That of the train's end. It counts down, since the courier's own count up. */
  private int serial;

  private long turnEndNs;
  private long dueNs;

  LongTrains(Courier courier, NodeContext context) {
    this.courier = courier;
    this.context = context;
  }

  /**
   * Starts a train if one is due, and returns when to call again.
   *
   * @param links those to measure, which are asked for only then
   */
  long advance(Supplier<List<Adjacency>> links) {
    long nowNs = context.nowNs();
    if (nowNs >= dueNs) {
      if (train != null) {
        train.link.rate.lose(train.packets, nowNs - train.startNs, nowNs);
        train = null;
      }
      dueNs = Long.MAX_VALUE;
      if (nowNs < turnEndNs) {
        links.get().stream()
            .filter(each -> delivery(each) >= LEAST_DELIVERY)
            .min(
                Comparator.comparingDouble(
                    each -> each.rate.spentNs() + (1 - delivery(each)) * HANDICAP_NS))
            .ifPresent(link -> send(link, nowNs));
      }
    }
    return dueNs;
  }

  void takeTurn(List<Adjacency> links) {
    for (InetSocketAddress all :
        links.stream().map(each -> each.radio(context.host()).broadcast()).distinct().toList()) {
      for (int i = 0; i < COPIES; i++) {
        courier.sendOnce(RoutingPacket.ANYONE, 0, new RoutingMessage.Turn(), all);
      }
    }
    turnEndNs = context.nowNs() + MapMessage.Measuring.TURN_NS;
    dueNs = train == null ? context.nowNs() + REST_NS : dueNs;
  }

  /** Takes any acknowledgement. */
  void takeAck(Adjacency from, int answered) {
    if (train != null && train.link == from && answered == serial) {
      long tookNs = context.nowNs() - train.startNs;
      from.rate.time(train.packets, tookNs, context.nowNs());
      dueNs = context.nowNs() + REST_NS;
      train = null;
    }
  }

  Router.LinkRate rateOf(Adjacency link) {
    int wireBytes =
        LinkProbes.paddingBytes(link.radio(context.host()))
            + RoutingPacket.OVERHEAD_BYTES
            + Peers.headerBytes(link.address());
    return new Router.LinkRate(
        link.node,
        link.address(),
        link.rate.packetsPerSecond() * wireBytes * Byte.SIZE,
        context.nowNs() - link.rate.measuredNs());
  }

  private double delivery(Adjacency link) {
    return link.gauge.figures(context.nowNs()).delivery();
  }

  private void send(Adjacency link, long nowNs) {
    train = new Train(link, link.rate.nextTrain(nowNs), nowNs);
    serial -= 1 << Courier.TRY_BITS;
    var padding = new Padding(LinkProbes.paddingBytes(link.radio(context.host())));
    for (int i = 0; i < train.packets + COPIES; i++) {
      courier.sendOnce(
          link.node, serial, i < train.packets ? padding : new TrainEnd(), link.address());
    }
    dueNs = nowNs + link.rate.patienceNs(train.packets);
  }
}
