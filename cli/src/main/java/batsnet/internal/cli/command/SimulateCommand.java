package batsnet.internal.cli.command;

import batsnet.core.BadInputException;
import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.option.LinkOptions;
import batsnet.internal.cli.option.ScenarioOptions;
import batsnet.internal.cli.option.Sweep;
import batsnet.internal.cli.option.TunnelOptions;
import batsnet.internal.cli.output.Comparison;
import batsnet.internal.cli.output.CsvFile;
import batsnet.internal.cli.output.MutedLog;
import batsnet.internal.cli.output.Output;
import batsnet.internal.cli.output.ProgressBar;
import batsnet.internal.cli.output.SimulateResult;
import batsnet.internal.cli.output.SvgFile;
import batsnet.internal.cli.output.TunnelResult;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.testbed.Estimate;
import batsnet.internal.testbed.FeedbackMode;
import batsnet.internal.testbed.Scenario;
import batsnet.internal.testbed.Simulator;
import batsnet.internal.testbed.TuningMode;
import batsnet.internal.testbed.TunnelLoad;
import batsnet.internal.testbed.TunnelSimulator;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "simulate",
    description = "Measure the real source, relay and sink in virtual time.",
    footer = {
      "",
      "Examples:",
      "  batsnet simulate --packets 100,512 --compare",
      "  batsnet simulate --packets 2000 --sweep loss-rd=0:0.6:0.1 --csv loss.csv",
      "  batsnet simulate --packets 20000 --relays 3 --medium shared",
      "  batsnet simulate --packets 20000 --medium wifi --unicast --snr-rd 14",
      "  batsnet simulate --tunnel 4mbit --deadline 50ms --link-rate 10mbit"
    })
public final class SimulateCommand implements Callable<Integer> {
  private static final long MAX_PACKETS = 1_000_000_000;
  private static final int MAX_RUNS = 1_000_000;

  /** Without --runs, about this many packets are simulated for each figure. */
  private static final long USUAL_PACKETS = 100_000;

  private static final Duration TUNNEL_DURATION = Duration.ofMinutes(1);

  @Option(
      names = "--packets",
      paramLabel = "F",
      split = ",",
      description =
          "Input packets per run, needed unless --tunnel is given; several sizes are separated by"
              + " commas.")
  private List<Long> packets = new ArrayList<>();

  @Option(
      names = "--relays",
      paramLabel = "N",
      defaultValue = "1",
      split = ",",
      converter = Converters.RelayCount.class,
      description =
          "Relays in a chain, 0 to 8; several lengths are separated by commas (${DEFAULT-VALUE}). "
              + LinkOptions.IN_A_CHAIN)
  private List<Integer> relays;

  @Option(names = "--runs", paramLabel = "N", description = "Runs (3 to 200, by their size).")
  private @Nullable Integer runs;

  @Option(
      names = "--omega",
      paramLabel = "W",
      defaultValue = "1",
      description =
          "Time of a source packet over that of a relay packet, 0.05 to 20 (${DEFAULT-VALUE}).")
  private double omega;

  @Option(
      names = "--feedback",
      paramLabel = "KIND",
      defaultValue = "reports",
      description = "reports as on the wire, ideal or none (${DEFAULT-VALUE}).")
  private FeedbackMode feedback;

  @Option(
      names = "--tuning",
      paramLabel = "KIND",
      defaultValue = "live",
      description =
          "live measures the losses; oracle is told them; frozen keeps the first"
              + " (${DEFAULT-VALUE}).")
  private TuningMode tuning;

  @Option(names = "--compare", description = "Run every policy.")
  private boolean compare;

