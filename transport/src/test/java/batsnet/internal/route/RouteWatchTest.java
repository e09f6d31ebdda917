package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static batsnet.internal.route.Maps.SECOND;
import static batsnet.internal.route.Maps.chain;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.Route;
import batsnet.internal.wire.RoutingMessage.Answer;
import batsnet.internal.wire.RoutingMessage.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class RouteWatchTest {
  private static final Route ROUTE = chain(1, 2, 50);

  private final Maps maps = new Maps();
  private final List<Query> queries = new ArrayList<>();
  private final Survey survey = new Survey(maps.map, queries::add);
  private final RouteWatch watch = new RouteWatch(ROUTE, null, maps.map, survey, 0);

  @BeforeEach
  void draw() {
    maps.link(1, 2, 2);
    maps.link(2, 50, 2);
    maps.link(1, 50, 9);
  }

  @Test
  void aQuietRouteIsCheckedAndThenAskedLinkByLinkAndThenBroken() {
    assertThat(brokenAtNs(watch, 0)).isEqualTo(700 * MS);
    assertThat(queries)
        .extracting(Query::path)
        .containsSubsequence(ROUTE.nodes(), List.of(1, 2), ROUTE.nodes());
  }

  @Test
  void aFlowThatHasComeBackFromALongSilenceIsGivenLongerOnItsNextRouteToo() {
    watch.hear(2 * SECOND);
    var next = new RouteWatch(ROUTE, watch, maps.map, survey, 2 * SECOND);
    assertThat(brokenAtNs(next, 2 * SECOND)).isEqualTo(5300 * MS);
  }

  @Test
  void anotherRouteServesOnlyOnceItHasAnsweredDuringTheSilence() {
    Route direct = chain(1, 50);
    assertThat(watch.worksInstead(direct, SECOND)).isFalse();
    survey.take(new Answer(queries.get(0), "base", false, false, List.of()), SECOND);
    assertThat(watch.worksInstead(direct, SECOND)).isTrue();
  }

  @Test
  void aRouteHasDrainedOnceACheckComesBackQuickly() {
    assertThat(watch.hasDrained(5e6, SECOND, SECOND)).isFalse();
    watch.take(new Answer(queries.get(0), "base", false, false, List.of()), 1100 * MS);
    assertThat(watch.hasDrained(5e6, SECOND, 1100 * MS)).isFalse();
    watch.take(new Answer(queries.get(1), "base", false, false, List.of()), 1104 * MS);
    assertThat(watch.hasDrained(5e6, SECOND, 1104 * MS)).isTrue();
  }

  private static long brokenAtNs(RouteWatch watch, long nowNs) {
    return LongStream.iterate(nowNs, each -> each + 50 * MS)
        .limit(200)
        .filter(each -> watch.isBroken(RouteWatch.QUIET_NS, each))
        .findFirst()
        .orElseThrow();
  }
}
