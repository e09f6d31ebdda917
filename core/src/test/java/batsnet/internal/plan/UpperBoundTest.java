package batsnet.internal.plan;

import static org.apache.commons.math3.optim.linear.Relationship.LEQ;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.core.Link;
import batsnet.core.Objective;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.PivotSelectionRule;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UpperBoundTest {
  @ParameterizedTest(name = "seed {0}")
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void equalsThePapersLinearProgramAndStaysBelowCapacity(long seed) {
    Channel channel = Problems.random(seed, Objective.TIME).channel();
    var problem = new Problem(channel, 100, 4 + (int) seed % 3, Objective.TIME);

    assertThat(UpperBound.of(problem))
        .isCloseTo(linearProgram(problem), within(1e-5))
        .isLessThanOrEqualTo(channel.capacity() + 1e-8);
  }

  /** The variables are s at index 0, then t'[r] at index r and u'[r] at index M + r, from r = 1. */
  private static double linearProgram(Problem problem) {
    int m = problem.batchSize();
    var ranks = new InnovativeRank(problem.channel(), m);
    var expected = ExpectedRank.across(GilbertElliott.of(problem.channel(), Link.RD), m);
    double[] h = ranks.distribution();
    double[] objective = new double[2 * m + 1];
    double[] sourceTime = new double[2 * m + 1];
    double[] relayTime = new double[2 * m + 1];
    objective[0] = ranks.overheard();
    sourceTime[0] = problem.sourceSlots();
    List<LinearConstraint> constraints = new ArrayList<>();
    for (int r = 1; r <= m; r++) {
      objective[m + r] = h[r];
      relayTime[r] = h[r];
      double rank = 0;
      double slope = 1;
      for (int i = 0; i < expected.mostPackets() && slope > 1e-6; i++) {
        // u'[r] <= s·E(r, i) + (t'[r] - s·i)·Δ(r, i)
        slope = expected.increment(r, i);
        double[] tangent = new double[2 * m + 1];
        tangent[0] = i * slope - rank;
        tangent[r] = -slope;
        tangent[m + r] = 1;
        constraints.add(new LinearConstraint(tangent, LEQ, 0));
        rank += slope;
      }
    }
    constraints.add(new LinearConstraint(sourceTime, LEQ, 1));
    constraints.add(new LinearConstraint(relayTime, LEQ, 1));
    return new SimplexSolver(1e-9)
        .optimize(
            new LinearObjectiveFunction(objective, 0),
            new LinearConstraintSet(constraints),
            new NonNegativeConstraint(true),
            PivotSelectionRule.BLAND,
            GoalType.MAXIMIZE)
        .getValue();
  }
}