  @Option(
      names = "--plot",
      paramLabel = "FILE.svg",
      description =
          "Draw efficiency against what is swept, else against hops if --relays gives several, else against F.")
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
  @Mixin private TunnelOptions tunnel;
  @Mixin private ScenarioOptions network;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    check();
    Optional<TunnelLoad> load = tunnel.load(TUNNEL_DURATION);
    if (load.isPresent()) {
      return runTunnel(load.get());
    }
    if (packets.isEmpty()) {
      throw new BadInputException("simulate needs --packets F, or --tunnel R");
    }
    SvgFile svg = plot == null ? null : new SvgFile(plot);
    List<Simulator> simulators = simulators();
    long total = simulators.stream().mapToLong(each -> runsOf(each.packets())).sum();
    AtomicLong done = new AtomicLong();
    List<Estimate> estimates =
        ProgressBar.count("runs", total, done::get)
            .during(() -> MutedLog.during(() -> run(simulators, done)));
    Comparison results =
        new Comparison(
            IntStream.range(0, simulators.size())
                .mapToObj(i -> SimulateResult.of(simulators.get(i), estimates.get(i)))
                .toList());
    if (svg != null) {
      svg.write(sweep == null ? results.chart() : results.chart(sweep.setting()));
    }
    if (csv != null) {
      new CsvFile(csv).write(results.results());
    }
    if (sweep == null && results.results().size() == 1) {
      output.print(results.results().get(0), results.results().get(0).summary());
    } else {
      output.print(results, results.table(sweep == null ? null : sweep.setting()));
    }
    if (results.failures() > 0) {
      String cause =
          estimates.stream()
              .map(Estimate::firstFailure)
              .filter(Objects::nonNull)
              .findFirst()
              .orElseThrow();
      throw new IOException(
          results.failures() + " of " + total + " runs did not deliver: " + cause);
    }
    return ExitCode.OK;
  }

  private int runTunnel(TunnelLoad load) throws IOException {
    boolean ofFiles = !packets.isEmpty() || runs != null || compare || plot != null || omega != 1;
    if (ofFiles
        || sweep != null
        || csv != null
        || relays.size() > 1
        || feedback != FeedbackMode.REPORTS
        || tuning != TuningMode.LIVE) {
      throw new BadInputException(
          "--tunnel makes one run on one network, so it takes one --relays, and no --packets,"
              + " --runs, --omega, --feedback, --tuning, --compare, --sweep, --csv or --plot");
    }
    Scenario scenario = network.scenario(relays.get(0));
    TunnelResult.print(load, MutedLog.during(new TunnelSimulator(scenario, load)::run), output);
    return ExitCode.OK;
  }

  private void check() {
    if (sweep != null) {
      checkSweep(sweep);
    }
    if (packets.stream().anyMatch(f -> f < 1 || f > MAX_PACKETS)) {
      String list = packets.size() > 1 ? "; commas part several sizes, as in 100,1000" : "";
      throw new BadInputException("--packets must be from 1 to " + MAX_PACKETS + list);
    }
    if (runs != null && (runs < 1 || runs > MAX_RUNS)) {
      throw new BadInputException("--runs must be from 1 to " + MAX_RUNS);
    }
    if (omega < 0.05 || omega > 20) {
      throw new BadInputException("--omega must be from 0.05 to 20");
    }
    if (omega != 1 && network.medium() != MediumKind.LINES) {
      throw new BadInputException(
          "--omega needs --medium lines; on one channel the radios decide how long a packet takes");
    }
    if (tuning != TuningMode.LIVE && network.medium() == MediumKind.WIFI) {
      throw new BadInputException(
          "--medium wifi needs --tuning live, since its losses are not known beforehand");
    }
  }

  private void checkSweep(Sweep given) {
    given.refuseRivals(command);
    boolean ofTAvg = given.setting() == Sweep.Setting.T_AVG;
    if (ofTAvg
        && !compare
        && (network.policy() == Policy.FIXED || network.policy() == Policy.FORWARD)) {
      throw new BadInputException(
          "policy " + network.policy() + " has no t-avg to sweep; use eager or paper");
    }
    if (!ofTAvg
        && given.setting() != Sweep.Setting.BATCH_SIZE
        && network.medium() == MediumKind.WIFI) {
      throw new BadInputException("--medium wifi has no loss rates to sweep");
    }
  }

  /** A scenario at each step of the sweep, or else by itself. */
  private List<Scenario> swept(Scenario given) {
    if (sweep == null) {
      return List.of(given);
    }
    List<Scenario> scenarios = new ArrayList<>();
    for (Sweep.Step step : sweep.steps()) {
      RelaySettings relay =
          step.tAvg().isPresent() ? given.relay().withPinnedTAvg(step.value()) : given.relay();
      scenarios.add(
          given.with(step.links(given.links()), step.batchSize(given.batchSize()), relay));
    }
    return scenarios;
  }

  private List<Simulator> simulators() {
    List<Simulator> simulators = new ArrayList<>();
    for (long f : packets.stream().distinct().sorted().toList()) {
      for (int count : relays.stream().distinct().sorted().toList()) {
        for (Policy each : compare ? List.of(Policy.values()) : List.of(network.policy())) {
          for (Scenario scenario : swept(network.scenario(count, each))) {
            simulators.add(new Simulator(scenario, f, omega, feedback, tuning));
          }
        }
      }
    }
    return simulators;
  }

  private List<Estimate> run(List<Simulator> simulators, AtomicLong done) {
    return simulators.stream()
        .map(each -> each.run(runsOf(each.packets()), done::incrementAndGet))
        .toList();
  }

  private int runsOf(long f) {
    return runs != null ? runs : (int) Math.max(3, Math.min(200, USUAL_PACKETS / f));
  }
}
