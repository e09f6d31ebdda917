package batsnet.internal.route;

import batsnet.internal.transport.LocalHost;
import batsnet.internal.transport.Radio;
import batsnet.internal.wire.MapMessage.Measuring;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.RoutingMessage.Echo;
import batsnet.internal.wire.RoutingMessage.Padding;
import batsnet.internal.wire.RoutingMessage.Probing;
import batsnet.internal.wire.RoutingMessage.TrainEnd;
import batsnet.internal.wire.RoutingPacket;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Measures a node's links with trains of full packets, one train at a time. A unicast train shows
 * the rate that the radio has found for a link. A broadcast train shows the loss on all links at
 * once, and what a broadcast costs.
 *
 * <p>The broadcast and each link get equal shares of time, by deficit round robin. So a fast link
 * gets the many trains that its radio needs to find its rate, and a slow one cannot hold up the
 * others.
 */
final class Prober {
  static final int TRAIN_PACKETS = 4;
  private static final int PACKET_BYTES = 1400;

  // The time that a link gets when it is new, and when it is measured again.
  static final long NEW_NS = 110_000_000;
  static final long AGAIN_NS = 25_000_000;

  /**
   * A train is charged at least this, which bounds the trains on a very fast link. An echo is
   * awaited at least as long.
   */
  private static final long LEAST_CHARGE_NS = 3_000_000;

  /**
   * A train is charged no more than this or its usual time, so one that gets stuck is not a link's
   * last.
   */
  private static final long MOST_CHARGE_NS = 12_000_000;

  // The age up to which figures are recent, and fresh.
  private static final long RECENT_NS = 30_000_000_000L;
  private static final long FRESH_NS = 1_500_000_000;

  /** One request has the links followed for this long. */
  static final long FOLLOWING_NS = 3_000_000_000L;

  /**
   * While they follow their links, the nodes in range of each other take this share of the time in
   * all.
   */
  static final double FOLLOWING_SHARE = 0.05;

  /** The same, while relays measure links that no source waits for. */
  private static final double UNHURRIED_SHARE = 2 / 3.0;

  // The same for the soundings that a map asks for, beside flows and with none. Each counts as at
  // least so long.
  private static final double BUSY_MAP_SHARE = 0.1;
  private static final double IDLE_MAP_SHARE = 0.3;
  private static final long LEAST_SOUNDING_NS = 2_000_000;

  /**
   * Those who hear a map's soundings count them, so few need echoes, which would collide with the
   * next.
   */
  private static final int SOUNDINGS_PER_ECHO = 8;

  private static final long UNICAST_PATIENCE_NS = 1_000_000_000;

  /**
   * The wait for an echo while the time of a broadcast is unknown. A packet takes 12 ms at 1
   * Mbit/s.
   */
  private static final long BROADCAST_PATIENCE_NS = 20_000_000;

  private static final long NEVER = Long.MAX_VALUE;

  private final Role role;
  private final Courier courier;
  private final Adjacencies adjacencies;
  private final LocalHost host;
  private final RandomGenerator random;

  private final Soundings soundings;

  /** The serial of the last sounding whose train is over. */
  private int countedSerial;

  private long broadcastCreditNs;
  private long followUntilNs;
  private long measuredNs;
  private long restUntilNs;
  private long mapUntilNs;
  private long turnEndNs;
  private Measuring forMap = Measuring.NOTHING;

  /** Whether a source waits for the figures. */
  private boolean awaited;

  /** Whether the node is a source that wants no trains. It still sounds a new link. */
  private boolean suspended;

  // The train that is under way: its neighbour, or null for a broadcast; its start; and when it is
  // taken to be over.
  private @Nullable Adjacency target;
  private long startNs;
  private long endNs = NEVER;

  // The last broadcast train.
  private int packets;
  private boolean asksEcho;

  Prober(
      Role role, Courier courier, Adjacencies adjacencies, LocalHost host, RandomGenerator random) {
    this.role = role;
    this.courier = courier;
    this.adjacencies = adjacencies;
    this.host = host;
    this.random = random;
    this.soundings = new Soundings(courier);
  }

  LinkGauge newGauge() {
    return new LinkGauge(countedSerial);
  }

  /** Starts on the link to a new neighbour. */
  void welcome(Adjacency neighbour) {

    if (isMeasured(neighbour)) {
      neighbour.creditNs = NEW_NS;
      broadcastCreditNs = NEW_NS;
      restUntilNs = 0;
    }
  }

