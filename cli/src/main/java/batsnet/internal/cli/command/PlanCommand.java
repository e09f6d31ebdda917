package batsnet.internal.cli.command;

import batsnet.core.BadInputException;
import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.cli.option.BatchSizeOption;
import batsnet.internal.cli.option.LinkOptions;
import batsnet.internal.cli.output.Output;
import batsnet.internal.cli.output.PlanFigures;
import batsnet.internal.cli.output.PlanResult;
import batsnet.internal.cli.output.SvgFile;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.plan.Channel;
import batsnet.internal.plan.Plan;
import batsnet.internal.plan.Planner;
import batsnet.internal.plan.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "plan",
    description = "Work out a relay's best plan, and its efficiency, from a model.",
    footer =
        "%nThe model knows only loss rates and bursts. It takes a schedule's first row and a"
            + " trace's mean loss, and leaves out delay, reordering and duplicates.")
public final class PlanCommand implements Callable<Integer> {
  private static final long MOST_PACKETS = 1_000_000_000_000L;

  @Option(
      names = "--packets",
      paramLabel = "F",
      required = true,
      description = "Input packets to deliver.")
  private long packets;

  @Mixin private BatchSizeOption batchSize;

  @Option(
      names = "--omega",
      paramLabel = "W",
      defaultValue = "1",
      description =
          "Time of a source packet over that of a relay packet, 0.001 to 1000 (${DEFAULT-VALUE}).")
  private double omega;

  @Option(
      names = "--t-avg",
      paramLabel = "X",
      description = "Recoded packets per batch, in place of the best number.")
  private @Nullable Double tAvg;

  @Option(
      names = "--objective",
      paramLabel = "O",
      defaultValue = "time",
      description = "time, or packets for a shared channel or a battery (${DEFAULT-VALUE}).")
  private Objective objective;

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg",
      description = "Draw efficiency against t_avg, with the optimum marked.")
  private @Nullable Path plot;

  @Mixin private LinkOptions links;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    SvgFile svg = plot == null ? null : new SvgFile(plot);
    Problem problem = problem();
    Plan plan = plan(problem);
    if (svg != null) {
      svg.write(new PlanFigures(problem, plan).chart());
    }
    PlanResult result = PlanResult.of(problem, plan, new SplittableRandom(links.seed()));
    output.print(result, result.summary(problem));
    return ExitCode.OK;
  }

  private Problem problem() {
    if (packets < 1 || packets > MOST_PACKETS) {
      throw new BadInputException("--packets must be from 1 to " + MOST_PACKETS);
    }
    if (omega < 0.001 || omega > 1000) {
      throw new BadInputException("--omega must be from 0.001 to 1000");
    }
    LinkSettings settings = links.settings();
    var channel = new Channel(settings.lossAt(0), PerLink.of(link -> settings.burst()), omega);
    return new Problem(channel, packets, batchSize.value(), objective);
  }

  private Plan plan(Problem problem) {
    Plan best = Planner.best(problem);
    if (best.batches() == 0) {
      throw new BadInputException(
          "nothing can reach the sink at these losses, either directly or through the relay");
    }
    if (tAvg == null) {
      return best;
    }
    Plan given = Planner.at(problem, tAvg);
    if (given.batches() == 0) {
      throw new BadInputException("nothing reaches the sink with --t-avg 0 and no overhearing");
    }
    if (given.tAvg() < tAvg - 1e-6) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "--t-avg can be at most %.2f at these losses and this batch size",
              Math.floor(given.tAvg() * 100) / 100));
    }
    return given;
  }
}
