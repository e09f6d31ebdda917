package batsnet.internal.route;

import static batsnet.internal.route.Maps.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchScheduleTest {
  private static final long START_NS = 1000 * SECOND;

  private final SearchSchedule schedule = new SearchSchedule(START_NS);
  private long newestRelayNs = START_NS;

  @Test
  void whileNothingMovesSearchesAreRare() {
    assertThat(searchesWithin(120)).containsExactly(31, 72);
  }

  @Test
  void afterAMoveTheyAreFrequentAtFirst() {
    schedule.moved(START_NS);
    assertThat(searchesWithin(40)).containsExactly(4, 8, 12, 17, 23, 31);
  }

  @ParameterizedTest
  @CsvSource({"1.3, 1", "2, 6", "0.5, 6"})
  void aChangeOfGoodputIsAMoveOnlyIfTheSearchConfirmsIt(double airtime, int searches) {
    schedule.suspect(1);
    schedule.searched(airtime, START_NS);
    assertThat(searchesWithin(40)).hasSize(searches);
  }

  @Test
  void aNewRelayDrawsOneSoon() {
    newestRelayNs = START_NS + SECOND;
    assertThat(searchesWithin(30)).containsExactly(4);
  }

  @Test
  void oneThatIsHurriedIsDueAtOnce() {
    schedule.hurry();
    assertThat(searchesWithin(30)).containsExactly(0);
  }

  private List<Integer> searchesWithin(int seconds) {
    List<Integer> searches = new ArrayList<>();
    for (int second = 0; second < seconds; second++) {
      long nowNs = START_NS + second * SECOND;
      if (schedule.isDue(newestRelayNs, nowNs)) {
        schedule.searched(1, nowNs);
        searches.add(second);
      }
    }
    return searches;
  }
}
