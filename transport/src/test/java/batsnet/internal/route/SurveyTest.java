package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static batsnet.internal.route.Maps.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.RoutingMessage.Answer;
import batsnet.internal.wire.RoutingMessage.Probing;
import batsnet.internal.wire.RoutingMessage.Query;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SurveyTest {
  private final Maps maps = new Maps();
  private final List<Integer> asked = new ArrayList<>();
  private final Survey survey = new Survey(maps.map, query -> asked.add(query.path().get(1)));

  @Test
  void aNewNodeIsAskedFirstAndAFewTimesWithoutARest() {
    maps.link(1, 2, 1);
    maps.map.node(2).name = "known";
    maps.link(1, 3, 1);
    for (long nowNs = 0; nowNs < 5 * SECOND; nowNs += MS) {
      if (survey.hasRested(0.01, nowNs)) {
        survey.askNext(node -> true, Probing.NONE, nowNs);
      }
    }
    assertThat(asked).containsExactly(3, 3, 3, 3, 2);
  }

  @Test
  void aRelayIsNewToTheFlowFromItsFirstAnswerAndNotFromWhenItWasHeard() {
    maps.link(1, 2, 1);
    var answer =
        new Answer(new Query(1, List.of(1, 2), Probing.NONE), "late", false, false, List.of());
    survey.take(answer, 2 * SECOND);
    survey.take(answer, 3 * SECOND);
    assertThat(maps.map.newestRelayNs()).isEqualTo(2 * SECOND);
  }
}
