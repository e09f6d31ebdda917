package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static batsnet.internal.route.Maps.SECOND;
import static batsnet.internal.route.Maps.chain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.internal.wire.Route;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CandidateTest {
  private static final Route RELAYED = chain(1, 2, 50);
  private final Maps maps = new Maps();

  @Test
  void aBroadcastCostsTheRelayOnlyWhatTheSinkHasNotOverheard() {
    triangle(4, 0.8, 0.5);
    // The source sends 1 / 0.9 times, and the relay 0.4 / 0.9 / 0.8 times.
    assertThat(new Airtime(maps.map, 0).of(RELAYED.broadcastingTo(1)))
        .isCloseTo(4.0 * MS * (1 + 0.4 / 0.8) / 0.9 * 1.06, withinPercentage(0.1));
  }

  @Test
  void onARadioWithOneRateTheNodesBroadcastWhereTheSinkOverhears() {
    triangle(4.4, 0.8, 0.4);
    assertThat(maps.best(50)).isEqualTo(RELAYED.broadcastingTo(1));
  }

  @Test
  void aLossyUnicastCostsMoreThanItsRetries() {
    MapLink link = maps.link(1, 50, 4, 4, 0.25);
    assertThat(new Airtime(maps.map, 0).of(link)).isCloseTo(8 * 4.0 * MS, withinPercentage(0.1));
  }

  @Test
  void onARadioThatAdaptsItsRateNoBroadcastToOneNodeIsWeighed() {
    triangle(2, 0.8, 0.4);
    assertThat(maps.candidates(null, 50)).isNotEmpty().allMatch(route -> route.broadcasts() == 0);
  }

  @ParameterizedTest
  @CsvSource({"5, 1", "6, 0"})
  void oneBroadcastServesSeveralSinksIfItIsFarFasterThanTheirCopies(
      double broadcastMs, int broadcasts) {
    IntStream.range(50, 54).forEach(sink -> maps.link(1, sink, 2, broadcastMs, 1));
    assertThat(maps.best(50, 51, 52, 53).broadcasts()).isEqualTo(broadcasts);
  }

  @Test
  void sinksThatOverhearShareOneUnicast() {
    IntStream.range(50, 54).forEach(sink -> maps.link(1, sink, 2, 5, 1));
    overhearAll();
    assertThat(maps.candidates(null, 50, 51, 52, 53))
        .isNotEmpty()
        .allMatch(route -> route.broadcasts() == 0);
    Airtime airtime = new Airtime(maps.map, 0);
    assertThat(airtime.of(maps.best(50, 51, 52, 53))).isLessThan(2 * airtime.of(chain(1, 50)));
  }

  @Test
  void theyAreServedByOneSenderThoughSomeAreNearerToAnother() {
    maps.link(1, 2, 1);
    maps.link(1, 50, 1);
    maps.link(1, 51, 9);
    maps.link(1, 52, 9);
    IntStream.range(50, 53).forEach(sink -> maps.link(2, sink, 1.1));
    assertThat(maps.best(50, 51, 52).nextNodes(0)).contains(50);

    overhearAll();
    assertThat(maps.best(50, 51, 52).nextNodes(0)).containsExactly(2);
  }

  @Test
  void aRelayIsWorthMoreWhereTheSinkOverhearsTheSource() {
    maps.link(1, 2, 1);
    maps.link(2, 50, 1);
    maps.link(1, 50, 1.68);
    assertThat(maps.best(50)).isEqualTo(chain(1, 50));

    overhearAll();
    assertThat(maps.best(50)).isEqualTo(RELAYED);
  }

  @Test
  void oneCandidateGoesRoundTheSlowestLinkInUse() {
    maps.link(1, 2, 2);
    maps.link(2, 50, 2);
    maps.link(1, 50, 1);
    assertThat(maps.candidates(null, 50)).doesNotContain(RELAYED);
    assertThat(maps.candidates(chain(1, 50), 50)).contains(RELAYED);
  }

  @Test
  void oneTakesTheCleanLinksThoughTheirRadiosSeemSlow() {
    maps.link(1, 2, 2);
    maps.link(2, 50, 17);
    maps.link(1, 50, 10, 0, 0.8);
    assertThat(maps.best(50)).isEqualTo(chain(1, 50));
    assertThat(maps.candidates(null, 50)).contains(RELAYED);
  }

  @Test
  void aLinkThatIsUntimedOrOverdueIsWorseThanAnyOther() {
    MapLink slow = maps.link(1, 2, 50);
    MapLink untimed = maps.link(1, 3, 0);
    MapLink overdue = maps.link(1, 4, 1);
    overdue.ask(List.of(), 0);
    Airtime airtime = new Airtime(maps.map, SECOND);
    assertThat(airtime.of(untimed)).isStrictlyBetween(airtime.of(slow), airtime.of(overdue));
  }

  /** Broadcasts take 4 ms, and the direct link is too lossy for unicast trains. */
  private void triangle(double unicastMs, double hopDelivery, double directDelivery) {
    maps.link(1, 2, unicastMs, 4, hopDelivery);
    maps.link(2, 50, unicastMs, 4, hopDelivery);
    maps.link(1, 50, 0, 4, directDelivery);
  }

  private void overhearAll() {
    maps.map.nodes().forEach(node -> node.overhears = true);
  }
}
