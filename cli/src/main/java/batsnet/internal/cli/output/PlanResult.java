package batsnet.internal.cli.output;

import static java.util.stream.Collectors.joining;

import batsnet.core.Objective;
import batsnet.internal.plan.Channel;
import batsnet.internal.plan.Model;
import batsnet.internal.plan.Plan;
import batsnet.internal.plan.Problem;
import batsnet.internal.plan.UpperBound;
import batsnet.internal.text.Units;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.random.RandomGenerator;

/**
 * What {@code batsnet plan} prints. The components are the fields of its JSON.
 *
 * @param idlePerBatchMonteCarlo NaN for a transfer too long to sample
 */
public record PlanResult(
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

  public static PlanResult of(Problem problem, Plan plan, RandomGenerator random) {
    var model = new Model(problem);
    return new PlanResult(
        problem.objective(),
        plan.batches(),
        plan.tAvg(),
        plan.byInnovativeRank().values(),
        plan.byOwnRank().values(),
        model.innovativeRank(),
        model.overheardRank(),
        plan.expectedRank(),
        plan.idlePerBatch(),
        model.sampledIdlePerBatch(plan.tAvg(), random).orElse(Double.NaN),
        plan.timeEfficiency(),
        plan.packetEfficiency(),
        UpperBound.of(problem),
        problem.channel().capacity());
  }

  /** The settings in one line. */
  static String describe(Problem problem) {
    Channel channel = problem.channel();
    double burst = channel.burst().rd();
    return "F = %s, M = %s, omega = %s; loss sr %s, rd %s, sd %s%s"
        .formatted(
            problem.packets(),
            problem.batchSize(),
            rounded(channel.omega(), 4),
            Units.percent(channel.loss().sr()),
            Units.percent(channel.loss().rd()),
            Units.percent(channel.loss().sd()),
            burst == 0 ? "" : ", in bursts of " + rounded(burst, 2));
  }

  public Summary summary(Problem problem) {
    String sampled =
        Double.isNaN(idlePerBatchMonteCarlo)
            ? ""
            : String.format(Locale.ROOT, " (Monte Carlo: %.2f)", idlePerBatchMonteCarlo);
    return new Summary()
        .add("Settings", describe(problem))
        .add("Objective", objective)
        .add("t_avg", "%.2f recoded packets per batch", tAvg)
        .add("t by innovative rank", vector(t))
        .add("t by the relay's rank", vector(tByOwnRank))
        .add("Batches", batches)
        .add("Rank per batch", "%.2f at the sink, %.2f by overhearing", expectedRank, overheardRank)
        .add("Idle per batch", "%.4f slots%s", idlePerBatch, sampled)
        .add("Time efficiency", "%.4f packets per slot%s", timeEfficiency, surplus(problem))
        .add("Upper bound", "%.4f with no idle time", upperBound)
        .add("Capacity", "%.4f for any scheme", capacity)
        .add("Packet efficiency", "%.4f packets per transmission", packetEfficiency);
  }

  /**
   * A note for inputs of a batch or two, whose efficiency the model overstates by crediting all B·E
   * packets.
   */
  private String surplus(Problem problem) {
    double wanted = problem.packets() / (batches * expectedRank);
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
