package batsnet.internal.cli;

import batsnet.core.BadInputException;
import batsnet.internal.sink.Store;
import batsnet.internal.source.GeneratedInput;
import batsnet.internal.source.Input;
import batsnet.internal.testbed.Copy;
import batsnet.internal.testbed.Scenario;
import batsnet.internal.testbed.Testbed;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "testbed",
    description = "Run source, relay and sink on loopback, across emulated lossy links.")
final class TestbedCommand implements Callable<Integer> {
  private static final long DEFAULT_BYTES = 8_000_000;
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  @Option(names = "--input", paramLabel = "FILE", description = "Send this file.")
  private @Nullable Path file;

  @Option(
      names = "--size",
      paramLabel = "BYTES",
      converter = Converters.Size.class,
      description = "Send this much random data (8MB).")
  private @Nullable Long size;

  @Option(names = "--output", paramLabel = "FILE", description = "Keep the sink's copy here.")
  private @Nullable Path copy;

  @Option(
      names = "--rate",
      paramLabel = "R",
      defaultValue = "20mbit",
      converter = Converters.Rate.class,
      description = "The rate of each link (${DEFAULT-VALUE}).")
  private long rate;

  @Mixin private LinkOptions links;
  @Mixin private CodeOptions code;
  @Mixin private PolicyOptions policy;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    var scenario =
        new Scenario(
            links.settings(), links.seed(), code.batchSize(), code.mtu(), policy.atRate(rate));
    Store store = copy == null ? Copy.NOWHERE : Copy.to(copy);
    Testbed.Result result;
    try (Input input = input();
        Testbed testbed = new Testbed(scenario, input, store, TIMEOUT)) {
      result =
          Signals.during(
              () ->
                  ProgressBar.bytes("testbed", input.size(), testbed::arrivedBytes)
                      .during(testbed::await),
              () -> testbed.abort("interrupted"));
    }
    TestbedResult shown = TestbedResult.of(result);
    output.print(shown, shown.summary(rate));
    if (result.failure() != null) {
      throw new IOException(result.failure());
    }
    return ExitCode.OK;
  }

  private Input input() {
    if (file != null && size != null) {
      throw new BadInputException("give --input or --size, not both");
    }
    return file != null
        ? Inputs.open(file, null)
        : new GeneratedInput(size == null ? DEFAULT_BYTES : size, links.seed());
  }
}
