package batsnet.internal.route;

import static batsnet.internal.route.Maps.MS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkGaugeTest {
  private final LinkGauge gauge = new LinkGauge(0);
  private int serial;

  @Test
  void theFastestOfTheLastTrainsCounts() {
    gauge.timeUnicast(2 * MS, 0);
    expectToStandFor(LinkGauge.KEPT_TRAINS - 1);
  }

  @Test
  void anOldTrainGivesWayToThreeNewOnes() {
    gauge.timeUnicast(2 * MS, -2 * LinkGauge.KEPT_NS);
    expectToStandFor(2);
  }

  @Test
  void aFigureThatIsDoubtedGivesWaySooner() {
    gauge.timeUnicast(2 * MS, 0);
    gauge.doubt();
    expectToStandFor(LinkGauge.TRAINS_TO_REFUTE - 1);
  }

  @Test
  void aTrainThatGotStuckMakesALinkLittleSlowerThanABroadcast() {
    gauge.timeBroadcast(8 * MS);
    gauge.timeBroadcast(30 * MS);
    gauge.timeUnicast(144 * MS, 0);
    assertThat(gauge.unicastNs()).isEqualTo(10 * MS);
  }

  @Test
  void aFigureWorsensGraduallyAsSoundingsAreLost() {
    gauge.timeBroadcast(8 * MS);
    gauge.timeUnicast(2 * MS, 0);
    assertThat(unicastNsAfterLosing(4)).isEqualTo(2 * MS);
    assertThat(unicastNsAfterLosing(9)).isBetween(7 * MS / 2, 4 * MS);
    assertThat(unicastNsAfterLosing(20)).isEqualTo(10 * MS);
  }

  @ParameterizedTest
  @CsvSource({"9, 1, false", "9, 0.8, true", "14, 0.62, false"})
  void aLossThatTheBestLinkSharesIsTakenForCollisionsUpToAPoint(
      int lost, double best, boolean takes) {
    unicastNsAfterLosing(lost);
    assertThat(gauge.takesTrains(best)).isEqualTo(takes);
  }

  @Test
  void theFiguresAreAsOldAsTheNeighboursLastAnswer() {
    gauge.takeEcho(1, 1);
    gauge.countSoundings(1, 10 * MS);
    gauge.countSoundings(2, 20 * MS);
    gauge.timeUnicast(1000 * MS, 1020 * MS);
    assertThat(gauge.figures(1030 * MS).ageNs()).isEqualTo(1020 * MS);
  }

  @Test
  void aLinkThatMayOnlyHaveLostEchoesIsSoundedFurther() {
    gauge.takeEcho(2, 0b11);
    gauge.countSoundings(4, 0);
    assertThat(gauge.needsSoundings()).isTrue();
    gauge.countSoundings(8, 0);
    assertThat(gauge.needsSoundings()).isFalse();
  }

  @Test
  void soundingsCountAsLostUntilAnEchoTellsOfThem() {
    gauge.countSoundings(4, 0);
    assertThat(gauge.figures(0).delivery()).isEqualTo(0.2);
    assertThat(gauge.takesTrains(1)).isFalse();
    gauge.takeEcho(4, 0b1011);
    assertThat(gauge.figures(0).delivery()).isEqualTo(0.875);
    assertThat(gauge.takesTrains(1)).isFalse();
    gauge.takeEcho(8, 0b10111111);
    assertThat(gauge.takesTrains(1)).isTrue();
  }

  @Test
  void doubtLeavesNoSoundings() {
    gauge.takeEcho(32, 0b1111);
    gauge.countSoundings(32, 0);
    gauge.doubt();
    assertThat(gauge.figures(0).delivery()).isEqualTo(1);
    assertThat(gauge.needsSoundings()).isTrue();
  }

  /** Has so many of a further window of soundings get lost. */
  private long unicastNsAfterLosing(int lost) {
    serial += LinkGauge.WINDOW;
    gauge.takeEcho(serial, -1 >>> lost);
    gauge.countSoundings(serial, 0);
    return gauge.unicastNs();
  }

  private void expectToStandFor(int slowerTrains) {
    IntStream.range(0, slowerTrains).forEach(any -> gauge.timeUnicast(9 * MS, 0));
    assertThat(gauge.unicastNs()).isEqualTo(2 * MS);
    gauge.timeUnicast(9 * MS, 0);
    assertThat(gauge.unicastNs()).isEqualTo(9 * MS);
  }
}
