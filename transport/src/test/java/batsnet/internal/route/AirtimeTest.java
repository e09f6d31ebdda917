package batsnet.internal.route;

import static batsnet.internal.route.Maps.chain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.wire.Route;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AirtimeTest {
  private final Maps maps = new Maps();

  @ParameterizedTest
  @CsvSource({"8, 20, 4", "2, 20, 1", "8, 2, 1"})
  void aRoutesCeilingAllowsForARadioThatHasYetToFindItsRate(
      double directMs, double broadcastMs, double gain) {
    maps.link(1, 2, 2, broadcastMs, 1);
    maps.link(1, 50, directMs, broadcastMs, 1);
    assertThat(gainOf(chain(1, 50))).isCloseTo(gain, within(1e-6));
  }

  @Test
  void aRelaysLinkGetsNoSuchAllowance() {
    maps.link(1, 2, 2, 20, 1);
    maps.link(2, 50, 8, 20, 1);
    assertThat(gainOf(chain(1, 2, 50))).isCloseTo(1, within(1e-6));
  }

  @Test
  void norDoesASourceThatServesSeveralNodes() {
    maps.link(1, 2, 2, 20, 1);
    maps.link(1, 50, 8, 20, 1);
    maps.link(1, 51, 8, 20, 1);
    assertThat(gainOf(maps.best(50, 51))).isCloseTo(1, within(1e-6));
  }

  private double gainOf(Route route) {
    Airtime airtime = new Airtime(maps.map, 0);
    return airtime.ceiling(route) / airtime.rate(route);
  }
}
