package batsnet.internal.route;

import batsnet.internal.transport.LocalHost;
import batsnet.internal.wire.MapMessage.Measuring;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.RoutingMessage.Echo;
import batsnet.internal.wire.RoutingMessage.Probing;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Takes the wishes of sources and maps for a node's link figures, and runs the {@link ProbePlan}
 * that is most urgent.
 */
final class Prober {
  // The age up to which figures are recent, and fresh.
  private static final long RECENT_NS = 10_000_000_000L;
  private static final long FRESH_NS = 1_500_000_000;

  /** One request has the links followed, or sounded for a map, for this long. */
  static final long FOLLOWING_NS = 3_000_000_000L;

  /**
   * A relay follows a new link for this long, unless a source asks for anything. The first figures
   * are of one fade, and of programs that have yet to be compiled.
   */
  static final long SETTLING_NS = 10_000_000_000L;

  /**
   * Relays take this share of the time for that, since a radio needs many trains to find its rate.
   */
  private static final double SETTLING_SHARE = 0.25;

  private static final long NEVER = Long.MAX_VALUE;

  private final Role role;
  private final Adjacencies adjacencies;
  private final LinkProbes probes;
  private final QuickMeasurement quick = new QuickMeasurement();
  private final Following following;
  private final Following settling;
  private final MapSoundings forMap;
  private final boolean settles;

  /** That of the last probe. */
  private ProbePlan plan = quick;

  private long measuredNs;
  private long askedNs = Long.MIN_VALUE / 2;
  private long settledNs;
  private long followUntilNs;
  private long mapUntilNs;
  private long turnEndNs;
  private long restUntilNs;

  Prober(
      Role role, Courier courier, Adjacencies adjacencies, LocalHost host, RandomGenerator random) {
    this.role = role;
    this.adjacencies = adjacencies;
    settles = role == Role.RELAY && host.findsRoutes();
    probes = new LinkProbes(courier, host);
    following = new Following(role, Following.SHARE);
    settling = new Following(role, SETTLING_SHARE);
    forMap = new MapSoundings(random);
  }

  LinkGauge newGauge() {
    return probes.newGauge();
  }

  /** Starts on the link to a new neighbour. */
  void welcome(Adjacency neighbour, long nowNs) {
    if (isMeasured(neighbour)) {
      quick.addNew(neighbour);
      restUntilNs = 0;
      settledNs = settles && nowNs - askedNs > SETTLING_NS ? nowNs + SETTLING_NS : settledNs;
    }
  }

  void ask(Probing probing, long nowNs) {
    askedNs = nowNs;
    settledNs = 0;
    boolean atOnce = probing == Probing.RECENT || probing == Probing.FRESH;
    quick.soundsOnly = role == Role.SOURCE && probing == Probing.NONE;
    quick.awaited = role == Role.SOURCE || atOnce;
    if (probing == Probing.FOLLOW) {
      followUntilNs = nowNs + FOLLOWING_NS;
      wake(nowNs);
    } else if (atOnce && nowNs - measuredNs > (probing == Probing.FRESH ? FRESH_NS : RECENT_NS)) {

      links(nowNs).forEach(each -> each.gauge.doubt());
      measuredNs = nowNs;
      quick.addAgain(links(nowNs));
    }
    restUntilNs = quick.awaited && isMeasuring(nowNs) ? nowNs : restUntilNs;
  }

  void askForMap(Measuring what, long nowNs) {
    forMap.wish = what;
    mapUntilNs = nowNs + FOLLOWING_NS;
    wake(nowNs);
  }

  void makeWayForTurn(long nowNs) {
    turnEndNs = nowNs + Measuring.TURN_NS;
  }

  /** What is now measured for a map, which makes way for whatever a source has asked for. */
  Measuring forMap(long nowNs) {
    boolean free =
        nowNs < mapUntilNs && nowNs >= followUntilNs && !(quick.awaited && isMeasuring(nowNs));
    return free ? forMap.wish : Measuring.NOTHING;
  }

  int soundings() {
    return probes.soundings();
  }

  /** Whether some link has time left, other than for following it. */
  boolean isMeasuring(long nowNs) {
    return quick.isUnfinished(links(nowNs));
  }

  void endTrain(Adjacency from, long nowNs) {
    probes.endTrain(from, nowNs);
  }

  void takeEcho(Adjacency from, int echoed, Echo echo, long nowNs) {
    probes.takeEcho(from, echoed, echo, links(nowNs), nowNs);
    // Following is in no hurry, and would never time a link whose echoes come last.
    if (!(plan instanceof Following)) {
      probes.endSoundings(echoed, nowNs);
    }
  }

  /** Ends and starts probes, and returns when to do so next. */
  long advance(long nowNs) {
    if (nowNs >= probes.endNs()) {
      List<Adjacency> links = links(nowNs);
      restUntilNs = nowNs + plan.finish(probes.finish(links, nowNs), links);
      measuredNs = plan == forMap ? measuredNs : nowNs;
    }
    if (!probes.isUnderWay() && nowNs >= restUntilNs) {
      start(links(nowNs), nowNs);
    }
    return probes.isUnderWay() ? probes.endNs() : restUntilNs;
  }

  List<Adjacency> links(long nowNs) {
    return adjacencies.all(nowNs).stream().filter(this::isMeasured).toList();
  }

  private void start(List<Adjacency> links, long nowNs) {
    ProbePlan next = links.isEmpty() ? null : mostUrgent(links, nowNs);
    if (next == null) {
      // With nothing to do, it rests until it is given something.
      restUntilNs = NEVER;
    } else if (next == forMap && nowNs < turnEndNs) {
      restUntilNs = nowNs + Measuring.TURN_NS;
    } else {
      plan = next;
      plan.start(probes, links, nowNs);
    }
  }

  private @Nullable ProbePlan mostUrgent(List<Adjacency> links, long nowNs) {
    if (forMap(nowNs) != Measuring.NOTHING) {
      return forMap;
    }
    if (quick.hasProbe(links)) {
      return quick;
    }
    if (nowNs < followUntilNs && !quick.soundsOnly) {
      return following;
    }
    return nowNs < settledNs ? settling : null;
  }

  /** Ends a rest that has no end of its own. */
  private void wake(long nowNs) {
    restUntilNs = restUntilNs == NEVER ? nowNs : restUntilNs;
  }

  /** A source measures its own links, and a sink none. */
  private boolean isMeasured(Adjacency neighbour) {
    return role != Role.SINK && neighbour.role != Role.SOURCE;
  }
}
