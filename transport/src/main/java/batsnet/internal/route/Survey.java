package batsnet.internal.route;

import batsnet.internal.route.NetworkMap.MapNode;
import batsnet.internal.route.RoutePlanner.Way;
import batsnet.internal.wire.RoutingMessage.Answer;
import batsnet.internal.wire.RoutingMessage.Probing;
import batsnet.internal.wire.RoutingMessage.Query;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** Asks nodes what they hear, one at a time, and puts their answers on the map. */
final class Survey {
  /** The next query waits no longer than this for the last one's answer. */
  private static final long PATIENCE_NS = 50_000_000;

  /** That wait doubles with each that has had no answer, up to so many times. */
  private static final int MOST_DOUBLINGS = 4;

  /** A query that takes longer has mostly waited in queues, and is charged no more. */
  private static final long LONGEST_CHARGE_NS = 30_000_000;

  private final NetworkMap map;
  private final Consumer<Query> send;
  private int number;
  private int unanswered;
  private long askedNs = -PATIENCE_NS;
  private boolean answered = true;
  private long tookNs;

  Survey(NetworkMap map, Consumer<Query> send) {
    this.map = map;
    this.send = send;
  }

  void take(Answer answer, long nowNs) {
    Query query = answer.query();
    MapNode node = map.node(query.path().get(query.path().size() - 1));
    List<MapLink> links = map.linksOn(query.path());
    if (node == null || links.size() < query.path().size() - 1) {
      return;
    }
    unanswered = 0;
    map.name(node, answer.name(), nowNs);
    node.overhears = answer.overhears();
    node.settledNs =
        answer.measuring() || query.probing() == Probing.NONE ? node.settledNs : node.askedNs;
    map.learn(node.id, answer.adjacent(), nowNs);
    links.forEach(link -> link.answer(nowNs));
    if (query.number() == number) {
      answered = true;
      tookNs = nowNs - askedNs;
    }
  }

  /**
   * Whether the last query is over, and has taken no more than a share of the time since it left. A
   * node that is new need not wait for that share.
   */
  boolean hasRested(double share, long nowNs) {
    long sinceNs = nowNs - askedNs;
    long chargeNs = answered ? Math.min(tookNs, LONGEST_CHARGE_NS) : LONGEST_CHARGE_NS;
    return (answered || sinceNs >= PATIENCE_NS << Math.max(0, unanswered - 1))
        && (share * sinceNs >= chargeNs || map.hasNewNode());
  }

  /**
   * Asks one of some nodes: a new one first, else the one that was asked longest ago, and of equals
   * the nearest. The query takes short links, on which it is least likely to get stuck.
   */
  void askNext(Predicate<MapNode> among, Probing probing, long nowNs) {
    Airtime airtime = new Airtime(map, nowNs);
    Map<Integer, Way> ways =
        new RoutePlanner(map, link -> Math.pow(airtime.of(link), 2)).waysFrom(List.of(map.source));
    Function<MapNode, Way> wayTo = node -> Objects.requireNonNull(ways.get(node.id));
    map.nodes().stream()
        .filter(node -> node.id != map.source && ways.containsKey(node.id) && among.test(node))
        .min(
            Comparator.<MapNode, Boolean>comparing(node -> !node.isNew())
                .thenComparingLong(node -> node.askedNs)
                .thenComparingDouble(node -> wayTo.apply(node).cost()))
        .ifPresent(
            node -> {
              node.askedNs = nowNs;
              node.queries = Math.min(node.queries + 1, NetworkMap.NEW_NODE_QUERIES);
              ask(wayTo.apply(node).nodes(), probing, nowNs);
            });
  }

  /** Asks the node at the end of a path, and blames no link if that does not answer. */
  void check(List<Integer> path) {
    send.accept(new Query(0, path, Probing.NONE));
  }

  /** Asks the node at the end of a path, and blames its last link if that does not answer. */
  void ask(List<Integer> path, Probing probing, long nowNs) {
    List<MapLink> links = map.linksOn(path);
    if (links.size() == path.size() - 1) {
      links.get(links.size() - 1).ask(links.subList(0, links.size() - 1), nowNs);
      askedNs = nowNs;
      answered = false;
      unanswered = Math.min(MOST_DOUBLINGS + 1, unanswered + 1);
      send.accept(new Query(++number, path, probing));
    }
  }
}
