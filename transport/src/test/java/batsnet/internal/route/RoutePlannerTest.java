package batsnet.internal.route;

import static batsnet.internal.route.Maps.SECOND;
import static batsnet.internal.route.Maps.chain;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.LinkFigures;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.Route;
import batsnet.internal.wire.RoutingMessage.Adjacent;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoutePlannerTest {
  private final Maps maps = new Maps();

  @ParameterizedTest
  @CsvSource({"3.3, false", "3.6, true"})
  void aSlowLinkCostsMoreThanItsTime(double directMs, boolean relayed) {
    triangle(directMs);
    assertThat(maps.best(50)).isEqualTo(relayed ? chain(1, 2, 50) : chain(1, 50));
  }

  @Test
  void aSinkPassesNothingOn() {
    maps.link(1, 50, 1);
    maps.link(50, 2, 1);
    maps.link(2, 51, 1);
    assertThat(maps.best(51)).isNull();
  }

  @ParameterizedTest
  @CsvSource({"8, true", "9, false"})
  void aRouteHasNoMoreRelaysThanThereAreHops(int relays, boolean found) {
    IntStream.rangeClosed(1, relays).forEach(node -> maps.link(node, node + 1, 1));
    maps.link(relays + 1, 50, 1);
    assertThat(maps.best(50) != null).isEqualTo(found);
  }

  @Test
  void aFurtherSinkBranchesOffWhereThatCostsLeast() {
    triangle(9);
    maps.link(2, 51, 2.5);
    maps.link(1, 51, 3);
    Route route = maps.best(50, 51);
    assertThat(route.nextNodes(route.indexOf(2))).containsExactly(50, 51);
  }

  @Test
  void theMapIsBoundedAndForgetsWhatNoNodeLists() {
    for (int node = 2; node < 200; node++) {
      maps.map.learn(1, List.of(new Adjacent(node, Role.RELAY, 1472, LinkFigures.NONE)), 0);
    }
    assertThat(maps.map.nodes()).hasSize(NetworkMap.MAX_NODES);
    maps.map.learn(1, List.of(new Adjacent(2, Role.RELAY, 1472, LinkFigures.NONE)), 30 * SECOND);
    maps.map.expire(41 * SECOND);
    assertThat(maps.map.nodes()).extracting(node -> node.id).containsExactly(1, 2);
  }

  private void triangle(double directMs) {
    maps.link(1, 2, 2);
    maps.link(2, 50, 2);
    maps.link(1, 50, directMs);
  }
}
