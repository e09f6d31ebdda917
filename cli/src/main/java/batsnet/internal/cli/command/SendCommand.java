package batsnet.internal.cli.command;

import batsnet.internal.cli.option.CodeOptions;
import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.option.EmulationOptions;
import batsnet.internal.cli.option.KeyOptions;
import batsnet.internal.cli.option.PortOption;
import batsnet.internal.cli.option.RateOption;
import batsnet.internal.cli.option.Settings;
import batsnet.internal.cli.output.Output;
import batsnet.internal.cli.output.ProgressBar;
import batsnet.internal.cli.output.StatusLine;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Units;
import batsnet.internal.wire.Role;
import batsnet.source.Sender;
import batsnet.source.SenderBuilder;
import batsnet.source.Sent;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "send", description = "Send a file or a pipe, until the sink has confirmed it.")
public final class SendCommand implements Callable<Integer> {
  private record Result(String name, long bytes, double seconds) {
    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "delivered %s: %s in %.1f s, %s",
          Printable.of(name),
          Units.size(bytes),
          seconds,
          Units.speed(bytes * 8 / seconds));
    }
  }

  @Parameters(paramLabel = "FILE|-", description = "What to send; - is standard input.")
  private Path file;

  @Option(
      names = "--to",
      paramLabel = "HOST[:PORT]",
      required = true,
      converter = Converters.Peer.class,
      description = "A unicast, broadcast or multicast address. Each one given gets a copy.")
  private List<InetSocketAddress> to;

  @Mixin private RateOption rate;
  @Mixin private KeyOptions keys;

  @Option(names = "--name", paramLabel = "NAME", description = "The name to store it under.")
  private @Nullable String name;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      defaultValue = "30s",
      converter = Converters.Timeout.class,
      description = "Give up after this long without news from the sink (${DEFAULT-VALUE}).")
  private Duration timeout;

  @Option(
      names = "--interface",
      paramLabel = "IF",
      description = "The interface for multicast and 255.255.255.255.")
  private @Nullable String interfaceName;

  @Mixin private PortOption port;
  @Mixin private CodeOptions code;
  @Mixin private EmulationOptions emulation;
  @Mixin private Output output;
  @Mixin Settings settings;

  @Override
  @SuppressWarnings("try") // The bar has only to stay open.
  public Integer call() throws IOException, InterruptedException {
    try (Sender sender = start()) {
      try (StatusLine bar = isTyped() ? null : showProgress(sender)) {
        Signals.awaitStop(sender.stopped(), sender::cancel);
      }
      Sent sent = sender.await();
      var result = new Result(sender.name(), sent.bytes(), sent.duration().toNanos() / 1e9);
      output.print(result, result);
      return ExitCode.OK;
    }
  }

  private Sender start() {
    SenderBuilder builder =
        Sender.builder().rate(rate.bitsPerSecond()).timeout(timeout).port(port.value());
    builder.batchSize(code.batchSize()).mtu(code.mtu()).interceptor(emulation.handler(Role.SOURCE));
    to.forEach(builder::to);
    if (interfaceName != null) {
      builder.networkInterface(interfaceName);
    }
    keys.file().ifPresentOrElse(builder::key, builder::insecure);
    if (Inputs.isDash(file)) {
      return builder.name(name != null ? name : "stdin").send(Inputs.standardInput());
    }
    return (name != null ? builder.name(name) : builder).send(Inputs.checked(file));
  }

  /** A bar would erase what the user types. */
  private boolean isTyped() {
    return Inputs.isDash(file) && StatusLine.isTerminal(StatusLine.STDIN);
  }

  private static StatusLine showProgress(Sender sender) {
    return ProgressBar.bytes(
        Printable.of(sender.name()),
        sender.totalBytes().orElse(ProgressBar.UNKNOWN),
        sender::deliveredBytes);
  }
}
