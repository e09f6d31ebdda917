package batsnet.internal.route;

import batsnet.internal.wire.Route;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How long links and routes take to carry a train's worth of packets, by the map as it stands at
 * one moment. A route takes the sum of its senders' times, since they take turns on one channel.
 */
final class Airtime implements Trials.Promise {
  /**
   * Each relay and each broadcaster adds this share, for reports and for the other nodes that it
   * disturbs.
   */
  private static final double OVERHEAD = 0.02;

  /**
   * Radios adapt their rate if some link's unicast takes less than this share of a broadcast's
   * time.
   */
  private static final double ADAPTED = 0.6;

  /**
   * Where they do, a broadcast counts this many times. A flow's unicasts fill longer aggregates
   * than trains do, and are retried after a collision.
   */
  private static final double UNAGGREGATED = 1.5;

  /**
   * The fastest train flatters a slow link most, since that is near its limit and loses most to
   * fades. So a link's time is multiplied by its ratio to the fastest link's, to this power.
   */
  private static final double SLOW_LINK_POWER = 0.3;

  /**
   * It is divided by its delivery to this power, since acknowledgements get lost too, and each
   * retry waits longer.
   */
  private static final double RETRY_POWER = 1.5;

  /** A node overhears this share of a stream whose addressee has a link as good as its own. */
  private static final double OVERHEARD = 0.7;

  /**
   * A source that has just started has sent little, and its radio may be so far below the rate that
   * it will find. Relays have had time to settle.
   */
  private static final double UNDERRATED = 4;

  private final NetworkMap map;
  private final long nowNs;
  private final double fastestNs;
  private final boolean adapts;

  /** A link that nobody has timed is taken to be worse than all that have been. */
  private final double untimedNs;

  /** A link that gets the benefit of the doubt, if any does. */
  private final @Nullable MapLink underrated;

  Airtime(NetworkMap map, long nowNs) {
    this(map, null, nowNs);
  }

  private Airtime(NetworkMap map, @Nullable MapLink underrated, long nowNs) {
    this.underrated = underrated;
    this.map = map;
    this.nowNs = nowNs;
    fastestNs =
        map.links().stream().mapToDouble(MapLink::trainNs).filter(each -> each > 0).min().orElse(1);
    adapts =
        fastestNs
            < ADAPTED
                * map.links().stream()
                    .mapToDouble(MapLink::broadcastNs)
                    .filter(each -> each > 0)
                    .min()
                    .orElse(0);
    untimedNs =
        2 * Math.max(1e6, map.links().stream().mapToDouble(this::crossingNs).max().orElse(0));
  }

  /** By unicast. */
  double of(MapLink link) {
    double crossingNs = link.trainNs() > 0 ? crossingNs(link) : untimedNs;
    return link.isOverdue(nowNs) ? untimedNs + link.unansweredNs(nowNs) : crossingNs;
  }

  /** Infinite if the map has lost one of its links. */
  double of(Route route) {
    int stops = route.stops().size();
    if (map.linksOn(route).size() < stops - 1) {
      return Double.POSITIVE_INFINITY;
    }
    // A unicast is booked to the stop that it goes to, and a broadcast to the stop that sends it.
    double[] unicastsNs = new double[stops];
    double[] broadcastsNs = new double[stops];
    route
        .sinks()
        .forEach(sink -> book(route, route.pathTo(route.indexOf(sink)), unicastsNs, broadcastsNs));
    double sumNs = Arrays.stream(broadcastsNs).sum();
    for (int sender = 0; sender < stops; sender++) {
      sumNs += copiesNs(route, sender, unicastsNs);
    }
    return sumNs * (1 + OVERHEAD * (route.relays().size() + route.broadcasts()));
  }

  @Override
  public double rate(Route route) {
    return LinkProbes.TRAIN_PACKETS / of(route);
  }

