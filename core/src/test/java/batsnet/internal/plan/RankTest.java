package batsnet.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.core.Link;
import batsnet.core.PerLink;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** h and E(r, t), against closed forms and against a count of every pattern of losses. */
class RankTest {
  private static final int M = 6;
  private static final Channel BURSTY =
      new Channel(new PerLink(0.2, 0.3, 0.75), new PerLink(4, 3, 8), 1);

  @Test
  void independentLossesGiveBinomialRanks() {
    var ranks = new InnovativeRank(Channel.PAPER, 16);

    assertThat(ranks.distribution()).containsExactly(binomial(16, 0.8 * 0.8), within(1e-12));
    assertThat(ranks.ownDistribution()).containsExactly(binomial(16, 0.8), within(1e-12));
    assertThat(ranks.givenOwnRank(5)).containsExactly(binomial(5, 0.8), within(1e-12));
    assertThat(ranks.overheard()).isCloseTo(3.2, within(1e-12));
  }

  @Test
  void burstyRanksMatchEveryPatternOfLosses() {
    double[] h = new double[M + 1];
    for (int atRelay = 0; atRelay < 1 << M; atRelay++) {
      for (int atSink = 0; atSink < 1 << M; atSink++) {
        h[Integer.bitCount(atRelay & ~atSink)] +=
            chance(Link.SR, atRelay, M) * chance(Link.SD, atSink, M);
      }
    }

    assertThat(new InnovativeRank(BURSTY, M).distribution()).containsExactly(h, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"0, 5", "1, 1", "1, 9", "4, 3", "4, 12", "6, 8"})
  void expectedRankIsTheMeanOfTheUsefulArrivals(int r, int t) {
    double[] arrivals = binomial(t, 0.8);
    double independent =
        IntStream.rangeClosed(0, t).mapToDouble(i -> arrivals[i] * Math.min(i, r)).sum();
    double bursty =
        IntStream.range(0, 1 << t)
            .mapToDouble(got -> chance(Link.RD, got, t) * Math.min(Integer.bitCount(got), r))
            .sum();

    assertThat(value(toSink(Channel.PAPER), r, t)).isCloseTo(independent, within(1e-8));
    assertThat(value(toSink(BURSTY), r, t)).isCloseTo(bursty, within(1e-8));
  }

  @Test
  void byOwnRankAveragesOverWhatTheSinkMissed() {
    ExpectedRank known = toSink(Channel.PAPER);
    ExpectedRank unknown = known.byOwnRank(new InnovativeRank(Channel.PAPER, M));

    assertThat(value(unknown, 2, 3))
        .isCloseTo(0.32 * value(known, 1, 3) + 0.64 * value(known, 2, 3), within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"0.8, 2, 4", "0.1, 0.5, 1"})
  void anImpossibleBurstBecomesTheShortestPossible(double loss, double burst, double shortest) {
    var channel = new Channel(new PerLink(loss, 0, 0), new PerLink(burst, 0, 0), 1);
    GilbertElliott link = GilbertElliott.of(channel, Link.SR);

    assertThat(1 / (1 - link.afterLoss())).isCloseTo(shortest, within(1e-9));
    assertThat(loss * link.afterLoss() + (1 - loss) * link.afterArrival())
        .isCloseTo(loss, within(1e-12));
  }

  private static ExpectedRank toSink(Channel channel) {
    return ExpectedRank.across(GilbertElliott.of(channel, Link.RD), M);
  }

  private static double value(ExpectedRank expected, int r, int t) {
    return IntStream.range(0, t).mapToDouble(i -> expected.increment(r, i)).sum();
  }

  private static double[] binomial(int n, double p) {
    return IntStream.rangeClosed(0, n)
        .mapToDouble(new BinomialDistribution(n, p)::probability)
        .toArray();
  }

  /** The chance that a bursty link delivers just the packets whose bits are set in {@code got}. */
  private static double chance(Link link, int got, int packets) {
    double loss = BURSTY.loss().get(link);
    double burstEnds = 1 / BURSTY.burst().get(link);
    double arrives = 1 - loss;
    double chance = 1;
    for (int i = 0; i < packets; i++) {
      boolean arrived = (got >> i & 1) == 1;
      chance *= arrived ? arrives : 1 - arrives;
      arrives = arrived ? 1 - burstEnds * loss / (1 - loss) : burstEnds;
    }
    return chance;
  }
}
