package batsnet.internal.route;

import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.Route;
import batsnet.internal.wire.RoutingMessage.Answer;
import batsnet.internal.wire.RoutingMessage.Probing;
import batsnet.internal.wire.RoutingMessage.Setup;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A source's router: finds the sinks, chooses the route to them, and keeps that up to date. */
final class PathFinder implements SourceRouter {
  private static final Logger LOG = LoggerFactory.getLogger(PathFinder.class);

  private static final long SEARCH_TICK_NS = 5_000_000;
  private static final long TICK_NS = 50_000_000;

  /**
   * A stop that has missed the route, or whose neighbour has a new address, learns it again this
   * soon.
   */
  private static final long SETUP_NS = 5_000_000_000L;

  /** The share of the time that queries may take beside a flow. */
  private static final double SURVEY_SHARE = 0.02;

  /**
   * A flow moves without a trial to a route that takes less than this share of its own's airtime.
   */
  private static final double FASTER = 0.8;

  /** The route of a flow that has nothing to send is checked this seldom. */
  private static final long IDLE_QUIET_NS = 2_000_000_000;

  /** A flow of fewer packets than this would spend more air on trains than they could save. */
  private static final int SHORT_FLOW_PACKETS = 128;

  /** A search waits no longer than this for the flow's queues to empty. */
  private static final long DRAIN_NS = 600_000_000;

  private static final long NEVER = Long.MAX_VALUE;

  /** The route in use, and what follows it. */
  private record Current(Setup setup, RouteWatch watch) {
    Route route() {
      return setup.route();
    }
  }

  private final NodeContext context;
  private final NodeRouter router;
  private final NetworkMap map;
  private final Survey survey;
  private final Destinations destinations;
  private final SearchSchedule schedule;

  private long transfer;
  private Demand demand = Demand.LIVE;
  private long tickNs;
  private long setupNs;

  /** Whether the flow has been too short so far to have its links timed. */
  private boolean isShort;

  /** A file does, and a tunnel does not. */
  private boolean getsReceipts;

  /** Null while none is under way. */
  private @Nullable Search search;

  /** When the flow paused for the next search. */
  private long pausedNs = NEVER;

  // These are null until the first route has been found.
  private @Nullable Current current;
  private @Nullable Trials trials;

  PathFinder(List<String> sinkNames, double packets, NodeContext context) {
    this.context = context;
    router = new NodeRouter(Role.SOURCE, NodeName.NONE, context, this::take);
    map = new NetworkMap(router.id);
    survey = new Survey(map, query -> router.passOn(transfer, query));
    destinations = new Destinations(map, sinkNames);
    schedule = new SearchSchedule(context.nowNs());
    isShort = packets > 0 && packets < SHORT_FLOW_PACKETS;
    search =
        new Search(
            map,
            survey,
            destinations,
            isShort ? Probing.NONE : Probing.RECENT,
            packets,
            context.nowNs());
  }

  @Override
  public void carry(long id) {
    transfer = id;
    setUp();
  }

  @Override
  public void setDemand(Demand next) {
    if (trials != null && current != null && next != demand) {
      trials.restart(current.route(), context.nowNs());
    }
    demand = next;
  }

  @Override
  public void progress(double packets) {
    getsReceipts = true;
    if (isShort && packets > SHORT_FLOW_PACKETS) {
      isShort = false;
      schedule.hurry();
    }
    if (current != null && trials != null) {
      current.watch().hear(context.nowNs());
      trials.progress(packets, context.nowNs());
    }
  }

  @Override
  public void sent(long bytes) {
    if (trials != null) {
      trials.progress((double) bytes / LinkProbes.PACKET_BYTES, context.nowNs());
    }
  }

  @Override
  public boolean hasRoute() {
    return current != null;
  }

  @Override
  public boolean wantsQuiet() {
    return pausedNs != NEVER;
  }

  @Override
  public int datagramBytes() {
    List<MapLink> links = current == null ? List.of() : map.linksOn(current.route());
    return links.stream().mapToInt(link -> link.datagramBytes).min().orElse(Limits.MAX_MTU);
  }

  @Override
  public List<String> relayNames() {
    return current == null
        ? List.of()
        : current.route().relays().stream().map(destinations::nameOf).toList();
  }

  @Override
  public String describeNodes() {
    return destinations.describeNodes();
  }

  @Override
  public int number() {
    return router.id;
  }

  @Override
  public void receive(Inbound in) {
    router.receive(in);
  }

  @Override
  public long advance() {
    long nowNs = context.nowNs();
    if (nowNs >= tickNs) {
      router.keepAwake();
      map.learn(router.id, router.adjacent(router.id), nowNs);
      map.expire(nowNs);
      if (search != null) {
        goOnSearching(search, nowNs);
      } else if (current != null && trials != null && wantsQuiet()) {
        drain(current, trials, nowNs);
      } else if (current != null && trials != null) {
        maintain(current, trials, nowNs);
      }
      tickNs = nowNs + (search != null && !search.isLong(nowNs) ? SEARCH_TICK_NS : TICK_NS);
    }
    return Math.min(tickNs, router.advance());
  }

  @Override
  public boolean poll(Outbound out) {
    return router.poll(out);
  }

  private void take(Answer answer) {
    long nowNs = context.nowNs();
    survey.take(answer, nowNs);
    if (current != null && trials != null && current.watch().take(answer, nowNs)) {
      trials.opened(nowNs);
    }
    tickNs = search != null || wantsQuiet() ? nowNs : tickNs;
  }