  @Override
  public double ceiling(Route route) {
    List<Integer> first = route.nextNodes(0);
    return adapts && first.size() == 1
        ? new Airtime(map, map.link(map.source, first.get(0)), nowNs).rate(route)
        : rate(route);
  }

  /**
   * The time of a stop's unicasts. The next stops that overhear share one copy, which is costed by
   * the mean of their links. The slowest of several noisy figures would mostly be the one that is
   * wrong.
   */
  private double copiesNs(Route route, int sender, double[] unicastsNs) {
    double ownNs = 0;
    double sharedNs = 0;
    int sharers = 0;
    for (int node : route.nextNodes(sender)) {
      double eachNs = unicastsNs[route.indexOf(node)];
      if (map.overhears(node)) {
        sharedNs += eachNs;
        sharers++;
      } else {
        ownNs += eachNs;
      }
    }
    return ownNs + sharedNs / Math.max(1, sharers * OVERHEARD);
  }

  /**
   * Books what the path to one sink needs of each sender. Any coded packet serves every sink, so
   * the neediest decides. As in MORE (Chachulski et al., 2007), a node broadcasts until a later one
   * has heard, and the last that has heard passes the packet on.
   */
  private void book(Route route, List<Integer> path, double[] unicastsNs, double[] broadcastsNs) {
    double[] load = new double[path.size()];
    load[0] = 1;
    for (int i = 0; i + 1 < path.size(); i++) {
      MapLink link = Objects.requireNonNull(map.link(path.get(i), path.get(i + 1)));
      int sender = route.indexOf(path.get(i));
      if (route.stops().get(sender).broadcasts()) {
        double trainNs =
            link.broadcastNs() > 0 && !link.isOverdue(nowNs)
                ? (adapts ? UNAGGREGATED : 1) * link.broadcastNs()
                : 2 * of(link);
        broadcastsNs[sender] = Math.max(broadcastsNs[sender], broadcast(path, i, load) * trainNs);
      } else {
        int next = route.indexOf(path.get(i + 1));
        unicastsNs[next] = Math.max(unicastsNs[next], load[i] * of(link));
        double overheard =
            i + 2 < path.size() ? load[i] * overheard(link, path.get(i), path.get(i + 2)) : 0;
        load[i + 1] += load[i] - overheard;
        load[Math.min(i + 2, path.size() - 1)] += overheard;
      }
    }
  }

  /**
   * The share of a link's unicasts that a further node hears, which falls fast with its own rate.
   */
  private double overheard(MapLink addressed, int sender, int further) {
    MapLink link = map.link(sender, further);
    return link == null || !map.overhears(further)
        ? 0
        : OVERHEARD * Math.pow(Math.min(1, of(addressed) / of(link)), 2);
  }

  /**
   * Shares a node's load out among the later nodes of a path, and returns the broadcasts that this
   * takes.
   */
  private double broadcast(List<Integer> path, int sender, double[] load) {
    double[] lastToHear = new double[path.size()];
    double missed = 1;
    for (int later = path.size() - 1; later > sender; later--) {
      MapLink link = map.link(path.get(sender), path.get(later));
      boolean counts = link != null && (later == sender + 1 || link.broadcastNs() > 0);
      lastToHear[later] = link != null && counts ? missed * link.delivery() : 0;
      missed -= lastToHear[later];
    }
    double broadcasts = load[sender] / (1 - missed);
    for (int later = sender + 1; later < path.size(); later++) {
      load[later] += broadcasts * lastToHear[later];
    }
    return broadcasts;
  }

  private double crossingNs(MapLink link) {
    double fadedNs = link.trainNs() * Math.pow(link.trainNs() / fastestNs, SLOW_LINK_POWER);
    return (link.equals(underrated) ? Math.max(fastestNs, fadedNs / UNDERRATED) : fadedNs)
        / Math.pow(link.delivery(), RETRY_POWER);
  }

  /** They do if some link is much faster by unicast than by broadcast. */
  @Override
  public boolean adapts() {
    return adapts;
  }
}
