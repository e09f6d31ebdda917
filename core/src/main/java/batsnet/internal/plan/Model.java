package batsnet.internal.plan;

import batsnet.core.Link;
import batsnet.internal.plan.AdaptiveRecoding.Allocation;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;

/** The paper's model of one problem: what follows from each choice of t_avg. Immutable. */
public final class Model {
  /** Keeps rounding error from adding a batch when E is exactly F/B. */
  private static final double ROUNDING = 1e-12;

  /** The batches that a Monte Carlo estimate plays out, over all its runs. */
  private static final int SAMPLED_BATCHES = 1_000_000;

  private static final int FEWEST_RUNS = 100;

  private final Problem problem;
  private final InnovativeRank ranks;
  private final double[] h;
  private final ExpectedRank expected;
  private final AdaptiveRecoding recoding;

  /** Works out the rank distribution, E(r, t) and the greedy order. */
  public Model(Problem problem) {
    this.problem = problem;
    ranks = new InnovativeRank(problem.channel(), problem.batchSize());
    h = ranks.distribution();
    expected =
        ExpectedRank.across(GilbertElliott.of(problem.channel(), Link.RD), problem.batchSize());
    recoding = new AdaptiveRecoding(h, expected, ranks.overheard());
  }

  /** The outcome of adaptive recoding with this t_avg. */
  public OperatingPoint at(double tAvg) {
    return outcome(recoding.spend(tAvg));
  }

  /** D/B at this t_avg by Monte Carlo, unless the transfer is too long to play out many times. */
  public OptionalDouble sampledIdlePerBatch(double tAvg, RandomGenerator random) {
    Allocation allocation = recoding.spend(tAvg);
    long batches = batchesFor(allocation.expectedRank());
    int runs = (int) (SAMPLED_BATCHES / batches);
    return runs < FEWEST_RUNS
        ? OptionalDouble.empty()
        : OptionalDouble.of(idleTime(allocation).monteCarlo(batches, runs, random) / batches);
  }

  /** h: the chance of each innovative rank from 0 to M. */
  public List<Double> innovativeRank() {
    return Arrays.stream(h).boxed().toList();
  }

  /** R: the mean rank that the sink has by overhearing alone. */
  public double overheardRank() {
    return ranks.overheard();
  }

  Problem problem() {
    return problem;
  }

  AdaptiveRecoding recoding() {
    return recoding;
  }

  /** Adaptive recoding for a relay that does not know what the sink has overheard. */
  AdaptiveRecoding recodingByOwnRank() {
    return new AdaptiveRecoding(
        ranks.ownDistribution(), expected.byOwnRank(ranks), ranks.overheard());
  }

  /** B = ⌈F/E⌉, which saturates as E goes to 0. */
  long batchesFor(double expectedRank) {
    return (long) Math.ceil(problem.packets() / expectedRank * (1 - ROUNDING));
  }

  OperatingPoint outcome(Allocation allocation) {
    double rank = allocation.expectedRank();
    if (rank == 0) {
      return new OperatingPoint(problem.sourceSlots(), allocation.tAvg(), 0, 0, 0);
    }
    long batches = batchesFor(rank);
    double idle = idleTime(allocation).exact(batches);
    return new OperatingPoint(
        problem.sourceSlots(), allocation.tAvg(), rank, batches, idle / batches);
  }

  private IdleTime idleTime(Allocation allocation) {
    return new IdleTime(PacketCount.perBatch(h, allocation.t()), problem.sourceSlots());
  }
}
