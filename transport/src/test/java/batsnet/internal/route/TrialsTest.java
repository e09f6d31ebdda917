package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static batsnet.internal.route.Maps.SECOND;
import static batsnet.internal.route.Maps.chain;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.Route;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrialsTest {
  private static final Route USUAL = chain(1, 2, 50);
  private static final Route OTHER = chain(1, 50);
  private static final long STEP_NS = 50 * MS;

  private Trials trials = new Trials(USUAL, true, 0);

  /** In packets a second. A route that is not listed carries nothing. */
  private final Map<Route, Double> rates = new HashMap<>(Map.of(USUAL, 1000.0));

  private final Map<Route, Long> usedNs = new HashMap<>();
  private Route usual = USUAL;
  private Route route = usual;
  private Route candidate = OTHER;

  /** What the map promises of the candidate. It is right about the usual route. */
  private double promised = 1000;

  private double ceiling;
  private boolean adapts = true;

  private final Trials.Promise promise =
      new Trials.Promise() {
        @Override
        public double rate(Route each) {
          return (each.equals(usual) ? 1000 : promised) / SECOND;
        }

        @Override
        public double ceiling(Route each) {
          return Math.max(rate(each), ceiling / SECOND);
        }

        @Override
        public boolean adapts() {
          return adapts;
        }
      };

  private long nowNs;
  private double packets;

  @ParameterizedTest
  @CsvSource({"1050, true", "950, false"})
  void aRouteIsKeptIfItWins(double rate, boolean kept) {
    rates.put(OTHER, rate);
    run(20);
    assertThat(usedNs.get(OTHER) > 3 * usedNs.get(USUAL)).isEqualTo(kept);
    assertThat(usedNs.get(USUAL) > 3 * usedNs.get(OTHER)).isEqualTo(!kept);
  }

  @ParameterizedTest
  @CsvSource({"true, 800, true", "true, 700, false", "false, 950, true", "false, 900, false"})
  void aRouteIsTriedOnlyIfItMayWellWinByATenth(boolean adapts, double promise, boolean tried) {
    this.adapts = adapts;
    promised = promise;
    run(4);
    assertThat(usedNs.containsKey(OTHER)).isEqualTo(tried);
  }

  @Test
  void aRouteThatWinsIsKeptThoughTheMapPromisesLess() {
    promised = 800;
    rates.put(OTHER, 1200.0);
    run(20);
    assertThat(usedNs.get(OTHER)).isGreaterThan(17 * SECOND);
  }

  @ParameterizedTest
  @CsvSource({
    "true, 1000, 1200, true",
    "false, 1000, 1200, false",
    "true, 1000, 1000, false",
    "true, 1400, 1200, false"
  })
  void atTheStartARouteIsTriedIfItsCeilingCouldMakeItWin(
      boolean atStart, double usualRate, double ceiling, boolean tried) {
    rates.put(USUAL, usualRate);
    this.ceiling = ceiling;
    trials = new Trials(USUAL, atStart, 0);
    promised = 450;
    run(5);
    assertThat(usedNs.containsKey(candidate)).isEqualTo(tried);
  }

  @ParameterizedTest
  @CsvSource({"true, 1800", "false, 1000"})
  void aFlowsFirstRouteGetsLongerToShowWhatItCarries(boolean atStart, long ms) {
    trials = new Trials(USUAL, atStart, 0);
    rates.put(OTHER, 2000.0);
    run(5);
    assertThat(usedNs.get(USUAL)).isBetween((ms - 100) * MS, (ms + 100) * MS);
  }

  @Test
  void eachFurtherSinkAddsToThat() {
    route =
        new Route(
            List.of(
                new Route.Stop(1, 0, false),
                new Route.Stop(50, 0, false),
                new Route.Stop(51, 0, false)));
    usual = route;
    trials = new Trials(usual, true, 0);
    rates.put(usual, 1000.0);
    rates.put(OTHER, 2000.0);
    run(5);
    assertThat(usedNs.get(usual)).isBetween(2600 * MS, 2900 * MS);
  }

  @Test
  void aTrialThatFallsBehindIsGivenUpEarly() {
    run(4);
    assertThat(usedNs.get(OTHER)).isBetween(Trials.MOST_BEHIND_NS, 2 * Trials.MOST_BEHIND_NS);
  }

  @Test
  void trialsOfEverNewRoutesLoseAHundredthOfTheTime() {
    for (int relay = 3; relay < 103; relay++) {
      candidate = chain(1, relay, 500);
      run(2);
    }
    assertThat(packets / 200_000).isBetween(0.985, 0.995);
  }

  @Test
  void aRouteThatLostNarrowlyIsTriedAgainOnlyAfterAWhile() {
    rates.put(OTHER, 700.0);
    run(30);
    long firstNs = usedNs.get(OTHER);
    assertThat(firstNs).isLessThan(1500 * MS);
    run(20);
    assertThat(usedNs.get(OTHER)).isGreaterThan(firstNs);
  }

  @ParameterizedTest
  @CsvSource({"500, true", "2000, true", "800, false"})
  void aLargeChangeOfGoodputShowsThatNodesHaveMoved(double rate, boolean moved) {
    candidate = USUAL;
    run(5);
    rates.put(USUAL, rate);
    run(5);
    assertThat(trials.hasMoved()).isEqualTo(moved);
  }

  private void run(int seconds) {
    for (long endNs = nowNs + seconds * SECOND; nowNs < endNs; ) {
      trials.opened(nowNs);
      nowNs += STEP_NS;
      usedNs.merge(route, STEP_NS, Long::sum);
      packets += rates.getOrDefault(route, 0.0) * STEP_NS / SECOND;
      trials.progress(packets, nowNs);
      route = trials.choose(List.of(usual, candidate), promise, nowNs);
    }
  }
}
