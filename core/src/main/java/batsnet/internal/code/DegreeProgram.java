package batsnet.internal.code;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;

/**
 * The BATS linear program, restated for a decoder that inactivates. The variables are each degree's
 * share and s, where 1 - exp(-s) of the columns are inactive. With y the share of columns still
 * unknown, and all counts per column, it demands at every y that
 *
 * <ul>
 *   <li>propagation goes on: solvable(y) + s >= -ln y;
 *   <li>no rank is wasted: useful(y / margin) >= y - y ln y, the least that a random sparse system
 *       needs for full rank;
 *   <li>the same holds with a little more rank and a smaller margin if every batch arrives whole,
 *       which is the worst way for the guess to be wrong.
 * </ul>
 */
final class DegreeProgram {
  /**
   * The extra rank, as a share of K, that must suffice if the guess at the ranks is as wrong as it
   * can be.
   */
  private static final double WORST_WASTE = 0.003;

  // The constraints are set at even steps of ln(y / (1 - y)), since both ends of y's range matter.
  private static final double HIGHEST_ODDS = 8;
  private static final double LOWEST_ODDS = 0.015;
  private static final double ODDS_RATIO = 0.72;

  private static final int MAX_ITERATIONS = 2000;

  private final int packets;
  private final int[] degrees;
  private final double spread;
  private final double columns;
  private final double checks;
  private final double checkDegree;

  /** Takes as {@code spread} the share by which one block may stray from the mean. */
  DegreeProgram(int packets, int[] degrees, double spread) {
    this.packets = packets;
    this.degrees = degrees;
    this.spread = spread;
    columns = Precode.columns(packets);
    checks = Precode.sparseChecks(packets);
    checkDegree = Precode.CHECKS_PER_PACKET * packets / checks + 1;
  }

  /** Returns each degree's share, or nothing if no distribution meets the demands. */
  Optional<double[]> solve(RankProfile ranks) {
    if (!ranks.deliversRank()) {
      return Optional.empty();
    }
    List<LinearConstraint> demands = new ArrayList<>();
    demands.add(new LinearConstraint(terms(degree -> 1, 0), Relationship.EQ, 1));
    RankProfile lossless = ranks.lossless();
    for (double odds = HIGHEST_ODDS; odds >= LOWEST_ODDS; odds *= ODDS_RATIO) {
      double y = odds / (1 + odds);
      demands.add(propagates(ranks, y));
      demands.add(wastesAtMost(0, ranks, y, 1 + 2 * spread));
      demands.add(wastesAtMost(WORST_WASTE, lossless, y, 1 + spread / 2));
    }
    try {
      double[] optimum =
          new SimplexSolver()
              .optimize(
                  cost(),
                  new LinearConstraintSet(demands),
                  new NonNegativeConstraint(true),
                  new MaxIter(MAX_ITERATIONS))
              .getPoint();
      return Optional.of(Arrays.copyOf(optimum, degrees.length));
    } catch (MathIllegalStateException infeasible) {
      return Optional.empty();
    }
  }

  /**
   * Products per payload byte. Each degree costs three: one to encode and two to decode. The dense
   * system costs K s^2, taken here by its slope at the usual s = 0.1.
   */
  private LinearObjectiveFunction cost() {
    return new LinearObjectiveFunction(terms(degree -> 3.0 * degree, 0.2 * packets), 0);
  }

  private LinearConstraint propagates(RankProfile ranks, double y) {
    double byChecks = checks * checkDegree * Math.exp(-checkDegree * y) / columns;
    return new LinearConstraint(
        terms(degree -> ranks.solvable(degree, y) * packets / columns, 1),
        Relationship.GEQ,
        -Math.log(y) - byChecks);
  }

  private LinearConstraint wastesAtMost(double waste, RankProfile ranks, double y, double margin) {
    double seen = y / margin;
    double byChecks = (checks * -Math.expm1(-checkDegree * seen) + Precode.DENSE_CHECKS) / columns;
    return new LinearConstraint(
        terms(degree -> ranks.useful(degree, seen) * (1 + waste) * packets / columns, 0),
        Relationship.GEQ,
        y - y * Math.log(y) - byChecks);
  }

  private double[] terms(IntToDoubleFunction perDegree, double perS) {
    double[] terms = new double[degrees.length + 1];
    for (int i = 0; i < degrees.length; i++) {
      terms[i] = perDegree.applyAsDouble(degrees[i]);
    }
    terms[degrees.length] = perS;
    return terms;
  }
}
