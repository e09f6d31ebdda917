package batsnet.internal.route;

import batsnet.internal.route.NetworkMap.MapNode;
import batsnet.internal.route.RoutePlanner.Way;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.Route;
import batsnet.internal.wire.RoutingMessage;
import batsnet.internal.wire.RoutingMessage.Answer;
import batsnet.internal.wire.RoutingMessage.Query;
import batsnet.internal.wire.RoutingMessage.Train;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Chooses which link to time next, and puts the answers on the map. Each answer also tells what the
 * far node hears, so the map grows as it is measured.
 */
final class Survey {
  /** A link that has not been timed is hoped to be as fast as a good one. */
  static final double HOPED_NS = 1.5e6;

  /** That hope lasts for so many trains, since a radio starts each link at its lowest rate. */
  private static final int TRAINS_TO_KNOW = 8;

  private static final int ASKS_TO_KNOW = 3;

  /** The next query waits no longer than this for the last one's answer. */
  private static final long PATIENCE_NS = 150_000_000;

  /** The rest after a query doubles with each that has had no answer, up to so many times. */
  private static final int MOST_DOUBLINGS = 3;

  /**
   * Unless its link is that slow, a query that takes longer has mostly waited, and is charged no
   * more.
   */
  private static final long LONGEST_CHARGE_NS = 30_000_000;

  /** A link that would make the route this much dearer, or more, is timed least often. */
  private static final double WORST_DETOUR = 16;

  private final NetworkMap map;
  private final Consumer<Query> send;
  private int number;
  private int unanswered;

  /** The least that the last train can have taken. */
  private double airtimeNs;

  private long askedNs = -PATIENCE_NS;
  private boolean answered = true;
  private long tookNs;
  private double broadcastNs = Double.POSITIVE_INFINITY;

  Survey(NetworkMap map, Consumer<Query> send) {
    this.map = map;
    this.send = send;
  }

  /** {@code load} is what the flow sends meanwhile, or null if it has paused for a search. */
  void take(Answer answer, @Nullable Demand load, long nowNs) {
    Query query = answer.query();
    MapNode node = map.node(query.path().get(query.path().size() - 1));
    List<MapLink> links = map.linksOn(query.path());
    if (node == null || links.size() < query.path().size() - 1) {
      return;
    }
    unanswered = 0;
    node.name = answer.name();
    map.learn(node.id, answer.adjacent(), nowNs);

    links.forEach(link -> link.answer(nowNs));
    MapLink last = links.get(links.size() - 1);
    if (query.train() == Train.UNICAST && (load == null || !last.isTimed())) {
      last.time(answer.trainUs() * 1000L);
    } else if (query.train() == Train.UNICAST && load != Demand.BULK) {
      last.follow(answer.trainUs() * 1000L);
    } else if (query.train() == Train.BROADCAST) {
      broadcastNs = Math.min(broadcastNs, answer.trainUs() * 1000.0 / NodeRouter.TRAIN_PACKETS);
    }
    if (query.number() == number) {
      answered = true;
      tookNs = nowNs - askedNs;
    }
  }

  /** The least time that one full broadcast has taken; infinite until one has been timed. */
  double broadcastNs() {
    return broadcastNs;
  }

  /** Whether the last train has had the channel to itself for long enough. */
  boolean isFree(long nowNs) {
    return answered || nowNs - askedNs >= PATIENCE_NS;
  }

  /** Whether the last train has taken no more than a share of the time since it left. */
  boolean hasRested(double share, long nowNs) {
    double chargeNs =
        answered
            ? Math.min(tookNs, LONGEST_CHARGE_NS)
            : LONGEST_CHARGE_NS << Math.max(0, unanswered - 1);
    return isFree(nowNs) && share * (nowNs - askedNs) >= Math.max(airtimeNs, chargeNs);
  }

  /**
   * Whether the best route to some sinks could change by further trains. As in the algorithm
   * LazySP, it could if the route that would be best if hopes came true rests on a hope.
   */
  boolean isUndecided(Set<Integer> sinks, long nowNs) {
    Route hoped = hoping(nowNs).best(sinks);
    return hoped != null && map.linksOn(hoped).stream().anyMatch(Survey::isHopedFor);
  }

  /** Times a link of that route which has never been timed, and tells whether there was one. */
  boolean timeNewLink(Set<Integer> sinks, long nowNs) {
    Route hoped = RoutePlanner.guessing(map, HOPED_NS, nowNs).best(sinks);
    List<MapLink> links = hoped == null ? List.of() : map.linksOn(hoped);
    for (int i = 0; hoped != null && i < links.size(); i++) {
      if (!links.get(i).isTimed() && !links.get(i).isAwaited()) {
        ask(hoped.pathTo(i + 1), Train.UNICAST, nowNs);
        return true;
      }
    }
    return false;
  }

