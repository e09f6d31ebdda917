package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static batsnet.internal.route.Maps.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.LinkFigures;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MapLinkTest {
  private final MapLink link = new MapLink(1, 2);

  @Test
  void aLinkIsOverdueFromItsFirstUnansweredQueryUntilItAnswers() {
    link.ask(List.of(), 0);
    link.ask(List.of(), 200 * MS);
    assertThat(List.of(link.isOverdue(200 * MS), link.isOverdue(300 * MS)))
        .containsExactly(false, true);
    link.answer(SECOND);
    assertThat(link.isOverdue(SECOND)).isFalse();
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
  @CsvSource({"1, 4", "5, 8"})
  void theFiguresOfBothEndsCountUnlessOneIsMuchOlder(long ageSeconds, double trainMs) {
    link.learn(1, new LinkFigures(2 * MS, 0, 1, ageSeconds * SECOND), 9 * SECOND);
    link.learn(2, new LinkFigures(8 * MS, 0, 1, 0), 9 * SECOND);
    assertThat(Math.round(link.trainNs() / MS)).isEqualTo(Math.round(trainMs));
  }

  @Test
  void aLinkIsNoLongerOverdueOnceATrainHasCrossedIt() {
    link.ask(List.of(), SECOND);
    link.learn(1, new LinkFigures(MS, 0, 1, 2 * SECOND), 3 * SECOND);
    assertThat(link.isOverdue(3 * SECOND)).isTrue();
    link.learn(1, new LinkFigures(MS, 0, 1, SECOND), 3 * SECOND);
    assertThat(link.isOverdue(3 * SECOND)).isFalse();
  }

  @Test
  void timesUnderAMillisecondCountAlike() {
    link.learn(1, new LinkFigures(MS / 10, MS / 5, 1, 0), 0);
    assertThat(List.of(link.trainNs(), link.broadcastNs())).containsOnly(1e6);
  }
}
