package batsnet.internal.cli.command;

import batsnet.core.BadInputException;
import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.option.HttpOptions;
import batsnet.internal.cli.option.LinkOptions;
import batsnet.internal.cli.option.RecordOptions;
import batsnet.internal.cli.option.ScenarioOptions;
import batsnet.internal.cli.option.TunnelOptions;
import batsnet.internal.cli.output.MutedLog;
import batsnet.internal.cli.output.Output;
import batsnet.internal.cli.output.ProgressBar;
import batsnet.internal.cli.output.TestbedResult;
import batsnet.internal.cli.output.TunnelResult;
import batsnet.internal.relay.MonitoredRelay;
import batsnet.internal.sink.Store;
import batsnet.internal.source.input.FileInput;
import batsnet.internal.source.input.GeneratedInput;
import batsnet.internal.source.input.Input;
import batsnet.internal.source.input.StreamInput;
import batsnet.internal.testbed.CopyStore;
import batsnet.internal.testbed.LoopbackNetwork;
import batsnet.internal.testbed.Scenario;
import batsnet.internal.testbed.Testbed;
import batsnet.internal.testbed.TunnelLoad;
import batsnet.internal.testbed.TunnelRun;
import batsnet.internal.testbed.TunnelTestbed;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.warmup.WarmUp;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "testbed",
    description = "Run source, relay and sink on loopback, across emulated lossy links.",
    footer = {
      "",
      "Examples:",
      "  batsnet testbed --loss-rd 40%% --size 20MB",
      "  batsnet testbed --http 7780",
      "  batsnet testbed --tunnel 4mbit --deadline 50ms"
    })
public final class TestbedCommand implements Callable<Integer> {
  private static final long DEFAULT_BYTES = 8_000_000;
  private static final Duration TIMEOUT = Duration.ofSeconds(30);
  private static final Duration TUNNEL_DURATION = Duration.ofSeconds(10);
  private static final String INTERRUPTED = "interrupted";

  /** An endless run must survive any blackout that the user makes with the page's sliders. */
  private static final Duration NO_TIMEOUT = Duration.ofDays(365);

  @Option(names = "--input", paramLabel = "FILE", description = "Send this file.")
  private @Nullable Path file;

  @Option(
      names = "--size",
      paramLabel = "BYTES",
      converter = Converters.Size.class,
      description = "Send this much random data (8MB; with --http, until stopped).")
  private @Nullable Long size;

  @Option(names = "--output", paramLabel = "FILE", description = "Keep the sink's copy here.")
  private @Nullable Path copy;

  @Option(
      names = "--relays",
      paramLabel = "N",
      defaultValue = "1",
      converter = Converters.RelayHop.class,
      description =
          "Relays in a chain, 1 to 8; the page steers the first (${DEFAULT-VALUE}). "
              + LinkOptions.IN_A_CHAIN)
  private int relays;

  @Mixin private TunnelOptions tunnel;
  @Mixin private ScenarioOptions network;
  @Mixin private HttpOptions http;
  @Mixin private RecordOptions recording;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    Scenario scenario = network.scenario(relays);
    Optional<TunnelLoad> load = tunnel.load(http.wanted() ? NO_TIMEOUT : TUNNEL_DURATION);
    if (load.isPresent()) {
      return runTunnel(scenario, load.get());
    }
    if (isEndless() && copy != null) {
      throw new BadInputException("with --http, --output needs --size or --input");
    }
    Store store = copy == null ? CopyStore.NOWHERE : CopyStore.to(copy);
    Testbed.Result result;
    try (Input input = input(scenario.seed());
        Testbed testbed = start(scenario, input, store)) {
      Supplier<Testbed.Result> run =
          () ->
              ProgressBar.bytes("testbed", input.size(), testbed::arrivedBytes)
                  .during(testbed::await);
      result = Signals.during(() -> served(testbed.network(), run), () -> stop(testbed));
    }
    String failure = result.failure();
    if (isEndless() && INTERRUPTED.equals(failure)) {
      failure = result.intact() ? null : Testbed.COPY_DIFFERS;
    }
    TestbedResult shown = TestbedResult.of(result, failure == null);
    output.print(shown, shown.summary(scenario));
    if (failure != null) {
      throw new IOException(failure);
    }
    return ExitCode.OK;
  }

  private int runTunnel(Scenario scenario, TunnelLoad load) throws IOException {
    if (file != null || size != null || copy != null) {
      throw new BadInputException("--input, --size and --output do not go with --tunnel");
    }
    MutedLog.during(WarmUp::runStream);
    TunnelRun run;
    try (TunnelTestbed testbed = new TunnelTestbed(scenario, load)) {
      run = Signals.during(() -> served(testbed.network(), testbed::run), testbed::stop);
    }
    TunnelResult.print(load, run, output);
    return ExitCode.OK;
  }

  private <T> T served(LoopbackNetwork nodes, Supplier<T> run) {
    MonitoredRelay relay = nodes.firstRelay();
    return recording.during(relay, () -> http.during(relay, nodes.lossControls(), run));
  }

  /**
   * Stops with the log muted, since the nodes would warn of an interruption that the user has asked
   * for.
   */
  private static void stop(Testbed testbed) {
    MutedLog.untilExit();
    testbed.abort(INTERRUPTED);
  }

  private Testbed start(Scenario scenario, Input input, Store store) {
    Testbed.warmUp();
    return new Testbed(scenario, input, store, isEndless() ? NO_TIMEOUT : TIMEOUT);
  }

  private boolean isEndless() {
    return http.wanted() && file == null && size == null;
  }

  private Input input(long seed) {
    if (isEndless()) {
      return new GeneratedInput(Input.UNKNOWN_SIZE, seed);
    }
    if (file != null && size != null) {
      throw new BadInputException("give --input or --size, not both");
    }
    if (file == null) {
      return new GeneratedInput(size == null ? DEFAULT_BYTES : size, seed);
    }
    return file.toString().equals("-")
        ? new StreamInput("stdin", StandardStreams.input())
        : FileInput.open(StandardStreams.checked(file), Utf8Paths.fileName(file));
  }
}
