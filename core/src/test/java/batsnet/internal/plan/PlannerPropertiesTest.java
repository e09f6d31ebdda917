package batsnet.internal.plan;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.Objective;
import batsnet.core.PerLink;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class PlannerPropertiesTest {
  @Property(tries = 300, seed = "1", edgeCases = EdgeCasesMode.NONE)
  void anythingThatARelayMeasuresGivesAUsablePlan(@ForAll("measured") Problem problem) {
    for (Plan plan : List.of(Planner.best(problem), Planner.at(problem, 20))) {
      for (TVector t : List.of(plan.byInnovativeRank(), plan.byOwnRank())) {
        assertThat(t.values()).hasSize(problem.batchSize() + 1).startsWith(0.0).isSorted();
        assertThat(t.most()).isBetween(0.0, 16.0 * problem.batchSize());
      }
      assertThat(plan.idlePerBatch()).isFinite().isNotNegative();
      assertThat(plan.packetEfficiency()).isFinite().isNotNegative();
      assertThat(plan.timeEfficiency()).isBetween(0.0, problem.channel().capacity() * 1.0001);
    }
  }

  @Provide
  Arbitrary<Problem> measured() {
    Arbitrary<Double> loss =
        Arbitraries.oneOf(
            Arbitraries.of(0.0, 1e-300, 1e-9, 1 - 1e-5, 1 - 1e-12, 1.0),
            Arbitraries.doubles().between(0, 1).ofScale(3));
    Arbitrary<Double> burst = Arbitraries.of(0.0, 0.0, 0.3, 1.0, 2.5, 8.0, 1e6);
    Arbitrary<Channel> channel =
        Combinators.combine(
                Combinators.combine(loss, loss, loss).as(PerLink::new),
                Combinators.combine(burst, burst, burst).as(PerLink::new),
                Arbitraries.doubles().between(-2, 2).map(power -> Math.pow(10, power)))
            .as(Channel::new);
    return Combinators.combine(
            channel,
            Arbitraries.longs().between(1, 4096),
            Arbitraries.of(4, 5, 8, 16, 16, 27, 64),
            Arbitraries.of(Objective.class))
        .as(Problem::new);
  }
}
