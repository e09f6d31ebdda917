package batsnet.internal.cli.command;

import batsnet.core.BadInputException;
import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.cli.option.BatchSizeOption;
import batsnet.internal.cli.option.LinkOptions;
import batsnet.internal.cli.option.Sweep;
import batsnet.internal.cli.output.CsvFile;
import batsnet.internal.cli.output.Output;
import batsnet.internal.cli.output.PlanCase;
import batsnet.internal.cli.output.PlanFigures;
import batsnet.internal.cli.output.PlanResult;
import batsnet.internal.cli.output.PlanTable;
import batsnet.internal.cli.output.SvgFile;
import batsnet.internal.cli.output.SweepFigures;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.plan.Channel;
import batsnet.internal.plan.Plan;
import batsnet.internal.plan.Planner;
import batsnet.internal.plan.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "plan",
    description = "Work out a relay's best plan, and its efficiency, from a model.",
    footer = {
      "%nThe model knows only loss rates and bursts. It takes a schedule's first row and a"
          + " trace's mean loss, and leaves out delay, reordering and duplicates.",
      "",
      "Examples:",
      "  batsnet plan --packets 100,256,512 --batch-size 8,16 --plot paper.svg",
      "  batsnet plan --packets 512 --sweep loss-rd=0:0.9:0.05 --csv loss.csv"
    })
public final class PlanCommand implements Callable<Integer> {
  private static final long MOST_PACKETS = 1_000_000_000_000L;

  @Option(
      names = "--packets",
      paramLabel = "F",
      required = true,
      split = ",",
      description = "Input packets to deliver; several sizes are separated by commas.")
  private List<Long> packets;

  @Option(
      names = "--batch-size",
      paramLabel = "M",
      defaultValue = "16",
      split = ",",
      converter = BatchSizeOption.BatchSize.class,
      description =
          "Packets per batch, 4 to 64; several sizes are separated by commas (${DEFAULT-VALUE}).")
  private List<Integer> batchSizes;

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
      description =
          "Draw efficiency against t_avg, with the optimum marked; or against what is swept.")
  private @Nullable Path plot;

  @Option(
      names = "--sweep",
      paramLabel = Sweep.LABEL,
      converter = Sweep.Converter.class,
      description = Sweep.DESCRIPTION)
  private @Nullable Sweep sweep;

  @Option(
      names = "--csv",
      paramLabel = "FILE",
      description = "Write every point of every curve there.")
  private @Nullable Path csv;

  @Spec private CommandSpec command;
  @Mixin private LinkOptions links;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    SvgFile svg = plot == null ? null : new SvgFile(plot);
    check();
    List<PlanCase> cases = cases();
    if (svg != null || csv != null) {
      PlanFigures figures = sweep == null ? new PlanFigures(cases) : null;
      if (svg != null) {
        svg.write(
            figures != null
                ? figures.chart()
                : SweepFigures.chart(cases, Objects.requireNonNull(sweep).setting()));
      }
      if (csv != null) {
        new CsvFile(csv).write(figures != null ? figures.rows() : PlanTable.of(cases).results());
      }
    }
    if (sweep == null && cases.size() == 1) {
      PlanResult result = PlanResult.of(cases.get(0), new SplittableRandom(links.seed()));
      output.print(result, result.summary(cases.get(0)));
    } else {
      PlanTable results = PlanTable.of(cases);
      output.print(results, results.table());
    }
    return ExitCode.OK;
  }

  private void check() {
    if (packets.stream().anyMatch(f -> f < 1 || f > MOST_PACKETS)) {
      String list = packets.size() > 1 ? "; commas part several sizes, as in 100,1000" : "";
      throw new BadInputException("--packets must be from 1 to " + MOST_PACKETS + list);
    }
    if (omega < 0.001 || omega > 1000) {
      throw new BadInputException("--omega must be from 0.001 to 1000");
    }
    if (sweep != null) {
      sweep.refuseRivals(command);
    }
  }

  private List<PlanCase> cases() {
    LinkSettings given = links.settings();
    List<PlanCase> cases = new ArrayList<>();
    for (int m : batchSizes.stream().distinct().sorted().toList()) {
      for (long f : packets.stream().distinct().sorted().toList()) {
        if (sweep == null) {
          Problem problem = problem(given, f, m);
          cases.add(new PlanCase(problem, workingPlan(problem), Double.NaN));
        } else {
          sweep
              .steps()
              .forEach(
                  step -> cases.add(solve(problem(step.links(given), f, step.batchSize(m)), step)));
        }
      }
    }
    return cases;
  }

  private Problem problem(LinkSettings settings, long f, int m) {
    var channel = new Channel(settings.lossAt(0), PerLink.of(link -> settings.burst()), omega);
    return new Problem(channel, f, m, objective);
  }

  /** A step at which nothing gets through is a point of the curve like any other. */
  private PlanCase solve(Problem problem, Sweep.Step step) {
    double wanted = step.tAvg().orElse(tAvg == null ? Double.NaN : tAvg);
    return new PlanCase(
        problem,
        Double.isNaN(wanted) ? Planner.best(problem) : planAt(problem, wanted),
        step.value());
  }

  private Plan workingPlan(Problem problem) {
    Plan best = Planner.best(problem);
    if (best.batches() == 0) {
      throw new BadInputException(
          "nothing can reach the sink at these losses, either directly or through the relay");
    }
    if (tAvg == null) {
      return best;
    }
    Plan given = planAt(problem, tAvg);
    if (given.batches() == 0) {
      throw new BadInputException("nothing reaches the sink with --t-avg 0 and no overhearing");
    }
    return given;
  }

  private static Plan planAt(Problem problem, double tAvg) {
    Plan given = Planner.at(problem, tAvg);
    if (given.batches() > 0 && given.tAvg() < tAvg - 1e-6) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "--t-avg can be at most %.2f at these losses and this batch size",
              Math.floor(given.tAvg() * 100) / 100));
    }
    return given;
  }
}
