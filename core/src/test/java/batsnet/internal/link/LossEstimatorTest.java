package batsnet.internal.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.internal.emulation.LossChain;
import java.lang.management.ManagementFactory;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LossEstimatorTest {
  @ParameterizedTest(name = "loss {0}, burst {1}, read every {2} packets")
  @CsvSource({
    "0, 0, 1",
    "0.02, 0, 1",
    "0.2, 0, 1",
    "0.5, 0, 1",
    "0.5, 0, 16",
    "0.5, 0, 400",
    "0.8, 0, 16",
    "0.95, 0, 1",
    "0.2, 8, 1",
    "0.5, 8, 16",
    "0.8, 8, 16",
    "0.2, 20, 16"
  })
  void theSteadyErrorIsAtMostTwoPercent(double loss, double burst, int interval) {
    var link = new MeasuredLink(1, burst, interval);
    link.send(20_000, loss);

    double[] errors = DoubleStream.generate(() -> link.send(500, loss) - loss).limit(600).toArray();

    double rms = Math.sqrt(DoubleStream.of(errors).map(e -> e * e).average().orElseThrow());
    assertThat(rms).isLessThanOrEqualTo(0.02);
    assertThat(link.estimator.standardError()).isBetween(rms / 2, 2 * rms + 0.002);
  }

  @ParameterizedTest(name = "from {0} to {1}")
  @CsvSource({
    "0, 0.3",
    "0.3, 0",
    "0.2, 0.3",
    "0.2, 0.8",
    "0.8, 0.2",
    "0.5, 0.44",
    "0.8, 0.95",
    "1, 0.2"
  })
  void aStepIsFollowedToFivePercentInAThousandPackets(double before, double after) {
    long misses =
        LongStream.range(0, 200)
            .mapToObj(seed -> new MeasuredLink(seed, 0, 16))
            .filter(
                link -> {
                  link.send(3000, before);
                  return Math.abs(link.send(1000, after) - after) > 0.05;
                })
            .count();

    // Five percent is as little as three standard errors of 1,000 packets, so a run may miss.
    assertThat(misses).isLessThanOrEqualTo(2);
  }

  @Test
  void aLinkWithoutBurstsTakesLittleMemoryHoweverLongItRuns() {
    var threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    long bytes = 0;
    // The first run also loads the classes.
    for (int run = 0; run < 2; run++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      var steady = new LossEstimator(0.2);
      for (int i = 0; i < 1000; i++) {
        steady.observe(50, 10, 8);
      }
      bytes = threads.getCurrentThreadAllocatedBytes() - before;
    }

    assertThat(bytes).isBetween(1L, 8000L);
  }

  @Test
  void aLargeStepIsFollowedLongBeforeTheWindowHasPassed() {
    var link = new MeasuredLink(1, 0, 1);
    link.send(5000, 0.05);

    assertThat(link.send(200, 0.6)).isBetween(0.5, 0.7);
  }

  @ParameterizedTest(name = "loss {0}, burst {1}")
  @CsvSource({"0.2, 2", "0.2, 8", "0.05, 4", "0.8, 8", "0.3, 30"})
  void burstsAreNoticedAndMeasured(double loss, double burst) {
    var link = new MeasuredLink(1, burst, 16);

    link.send(30_000, loss);

    assertThat(link.estimator.bursty()).isTrue();
    assertThat(link.estimator.burst()).isCloseTo(burst, withinPercentage(20));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01, 0.2, 0.5, 0.8, 0.95})
  void independentLossesAreNeverCalledBursty(double loss) {
    var link = new MeasuredLink(1, 0, 1);
    for (int sent = 0; sent < 200_000; sent += 32) {
      link.send(32, loss);

      assertThat(link.estimator.bursty()).as("after %d packets", sent).isFalse();
    }
  }

  @Test
  void theVerdictClearsWhenTheBurstsEnd() {
    var link = new MeasuredLink(1, 8, 16);
    link.send(20_000, 0.2);

    link.chain = new LossChain(0, new SplittableRandom(2));
    link.send(2000, 0.2);

    assertThat(link.estimator.bursty()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.2})
  void aBlackoutIsForgottenInAThousandPackets(double loss) {
    var link = new MeasuredLink(1, 0, 1);
    link.send(5000, loss);
    link.send(5000, 1);

    assertThat(link.send(1000, loss)).isBetween(loss - 0.05, loss + 0.05);
    assertThat(link.estimator.bursty()).isFalse();
  }

  @Test
  void theFirstGuessHoldsUntilPacketsRefuteIt() {
    var estimator = new LossEstimator(0.8);
    assertThat(estimator.loss()).isEqualTo(0.8);

    estimator.observe(16, 0, 0);

    assertThat(estimator.loss()).isZero();
    assertThat(estimator.standardError()).isPositive();
  }

  @Test
  void aQuietSenderChangesNothing() {
    var link = new MeasuredLink(1, 0, 1);
    double loss = link.send(2000, 0.3);

    for (int i = 0; i < 10_000; i++) {
      link.estimator.observe(0, 0, 0);
    }

    assertThat(link.estimator.loss()).isEqualTo(loss);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void absurdCountsGivePossibleFiguresAndAreSoonForgotten(long seed) {
    var random = new SplittableRandom(seed);
    var link = new MeasuredLink(seed, 0, 16);
    for (int i = 0; i < 2000; i++) {
      link.estimator.observe(anySize(random), anySize(random), anySize(random));

      assertThat(link.estimator.loss()).isBetween(0.0, 1.0);
      assertThat(link.estimator.burst()).isFinite().isNotNegative();
      assertThat(link.estimator.standardError()).isFinite().isPositive();
    }
    assertThat(link.send(2000, 0.2)).isBetween(0.15, 0.25);
  }

  private static int anySize(SplittableRandom random) {
    return random.nextInt() >> random.nextInt(Integer.SIZE);
  }

  /** An emulated link whose receiver's counts reach an estimator every so many packets. */
  private static final class MeasuredLink {
    final LossEstimator estimator = new LossEstimator(0.2);
    LossChain chain;
    private final SequenceWindow window = new SequenceWindow(0);
    private final int interval;
    private LinkCounts observed = LinkCounts.ZERO;
    private int sequence;

    MeasuredLink(long seed, double burst, int interval) {
      this.chain = new LossChain(burst, new SplittableRandom(seed));
      this.interval = interval;
    }

    /** Returns the estimate afterwards. */
    double send(int packets, double loss) {
      for (int i = 0; i < packets; i++) {
        sequence++;
        if (!chain.loses(loss)) {
          window.accept(sequence, new SocketDrops());
        }
        if (sequence % interval == 0) {
          LinkCounts news = window.counts().minus(observed);
          estimator.observe(news.sent(), news.lost(), news.runs());
          observed = window.counts();
        }
      }
      return estimator.loss();
    }
  }
}
