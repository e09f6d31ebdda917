package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static batsnet.internal.route.Maps.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MapLinkTest {
  private final MapLink link = new MapLink(1, 2);

  @Test
  void theFastestOfEightTrainsCountsInASearch() {
    link.time(2 * MS);
    IntStream.range(0, 7).forEach(any -> link.time(9 * MS));
    assertThat(link.timedNs()).isEqualTo(2e6);
    link.time(9 * MS);
    assertThat(link.timedNs()).isEqualTo(9e6);
  }

  @Test
  void besideAFlowTheFastestOfFourCounts() {
    link.follow(2 * MS);
    IntStream.range(0, 3).forEach(any -> link.follow(9 * MS));
    assertThat(link.timedNs()).isEqualTo(2e6);
    link.follow(9 * MS);
    assertThat(link.timedNs()).isEqualTo(9e6);
  }

  @Test
  void anOverdueLinkCostsItsWaitUntilItAnswers() {
    link.time(2 * MS);
    link.ask(List.of(), 0);
    link.ask(List.of(), 200 * MS);
    assertThat(link.trainNs(0, 200 * MS)).isEqualTo(2e6);
    assertThat(link.trainNs(0, 300 * MS)).isEqualTo(300e6);
    link.answer(SECOND);
    assertThat(link.trainNs(0, SECOND)).isEqualTo(2e6);
  }

  @Test
  void aLinkIsNotBlamedForAQueryThatAnEarlierOneHasLost() {
    MapLink earlier = new MapLink(0, 1);
    earlier.ask(List.of(), 0);
    link.ask(List.of(earlier), 0);
    earlier.excuse(SECOND);
    link.excuse(SECOND);
    assertThat(List.of(earlier.isOverdue(SECOND), link.isOverdue(SECOND)))
        .containsExactly(true, false);
  }

  @ParameterizedTest
  @CsvSource({"2, 200", "100, 10000", "900, 20000"})
  void aLinkRestsTheLongerTheSlowerItsLastTrainWas(long trainMs, long restMs) {
    link.ask(List.of(), 0);
    link.answer(0);
    link.follow(trainMs * MS);
    assertThat(List.of(link.hasRested(restMs * MS - 1), link.hasRested(restMs * MS)))
        .containsExactly(false, true);
  }

  @Test
  void aLinkIsFreshWhileItsLastTwoTrainsAreRecent() {
    link.answer(SECOND);
    link.follow(MS);
    link.answer(5 * SECOND);
    link.follow(MS);
    assertThat(link.isFresh(5 * SECOND)).isFalse();
    link.follow(MS);
    assertThat(link.isFresh(6 * SECOND)).isTrue();
  }
}