  void ask(Probing probing, long nowNs) {
    long maxAgeNs = probing == Probing.FRESH ? FRESH_NS : RECENT_NS;
    suspended = role == Role.SOURCE && probing == Probing.NONE;
    awaited = role == Role.SOURCE || probing == Probing.RECENT || probing == Probing.FRESH;
    if (probing == Probing.FOLLOW) {
      followUntilNs = nowNs + FOLLOWING_NS;
      wake(nowNs);
    } else if (probing != Probing.NONE && nowNs - measuredNs > maxAgeNs) {
      measuredNs = nowNs;
      broadcastCreditNs = Math.max(broadcastCreditNs, AGAIN_NS);
      for (Adjacency each : links(nowNs)) {
        each.gauge.doubt();
        each.creditNs = Math.max(each.creditNs, AGAIN_NS);
      }
    }
    restUntilNs = awaited && isMeasuring(nowNs) ? nowNs : restUntilNs;
  }

  void askForMap(Measuring what, long nowNs) {
    forMap = what;
    mapUntilNs = nowNs + FOLLOWING_NS;
    wake(nowNs);
  }

  void makeWayForTurn(long nowNs) {
    turnEndNs = nowNs + Measuring.TURN_NS;
  }

  /** What is now measured for a map, which makes way for whatever a source has asked for. */
  Measuring forMap(long nowNs) {
    boolean free = nowNs < mapUntilNs && nowNs >= followUntilNs && !(awaited && isMeasuring(nowNs));
    return free ? forMap : Measuring.NOTHING;
  }

  int soundings() {
    return soundings.serial();
  }

  /** Whether some link has time left, other than for following it. */
  boolean isMeasuring(long nowNs) {
    List<Adjacency> links = links(nowNs);
    return !links.isEmpty()
        && (broadcastCreditNs > 0
            || needSoundings(links)
            || links.stream().anyMatch(each -> creditNs(each) > 0));
  }

  /** Takes the acknowledgement of a {@link TrainEnd}. */
  void endTrain(Adjacency from, long nowNs) {
    endNs = from.equals(target) ? Math.min(endNs, nowNs) : endNs;
  }

  void takeEcho(Adjacency from, int echoed, Echo echo, long nowNs) {
    OptionalLong trainNs = soundings.trainNs(echoed, nowNs);
    if (trainNs.isEmpty()) {
      return;
    }
    from.gauge.takeEcho(echoed, echo.heard());
    wake(nowNs);
    Radio radio = from.radio(host);
    links(nowNs).stream()
        .filter(each -> each.radio(host).equals(radio))
        .forEach(each -> each.gauge.timeBroadcast(trainNs.getAsLong()));
    if (echoed == soundings.serial() && target == null && endNs != NEVER) {
      // The other neighbours' echoes need a moment more.
      endNs = Math.min(endNs, nowNs + (nowNs - startNs) / TRAIN_PACKETS);
    }
  }

  /** Ends and starts trains, and returns when to do so next. */
  long advance(long nowNs) {
    if (nowNs >= endNs) {
      finish(nowNs);
    }
    if (nowNs >= restUntilNs && nowNs < turnEndNs && forMap(nowNs) != Measuring.NOTHING) {
      restUntilNs = nowNs + Measuring.TURN_NS;
    }
    if (endNs == NEVER && nowNs >= restUntilNs) {
      // With nothing to do, it rests until it is given something.
      restUntilNs = NEVER;
      boolean wanted = isMeasuring(nowNs) || nowNs < Math.max(followUntilNs, mapUntilNs);
      if (suspended ? needSoundings(links(nowNs)) : wanted) {
        start(links(nowNs), nowNs);
      }
    }
    return endNs == NEVER ? restUntilNs : endNs;
  }

  /** Ends a rest that has no end of its own. */
  private void wake(long nowNs) {
    restUntilNs = restUntilNs == NEVER ? nowNs : restUntilNs;
  }

  private void start(List<Adjacency> links, long nowNs) {
    Adjacency richest = links.stream().max(Comparator.comparingLong(Prober::creditNs)).orElse(null);
    if (richest == null) {
      return;
    }
    startNs = nowNs;
    boolean sounds = needSoundings(links) || forMap(nowNs) != Measuring.NOTHING;
    target = creditNs(richest) > broadcastCreditNs && !sounds ? richest : null;
    if (target != null) {
      var padding = new Padding(paddingBytes(richest.radio(host)));
      for (int i = 0; i < TRAIN_PACKETS; i++) {
        courier.sendOnce(richest.node, 0, padding, richest.address());
      }
      courier.sendUntilAcknowledged(richest, 0, new TrainEnd());
      endNs = nowNs + UNICAST_PATIENCE_NS;
    } else {
      sound(links, nowNs);
    }
  }

