package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.medium.WifiSettings.OUT_OF_REACH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.internal.testbed.medium.Fading;
import batsnet.internal.testbed.medium.Host;
import batsnet.internal.testbed.medium.WifiFlood;
import batsnet.internal.testbed.medium.WifiRate;
import batsnet.internal.testbed.medium.WifiSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The 802.11n medium itself, against arithmetic and against ns-3. */
class WifiChannelTest {
  private static final long SATURATING = 70 * MBIT;

  private final List<Integer> arrivals = new ArrayList<>();
  private TestNetwork net;
  private List<Host> hosts;
  private int sent;

  /** The figures are the means of 16 seeds in ns-3.37, from {@code tools/wifi-n-flood.cc}. */
  @ParameterizedTest
  @CsvSource({
    "1, 9, 0, 13.09, 215, 8.1",
    "1, 14, 0, 23.79, 111, 14.7",
    "1, 18, 0, 32.64, 80, 18.0",
    "1, 28, 0, 58.09, 47, 27.2",
    "2, 18, 8, 14.53, 253, 18.3",
    "2, 28, 18, 26.26, 158, 26.8"
  })
  void aFloodOfUnicastsFaresAsInNs3(
      int hops, double nearDb, double farDb, double megabits, double delayMs, double aggregate) {
    var flood = new WifiFlood(WifiSettings.of(nearDb, nearDb, farDb), hops, true, SATURATING);
    List<WifiFlood.Result> runs =
        LongStream.rangeClosed(1, 8).mapToObj(seed -> flood.run(10, seed)).toList();
    assertThat(mean(runs, WifiFlood.Result::megabits)).isCloseTo(megabits, withinPercentage(10));
    assertThat(mean(runs, WifiFlood.Result::delayMs)).isCloseTo(delayMs, withinPercentage(15));
    assertThat(mean(runs, WifiFlood.Result::aggregate)).isCloseTo(aggregate, withinPercentage(10));
  }

  @ParameterizedTest
  @CsvSource({"OFDM_6, 18, 5.48", "OFDM_6, 4, 4.52", "DSSS_1, 9, 0.92"})
  void broadcastsGoSinglyAtTheSpeedOfNs3AndWaitHalfASecondAtMost(
      WifiRate rate, double snrDb, double megabits) {
    WifiSettings settings = WifiSettings.of(snrDb, 0, 0).withBroadcastRate(rate);
    WifiFlood.Result run = new WifiFlood(settings, 1, false, 8 * MBIT).run(30, 1);
    assertThat(run.megabits()).isCloseTo(megabits, withinPercentage(5));
    assertThat(run.aggregate()).isEqualTo(1);
    assertThat(run.tailDelayMs()).isBetween(495.0, 515.0);
  }

  @Test
  void aSeedDecidesTheWholeRun() {
    var flood = new WifiFlood(WifiSettings.of(14, 14, 2), 2, true, SATURATING);
    assertThat(flood.run(1, 7)).isEqualTo(flood.run(1, 7)).isNotEqualTo(flood.run(1, 8));
  }

  @Test
  void fadingDelaysALightStreamNowAndThen() {
    WifiSettings fading = WifiSettings.of(9, 0, 0);
    assertThat(new WifiFlood(fading, 1, true, 6 * MBIT).run(20, 1).tailDelayMs()).isGreaterThan(30);
    assertThat(new WifiFlood(fading.withFading(Fading.NONE), 1, true, 6 * MBIT).run(20, 1))
        .satisfies(steady -> assertThat(steady.tailDelayMs()).isLessThan(5));
  }

  @Test
  void hostsThatCannotSenseEachOtherCollideAtTheOneBetween() {
    assertThat(attemptsForEachFrame(OUT_OF_REACH)).isGreaterThan(2);
    assertThat(attemptsForEachFrame(20)).isLessThan(1.05);
  }

  @Test
  void retriesHideLossAndKeepTheOrder() {
    build(WifiSettings.of(12, 0, 0));
    for (int burst = 0; burst < 200; burst++) {
      send(0, 1, 20);
      net.run(50 * MS);
    }
    net.run(SECOND);
    assertThat(hosts.get(0).frames()).as("frames with retries").isGreaterThan(sent * 11L / 10);
    assertThat(arrivals).isSorted().doesNotHaveDuplicates().hasSizeGreaterThan(sent * 99 / 100);
  }

  @Test
  void theQueueHolds256FramesForAllPeersTogether() {
    build(WifiSettings.of(40, 40, 40));
    send(0, 1, 200);
    send(0, 2, 100);
    net.run(SECOND);
    assertThat(arrivals)
        .containsExactlyInAnyOrderElementsOf(IntStream.range(0, 256).boxed().toList());
    assertThat(hosts.get(0).queueDrops()).isEqualTo(44);
  }

  @Test
  void framesForAHostThatHasLeftExpireAndTheLinkWorksWhenItIsBack() {
    build(WifiSettings.of(30, 0, 0));
    net.wifi().signals().set(0, 1, OUT_OF_REACH);
    send(0, 1, 50);
    net.run(600 * MS);
    assertThat(hosts.get(0).queueDrops()).isEqualTo(50);

    net.wifi().signals().set(0, 1, 30);
    send(0, 1, 2);
    net.run(100 * MS);
    assertThat(arrivals).containsExactly(50, 51);
  }

  @Test
  void aFrameThatGoesAloneIsTriedSevenTimes() {
    build(WifiSettings.of(OUT_OF_REACH, 0, 0));
    send(0, 1, 1);
    net.run(SECOND);
    assertThat(hosts.get(0).frames()).isEqualTo(7);
  }

  /** The last host starts each of its frames while the first is sending. */
  private double attemptsForEachFrame(double betweenEndsDb) {
    build(WifiSettings.of(30, 30, betweenEndsDb).withFading(Fading.NONE));
    int frames = 200;
    for (int i = 0; i < frames; i++) {
      send(0, 1, 1);
      net.run(MS / 10);
      send(2, 1, 1);
      net.run(50 * MS);
    }
    return (double) hosts.get(0).frames() / frames;
  }

  private void build(WifiSettings settings) {
    net = TestNetwork.overWifi(settings).build();
    hosts = IntStream.range(0, 3).mapToObj(net.network::newHost).toList();
    arrivals.clear();
  }

  private void send(int from, int to, int frames) {
    List<Host> path = List.of(hosts.get(from), hosts.get(to));
    for (int i = 0; i < frames; i++) {
      int number = sent++;
      new RoutedPacket(net.network.medium(), path, 1500, () -> arrivals.add(number)).send();
    }
  }

  private static double mean(List<WifiFlood.Result> runs, ToDoubleFunction<WifiFlood.Result> of) {
    return runs.stream().mapToDouble(of).average().orElseThrow();
  }
}
