package batsnet.internal.cli.output;

import static java.util.stream.Collectors.joining;

import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.plan.Model;
import batsnet.internal.plan.Plan;
import batsnet.internal.plan.Problem;
import batsnet.internal.plan.UpperBound;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * What {@code batsnet plan} prints. The components are the fields of its JSON.
 *
 * @param idlePerBatchMonteCarlo NaN for a transfer too long to sample
 */
public record PlanResult(
    long packets,
    int batchSize,
    PerLink loss,
    Objective objective,
    long batches,
    double tAvg,
    List<Double> t,
    List<Double> tByOwnRank,
    List<Double> innovativeRank,
    double overheardRank,
    double expectedRank,
    double idlePerBatch,
    double idlePerBatchMonteCarlo,
    double timeEfficiency,
    double packetEfficiency,
    double upperBound,
    double capacity) {

  /** Without {@code random}, the slow Monte Carlo estimate is left out. */
  public static PlanResult of(PlanCase solved, @Nullable RandomGenerator random) {
    Problem problem = solved.problem();
    Plan plan = solved.plan();
    var model = new Model(problem);
    return new PlanResult(
        problem.packets(),
        problem.batchSize(),
        problem.channel().loss(),
        problem.objective(),
        plan.batches(),
        plan.tAvg(),
        plan.byInnovativeRank().values(),
        plan.byOwnRank().values(),
        model.innovativeRank(),
        model.overheardRank(),
        plan.expectedRank(),
        plan.idlePerBatch(),
        random == null
            ? Double.NaN
            : model.sampledIdlePerBatch(plan.tAvg(), random).orElse(Double.NaN),
        plan.timeEfficiency(),
        plan.packetEfficiency(),
        UpperBound.of(problem),
        problem.channel().capacity());
  }

  public Summary summary(PlanCase solved) {
    String sampled =
        Double.isNaN(idlePerBatchMonteCarlo)
            ? ""
            : String.format(Locale.ROOT, " (Monte Carlo: %.2f)", idlePerBatchMonteCarlo);
    return new Summary()
        .add("Settings", PlanCase.describe(List.of(solved)))
        .add("Objective", objective)
        .add("t_avg", "%.2f recoded packets per batch", tAvg)
        .add("t by innovative rank", vector(t))
        .add("t by the relay's rank", vector(tByOwnRank))
        .add("Batches", batches)
        .add("Rank per batch", "%.2f at the sink, %.2f by overhearing", expectedRank, overheardRank)
        .add("Idle per batch", "%.4f slots%s", idlePerBatch, sampled)
        .add("Time efficiency", "%.4f packets per slot%s", timeEfficiency, surplus())
        .add("Upper bound", "%.4f with no idle time", upperBound)
        .add("Capacity", "%.4f for any scheme", capacity)
        .add("Packet efficiency", "%.4f packets per transmission", packetEfficiency);
  }

  /**
   * A note for inputs of a batch or two, whose efficiency the model overstates by crediting all B·E
   * packets.
   */
  private String surplus() {
    double wanted = packets / (batches * expectedRank);
    return wanted > 0.9
        ? ""
        : String.format(Locale.ROOT, ", of which %.4f are wanted", wanted * timeEfficiency);
  }

  /** Formats a t-vector, wrapped to fit beside the labels in 80 columns. */
  static String vector(List<Double> t) {
    String line = t.stream().map(packets -> rounded(packets, 2)).collect(joining(" "));
    return (line + " ").replaceAll("(.{1,56}) ", "$1\n").strip();
  }

  static String rounded(double value, int decimals) {
    return BigDecimal.valueOf(value)
        .setScale(decimals, RoundingMode.HALF_UP)
        .stripTrailingZeros()
        .toPlainString();
  }
}
