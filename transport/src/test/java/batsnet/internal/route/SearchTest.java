package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static batsnet.internal.route.Maps.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.RoutingMessage.Answer;
import batsnet.internal.wire.RoutingMessage.Probing;
import batsnet.internal.wire.RoutingMessage.Query;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchTest {
  private final Maps maps = new Maps();
  private final List<Query> queries = new ArrayList<>();
  private final Survey survey = new Survey(maps.map, queries::add);

  /** The relays that have been asked to measure, in order. */
  private final List<Integer> askedToMeasure = new ArrayList<>();

  /** The relays that never finish measuring. */
  private final Set<Integer> slow = new HashSet<>();

  private final Set<Integer> dead = new HashSet<>();

  @BeforeEach
  void draw() {
    maps.link(1, 2, 2);
    maps.link(2, 3, 2);
    maps.link(3, 50, 2);
  }

  @Test
  void itEndsAsSoonAsEveryRelayHasGivenItsFigures() {
    assertThat(durationNs(1e6, 0)).isLessThan(Search.LEAST_WAIT_NS);
    assertThat(askedToMeasure).containsExactly(2, 3);
  }

  @Test
  void relaysMeasureAfterTheSourceAndOneAtATime() {
    slow.add(2);
    durationNs(0, 300 * MS);
    assertThat(askedToMeasure).hasSizeBetween(2, 6).containsOnly(2);
  }

  @Test
  void aRelayThatTakesLongLosesItsTurn() {
    slow.add(2);
    durationNs(0, 0);
    assertThat(askedToMeasure).contains(3);
  }

  @Test
  void aRelayThatIsDeadLeavesQueriesForTheSinksName() {
    maps.link(1, 4, 2);
    dead.add(4);
    assertThat(durationNs(0, 0)).isLessThan(SECOND);
  }

  @ParameterizedTest
  @CsvSource({"10, 100", "10000, 470", "1000000, 1000", "0, 400"})
  void figuresAreWaitedForTheLongerTheLargerTheFlow(double packets, long waitMs) {
    slow.add(2);
    assertThat(durationNs(packets, 0)).isBetween(waitMs * MS, (waitMs + 30) * MS);
  }

  private long durationNs(double packets, long sourceMeasuresNs) {
    var destinations = new Destinations(maps.map, List.of("n50"));
    var search = new Search(maps.map, survey, destinations, Probing.RECENT, packets, SECOND);
    long tookNs = 0;
    while (search.advance(tookNs < sourceMeasuresNs, SECOND + tookNs) == null
        && tookNs < 5 * SECOND) {
      tookNs += 2 * MS;
      for (Query query : queries) {
        int node = query.path().get(query.path().size() - 1);
        if (dead.contains(node)) {
          continue;
        }
        if (query.probing() != Probing.NONE) {
          askedToMeasure.add(node);
        }
        survey.take(
            new Answer(query, "n" + node, slow.contains(node), false, List.of()), SECOND + tookNs);
      }
      queries.clear();
    }
    return tookNs;
  }
}
