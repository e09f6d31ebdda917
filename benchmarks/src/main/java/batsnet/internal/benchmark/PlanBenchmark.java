package batsnet.internal.benchmark;

import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.plan.Channel;
import batsnet.internal.plan.Plan;
import batsnet.internal.plan.Planner;
import batsnet.internal.plan.Problem;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.RunnerException;

/** A warm relay's re-plan, on the paper's channel as measured: never twice the same. */
@State(Scope.Thread)
public class PlanBenchmark {
  private static final int BLOCK_PACKETS = 4096;
  private static final int BATCH = 16;

  @Param("0")
  double burst;

  private final SplittableRandom random = new SplittableRandom(1);

  static List<Row> rows() throws RunnerException {
    return List.of(row("independent loss", "0"), row("bursts of 8", "8"));
  }

  private static Row row(String channel, String burst) throws RunnerException {
    double perSecond = Jmh.callsPerSecond(PlanBenchmark.class, "replan", Map.of("burst", burst));
    return new Row.Limit("Re-plan, M = 16, " + channel, "ms", 1000 / perSecond, 50);
  }

  @Benchmark
  public Plan replan() {
    PerLink paper = Channel.PAPER.loss();
    PerLink loss = new PerLink(near(paper.sr()), near(paper.rd()), near(paper.sd()));
    Channel channel = new Channel(loss, new PerLink(burst, burst, burst), near(1));
    return Planner.best(new Problem(channel, BLOCK_PACKETS, BATCH, Objective.TIME));
  }

  private double near(double value) {
    return value + random.nextDouble(-0.02, 0.02);
  }
}