  /** Whether all links of a route have just been timed; times one that has not. */
  boolean confirms(Route route, long nowNs) {
    List<MapLink> links = map.linksOn(route);
    for (int i = 0; i < links.size(); i++) {
      if (!links.get(i).isFresh(nowNs)) {
        if (isFree(nowNs) && !links.get(i).isAwaited()) {
          ask(route.pathTo(i + 1), Train.UNICAST, nowNs);
        }
        return false;
      }
    }
    return true;
  }

  /**
   * Asks the node that is least known, and tells whether any is new. A relay needs a moment to
   * learn its neighbours.
   */
  boolean explore(long nowNs) {
    Map<Integer, Way> ways =
        RoutePlanner.guessing(map, HOPED_NS, nowNs).waysFrom(List.of(map.source));
    Optional<MapNode> least =
        map.nodes().stream()
            .filter(
                node ->
                    node.id != map.source && node.asks < ASKS_TO_KNOW && ways.containsKey(node.id))
            .min(Comparator.comparingInt(node -> node.asks));
    least.ifPresent(
        node -> {
          node.asks++;
          ask(Objects.requireNonNull(ways.get(node.id)).nodes(), Train.UNICAST, nowNs);
        });
    return least.isPresent();
  }

  /** Asks the next node in turn what it hears, by the cheapest way. */
  void askNextNode(RoutePlanner planner, long nowNs) {
    List<Way> ways =
        planner.waysFrom(List.of(map.source)).values().stream()
            .filter(way -> way.end() != map.source)
            .toList();
    if (!ways.isEmpty()) {
      ask(ways.get(Math.floorMod(number, ways.size())).nodes(), Train.NONE, nowNs);
    }
  }

  private static boolean isHopedFor(MapLink link) {
    return link.trains() < TRAINS_TO_KNOW && !link.isAwaited();
  }

  /** Times the link whose figure is oldest for how near it lies to the best way to some sinks. */
  void timeStalestLink(Set<Integer> sinks, Predicate<MapLink> among, long nowNs) {
    RoutePlanner planner = hoping(nowNs);
    Map<Integer, Way> fromSource = planner.waysFrom(List.of(map.source));
    Map<Integer, Way> toSinks = planner.waysFrom(List.copyOf(sinks));
    Way best = toSinks.get(map.source);
    List<Integer> chosen = null;
    double highest = 0;
    for (MapLink link : map.links()) {
      for (int near : List.of(link.oneEnd, link.otherEnd)) {
        Way way = fromSource.get(near);
        int far = link.endOpposite(near);
        if (way != null && canGoOn(way, far) && among.test(link)) {
          Way longer = way.to(far, planner.cost(link));
          Way rest = toSinks.get(far);
          double detour =
              best == null
                  ? 1
                  : rest == null
                      ? WORST_DETOUR
                      : Math.min(WORST_DETOUR, (longer.cost() + rest.cost()) / best.cost());
          double claim = link.sinceAskedNs(nowNs) / detour;
          if (claim > highest) {
            highest = claim;
            chosen = longer.nodes();
          }
        }
      }
    }
    if (chosen != null) {
      ask(chosen, Train.UNICAST, nowNs);
    }
  }

  /** Asks the node at the end of a path, and blames no link if that does not answer. */
  void check(List<Integer> path) {
    send.accept(new Query(0, path, Train.NONE));
  }

  /** Asks the node at the end of a path, across its last link. */
  void ask(List<Integer> path, Train train, long nowNs) {
    List<MapLink> links = map.linksOn(path);
    if (links.size() == path.size() - 1) {
      links.get(links.size() - 1).ask(links.subList(0, links.size() - 1), nowNs);
      askedNs = nowNs;
      answered = false;
      unanswered = Math.min(MOST_DOUBLINGS + 1, unanswered + 1);
      airtimeNs = train == Train.NONE ? 0 : links.get(links.size() - 1).timedNs();
      send.accept(new Query(++number, path, train));
    }
  }

  private boolean canGoOn(Way way, int next) {
    MapNode end = map.node(way.end());
    return end != null
        && end.role != Role.SINK
        && !way.nodes().contains(next)
        && way.nodes().size() < RoutingMessage.MAX_PATH;
  }

  /** The hope for a link shrinks with each train. */
  private RoutePlanner hoping(long nowNs) {
    return new RoutePlanner(
        map,
        link -> {
          double trainNs = link.trainNs(HOPED_NS, nowNs);
          return isHopedFor(link)
              ? Math.max(Math.min(trainNs, HOPED_NS), trainNs * link.trains() / TRAINS_TO_KNOW)
              : trainNs;
        });
  }
}