  /**
   * Relays take long to measure, so their recent figures will do, unless the flow has shown that
   * nodes have moved.
   */
  private void drain(Current flow, Trials trying, long nowNs) {
    double emptyNs = new Airtime(map, nowNs).of(flow.route());
    if (nowNs - pausedNs > DRAIN_NS || flow.watch().hasDrained(emptyNs, pausedNs, nowNs)) {
      Probing probing = trying.hasMoved() ? Probing.FRESH : Probing.RECENT;
      search = new Search(map, survey, destinations, probing, 0, nowNs);
    }
  }

  /** A search that finds nothing leaves the flow on its route, which may yet come back. */
  private void goOnSearching(Search running, long nowNs) {
    boolean measuring = router.measure(current == null ? running.probing : Probing.FRESH);
    Route best = running.advance(measuring, nowNs);
    Route chosen =
        current != null && (best == null || !isWorthALeap(best, current.route(), nowNs))
            ? current.route()
            : best;
    if (chosen == null || (best == null && !running.isLong(nowNs))) {
      return;
    }
    LOG.debug("the search found these links: {}", destinations.describeLinks());
    search = null;
    pausedNs = NEVER;
    schedule.searched(
        new Airtime(map, nowNs).of(current == null ? chosen : current.route()), nowNs);
    boolean moved = current != null && !chosen.equals(current.route());
    if (moved) {
      schedule.moved(nowNs);
    }
    if (trials == null || moved || trials.hasMoved()) {
      trials = new Trials(chosen, trials == null, nowNs);
    } else {
      trials.restart(chosen, nowNs);
    }
    follow(chosen, nowNs);
  }

  private void maintain(Current flow, Trials trying, long nowNs) {
    Route route = flow.route();
    long quietNs =
        demand == Demand.IDLE
            ? IDLE_QUIET_NS
            : Math.min(2 * RouteWatch.QUIET_NS, getsReceipts ? 2 * trying.receiptGapNs() : 0);
    boolean broken = flow.watch().isBroken(Math.max(RouteWatch.QUIET_NS, quietNs), nowNs);
    if (nowNs - setupNs
        >= (context.transmitter().neighbourCount() == 0 ? SETUP_NS / 10 : SETUP_NS)) {
      setUp();
    }
    Set<Integer> sinks = destinations.found(nowNs);
    boolean sameSinks = sinks.equals(route.sinks());
    keepMap(broken, nowNs);
    List<Candidate> candidates = Candidate.toward(sinks, route, map, nowNs);
    if (candidates.isEmpty()) {
      return;
    }
    Route best = candidates.get(0).route();
    // A link that is slow to answer says nothing while the route still works.
    boolean held = map.linksOn(route).stream().anyMatch(link -> link.isOverdue(nowNs));
    if (broken) {
      if (isBetter(best, route, nowNs) && flow.watch().worksInstead(best, nowNs)) {
        leap(best, trying, nowNs);
      }
    } else if (demand == Demand.BULK && sameSinks) {
      improve(route, held ? List.of() : candidates, trying, nowNs);
    } else if (!sameSinks || (!held && isWorthALeap(best, route, nowNs))) {
      leap(best, trying, nowNs);
    }
  }

  private void improve(Route route, List<Candidate> candidates, Trials trying, long nowNs) {
    Airtime airtime = new Airtime(map, nowNs);
    if (!trying.isUnderWay() && (trying.hasMoved() || schedule.isDue(map.newestRelayNs(), nowNs))) {
      if (trying.hasMoved()) {
        schedule.suspect(airtime.of(route));
      }
      pausedNs = nowNs;
    } else {
      follow(
          trying.choose(
              candidates.stream().map(Candidate::route).filter(map::isTimed).toList(),
              airtime,
              nowNs),
          nowNs);
    }
  }

  private void leap(Route route, Trials trying, long nowNs) {
    trying.restart(route, nowNs);
    follow(route, nowNs);
  }

  /** Links are measured beside a live flow. Beside any other, queries only bring news of nodes. */
  private void keepMap(boolean urgent, long nowNs) {
    Probing probing = demand == Demand.LIVE && !isShort ? Probing.FOLLOW : Probing.NONE;
    router.measure(probing);
    if (survey.hasRested(
        urgent ? 1 : demand == Demand.LIVE ? SURVEY_SHARE : SURVEY_SHARE / 2, nowNs)) {
      survey.askNext(node -> true, probing, nowNs);
    }
  }

  /**
   * A fade, or a flow's own queues, can make its route look as slow as they like. But it does carry
   * that flow.
   */
  private boolean isWorthALeap(Route other, Route route, long nowNs) {
    double carried =
        trials != null && !trials.hasMoved() && other.sinks().equals(route.sinks())
            ? trials.rate()
            : 0;
    return isBetter(other, route, nowNs) && FASTER * new Airtime(map, nowNs).rate(other) > carried;
  }

  private boolean isBetter(Route other, Route route, long nowNs) {
    Airtime airtime = new Airtime(map, nowNs);
    return !other.sinks().equals(route.sinks()) || airtime.of(other) < FASTER * airtime.of(route);
  }

  private void follow(Route route, long nowNs) {
    if (current == null || !route.equals(current.route())) {
      Setup setup = new Setup(current == null ? 0 : current.setup().number() + 1, route);
      current =
          new Current(
              setup,
              new RouteWatch(route, current == null ? null : current.watch(), map, survey, nowNs));
      LOG.debug(
          "route {} goes through {}, and {} of its nodes broadcast",
          setup.number(),
          relayNames(),
          route.broadcasts());
      setUp();
      current.watch().check(nowNs);
    }
  }

  private void setUp() {
    if (current != null) {
      setupNs = context.nowNs();
      router.follow(transfer, current.setup(), context.legs().own());
    }
  }
}