  /** Single packets stand in for a train where that would use up the broadcast's time. */
  private void sound(List<Adjacency> links, long nowNs) {
    long trainNs = broadcastNs(links);
    boolean maps = forMap(nowNs) != Measuring.NOTHING;
    packets = !maps && trainNs > 0 && 3 * trainNs < broadcastCreditNs ? TRAIN_PACKETS : 1;
    // A first echo may have waited for a cold program or for ARP, and must not set a map's pace.
    trainNs = maps && trainNs > TRAIN_PACKETS * BROADCAST_PATIENCE_NS ? 0 : trainNs;
    asksEcho = !maps || trainNs == 0 || soundings.serial() % SOUNDINGS_PER_ECHO == 0;
    soundings.send(
        packets, asksEcho, links.stream().map(each -> each.radio(host)).distinct().toList(), nowNs);
    endNs =
        nowNs
            + (trainNs == 0
                ? BROADCAST_PATIENCE_NS
                : Math.max(LEAST_CHARGE_NS, 2 * trainNs * packets / TRAIN_PACKETS));
  }

  private void finish(long nowNs) {
    List<Adjacency> links = links(nowNs);
    long tookNs = nowNs - startNs;
    long usualNs;
    if (target != null) {
      target.creditNs = charge(target.creditNs, tookNs, target.gauge.unicastNs());
      target.gauge.timeUnicast(tookNs, nowNs);
      usualNs = target.gauge.unicastNs();
    } else {
      usualNs = broadcastNs(links) * packets / TRAIN_PACKETS;
      countedSerial = asksEcho ? soundings.serial() : countedSerial;
      links.forEach(each -> each.gauge.countSoundings(countedSerial, nowNs));
      broadcastCreditNs = charge(broadcastCreditNs, tookNs, tookNs);
    }
    target = null;
    endNs = NEVER;
    double restNs;
    if (forMap(nowNs) == Measuring.NOTHING) {
      measuredNs = nowNs;
      restNs = Math.max(LEAST_CHARGE_NS / 2, usualNs > 0 ? usualNs : tookNs) * rest(links, nowNs);
    } else {
      double share = forMap == Measuring.LOSS_BESIDE_FLOWS ? BUSY_MAP_SHARE : IDLE_MAP_SHARE;
      // Chance keeps the nodes from falling into step, and colliding every time.
      restNs =
          Math.max(LEAST_SOUNDING_NS, Math.min(BROADCAST_PATIENCE_NS, usualNs))
              * sharers(links)
              / share
              * random.nextDouble(0.5, 1.5);
    }
    restUntilNs = nowNs + (long) restNs;
    forgiveDebts(links);
  }

  /** The rest after a train, in times of that train. Relays leave room for each other. */
  private double rest(List<Adjacency> links, long nowNs) {
    long sharers = role == Role.SOURCE ? 1 : sharers(links);
    if (!isMeasuring(nowNs)) {
      return sharers / FOLLOWING_SHARE;
    }
    return awaited ? 0 : sharers / UNHURRIED_SHARE;
  }

  /**
   * Links that are followed run up debts. All are forgiven as much as the least owes, which keeps
   * their order.
   */
  private void forgiveDebts(List<Adjacency> links) {
    long mostNs =
        Math.max(broadcastCreditNs, links.stream().mapToLong(Prober::creditNs).max().orElse(0));
    if (mostNs < 0) {
      broadcastCreditNs -= mostNs;
      links.forEach(each -> each.creditNs = Math.min(0, each.creditNs - mostNs));
    }
  }

  /** A debt is bounded, so that slow trains do not end the watch on their link. */
  private static long charge(long creditNs, long tookNs, long usualNs) {
    long chargeNs = creditNs <= 0 ? tookNs : Math.min(tookNs, Math.max(MOST_CHARGE_NS, usualNs));
    return Math.max(-AGAIN_NS, creditNs - Math.max(LEAST_CHARGE_NS, chargeNs));
  }

  private static boolean needSoundings(List<Adjacency> links) {
    return links.stream().anyMatch(each -> each.gauge.needsSoundings());
  }

  private static long creditNs(Adjacency link) {
    return link.gauge.takesUnicastTrains() ? link.creditNs : Long.MIN_VALUE;
  }

  /** The least time of a broadcast train, or 0 if none is known. */
  private static long broadcastNs(List<Adjacency> links) {
    return links.stream()
        .mapToLong(each -> each.gauge.broadcastNs())
        .filter(ns -> ns > 0)
        .min()
        .orElse(0);
  }

  /** A node, and the relays at the other ends of its links. */
  private static int sharers(List<Adjacency> links) {
    return 1 + (int) links.stream().filter(each -> each.role == Role.RELAY).count();
  }

  List<Adjacency> links(long nowNs) {
    return adjacencies.all(nowNs).stream().filter(this::isMeasured).toList();
  }

  /** A source measures its own links, and a sink none. */
  private boolean isMeasured(Adjacency neighbour) {
    return role != Role.SINK && neighbour.role != Role.SOURCE;
  }

  static int paddingBytes(Radio radio) {
    return Math.min(PACKET_BYTES, radio.datagramBytes()) - RoutingPacket.OVERHEAD_BYTES;
  }
}
