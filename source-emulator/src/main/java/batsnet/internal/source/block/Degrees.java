package batsnet.internal.source.block;

import batsnet.internal.code.Block;
import batsnet.internal.code.DegreeDistribution;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Workers.JobKind;
import org.jspecify.annotations.Nullable;

/** Draws each batch's degree, from a distribution optimised for the ranks that a sink sees. */
public final class Degrees {
  /** The change in the mean rank, as a share of M, that is worth another optimisation. */
  private static final double DRIFT = 0.04;

  /**
   * Smaller blocks are not optimised. They end before their ranks are measured, and are cheap to
   * decode anyway.
   */
  private static final int MIN_PACKETS = 512;

  /** A distribution, and the block size and mean rank that it was made for. */
  private record Fit(int packets, double meanRank, DegreeDistribution distribution) {}

  private final NodeContext context;
  private final int batchSize;
  private @Nullable Fit initial;
  private @Nullable Fit optimised;
  private boolean optimising;
  private int term;

  public Degrees(NodeContext context, int batchSize) {
    this.context = context;
    this.batchSize = batchSize;
    term = context.random().nextInt();
  }

  public int draw(Block block, Ranks ranks) {
    term++;
    int packets = block.packets();
    if (optimised == null
        || !suits(optimised, packets)
        || Math.abs(optimised.meanRank() - ranks.mean()) > DRIFT * batchSize) {
      optimise(packets, ranks);
    }
    if (optimised != null && suits(optimised, packets)) {
      int degree = optimised.distribution().degree(term);
      if (block.allowsDegree(degree)) {
        return degree;
      }
    }
    if (initial == null || initial.packets() != packets) {
      initial = new Fit(packets, batchSize, DegreeDistribution.initial(packets, batchSize));
    }
    return initial.distribution().degree(term);
  }

  private static boolean suits(Fit fit, int packets) {
    return Math.abs(fit.packets() - packets) <= packets / 10;
  }

  private void optimise(int packets, Ranks ranks) {
    if (optimising || ranks.shares().isEmpty() || packets < MIN_PACKETS) {
      return;
    }
    optimising = true;
    double[] seen = ranks.distribution();
    context
        .workers()
        .submit(
            JobKind.COMPUTE,
            () ->
                new Fit(
                    packets, ranks.mean(), DegreeDistribution.optimise(packets, batchSize, seen)),
            fit -> {
              optimising = false;
              optimised = fit;
            });
  }
}
