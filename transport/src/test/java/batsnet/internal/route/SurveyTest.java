package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static batsnet.internal.route.Maps.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.RoutingMessage.Probing;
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
}
