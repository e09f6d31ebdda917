package batsnet.internal.cli.command;

import static java.util.stream.Collectors.joining;

import batsnet.core.BadInputException;
import batsnet.internal.cli.option.BatchSizeOption;
import batsnet.internal.cli.option.CodeOptions;
import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.option.EmulationOptions;
import batsnet.internal.cli.option.EndHttpOption;
import batsnet.internal.cli.option.KeyOptions;
import batsnet.internal.cli.option.NodeNameOption;
import batsnet.internal.cli.option.Operand;
import batsnet.internal.cli.option.PortOption;
import batsnet.internal.cli.option.RateOption;
import batsnet.internal.cli.option.Settings;
import batsnet.internal.cli.option.StreamOperands;
import batsnet.internal.cli.option.SyncOptions;
import batsnet.internal.cli.output.LimitLog;
import batsnet.internal.cli.output.Output;
import batsnet.internal.cli.output.ProgressBar;
import batsnet.internal.cli.output.SendResult;
import batsnet.internal.cli.output.StatusLine;
import batsnet.internal.cli.web.Dashboard;
import batsnet.internal.map.Mapped;
import batsnet.internal.source.UdpSenderBuilder;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Units;
import batsnet.internal.transport.Peers;
import batsnet.internal.tunnel.port.StreamSettings;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.wire.Ranges;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.StreamName;
import batsnet.source.Sender;
import batsnet.source.SenderBuilder;
import batsnet.tunnel.NamedStream;
import batsnet.tunnel.Tunnel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "send",
    customSynopsis =
        "batsnet send PATH...|-|STREAM... --interface IF|--to HOST --key FILE [OPTIONS]",
    description = "Send files, folders or a pipe until confirmed, or tunnel live UDP and IP.",
    footer = {
      "",
      "Examples:",
      "  batsnet send survey/ notes.txt --to 10.0.0.255 --key endpoint.key",
      "  batsnet send map.tif --to-node base --interface wlan0 --key endpoint.key",
      "  batsnet send photos --sync --watch --to-node base --interface wlan0 \\",
      "      --key endpoint.key",
      "  batsnet send udp://:5000 --deadline 50ms --to 10.0.0.255 --key endpoint.key",
      "  batsnet send video=udp://:5000,deadline=80ms ip=tun://bats0 --to-node base \\",
      "      --interface wlan0 --key endpoint.key"
    })
public final class SendCommand implements Callable<Integer>, Settings.Checkable {
  @Parameters(
      paramLabel = "PATH",
      arity = "0..*",
      description =
          "The files and folders to send, as one transfer; - is standard input."
              + " Or up to 16 streams to tunnel: [NAME=]udp://[ADDR]:PORT for the datagrams that arrive there,"
              + " on loopback unless ADDR is given, or [NAME=]tun://DEVICE for IP. Each may end in"
              + " ,deadline=TIME and ,interface=IF.")
  private List<String> paths = List.of();

  @Settings.Unsplit
  @Option(
      names = "--stream",
      paramLabel = "STREAM",
      converter = Operand.OnlyStream.class,
      description =
          "A stream to tunnel if there is no PATH, as a settings file gives it. It may be repeated.")
  private List<Operand> configuredStreams = List.of();

  @Option(
      names = "--to",
      paramLabel = "HOST[:PORT]",
      converter = Converters.Peer.class,
      description = "A unicast, broadcast or multicast address. Each one given gets a copy.")
  private List<InetSocketAddress> to = List.of();

  @Option(
      names = "--to-node",
      paramLabel = "NAME",
      converter = Converters.Name.class,
      description =
          "Send only to the sinks of this name, and succeed only once one has confirmed. It may be repeated.")
  private List<String> toNodes = List.of();

  @Mixin private NodeNameOption nodeName;
  @Mixin private RateOption rate;
  @Mixin private KeyOptions keys;

  @Option(names = "--name", paramLabel = "NAME", description = "The name to store it under.")
  private @Nullable String name;

  @Option(
      names = "--preserve",
      description = "Keep modes and modification times. Folders always do.")
  private boolean preserve;

  @Mixin private SyncOptions sync;

  @Option(
      names = "--no-compress",
      description = "Never compress. Otherwise that is done where it pays.")
  private boolean noCompress;

  @Option(
      names = "--sinks",
      paramLabel = "N",
      defaultValue = "1",
      converter = Converters.SinkCount.class,
      description =
          "Succeed only once this many sinks have confirmed (${DEFAULT-VALUE}). Without --to-node, all that answer get a copy.")
  private int sinks;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      defaultValue = "30s",
      converter = Converters.Timeout.class,
      description =
          "Give up after this long without news from the sink; a tunnel then pauses (${DEFAULT-VALUE}).")
  private Duration timeout;

  @Option(
      names = "--interface",
      paramLabel = "IF",
      description =
          "A radio on which to find the sinks and the way there; give it once for each. With --to, only the interface for multicast and 255.255.255.255.")
  private List<String> interfaces = List.of();

  @Option(
      names = "--deadline",
      paramLabel = "TIME",
      defaultValue = "100ms",
      converter = Converters.Deadline.class,
      description = "The longest that a tunnel's datagram may take, either way (${DEFAULT-VALUE}).")
  private Duration deadline;

  @Option(
      names = "--mtu",
      paramLabel = "BYTES",
      converter = CodeOptions.Mtu.class,
      description =
          "Size of each IP packet, 576 to 9000 (1280 with --to; otherwise what the route carries).")
  private @Nullable Integer mtu;

  @Spec private CommandSpec command;
  @Mixin private EndHttpOption http;
  @Mixin private PortOption port;
  @Mixin private BatchSizeOption batchSize;
  @Mixin private EmulationOptions emulation;
  @Mixin private Output output;
  @Mixin Settings settings;

  /** What {@link #paths} mean. Picocli would take one that it cannot convert for a stray word. */
  private List<Operand> operands = List.of();

  @Override
  public void check(Consumer<BadInputException> unready) {
    readOperands();
    // This throws if the addresses cannot work together.
    SocketSettings.ofSource(to, port.value(), interfaces, null);
    Ranges.sinkNames(toNodes);
    emulation.check(unready);
    keys.check(Role.SOURCE, unready);
  }

  @Override
  @SuppressWarnings("try") // The server, the log and the bar have only to stay open.
  public Integer call() throws IOException, InterruptedException {
    if (paths.isEmpty() && configuredStreams.isEmpty()) {
      throw new CommandLine.MissingParameterException(
          command.commandLine(),
          command.positionalParameters().get(0),
          "Missing required parameter: 'PATH'");
    }
    readOperands();
    SocketSettings.ofSource(to, port.value(), interfaces, null);
    if (!streams().isEmpty()) {
      return tunnel();
    }
    IgnoredOptions.warn(command, "a tunnel (udp://)", "--deadline", "--stream");
    try (Sender sender = start()) {
      try (Dashboard server = http.serve((Mapped) sender, null);
          LimitLog limits = sync.watches() ? null : LimitLog.start((Mapped) sender);
          StatusLine bar = isTyped() || sync.watches() ? null : showProgress(sender)) {
        Signals.awaitStop(() -> announce(sender), sender.stopped(), sender::cancel);
      }
      SendResult result = SendResult.of(sender.name(), sender.await());
      warnOfFailedSinks(result);
      output.print(result, result);
      if (result.unreadable() > 0 && !sync.watches()) {
        throw new IOException(
            "left out " + result.unreadable() + " that could not be read, as named above");
      }
      return ExitCode.OK;
    }
  }

  private List<StreamSettings> streams() {
    return Operand.streams(operands.isEmpty() ? configuredStreams : operands);
  }

  private void readOperands() {
    operands = paths.stream().map(Operand::ofSource).toList();
    if (operands.size() > 1
        && files().size() < operands.size()
        && streams().size() < operands.size()) {
      throw new BadInputException(
          "- and streams cannot go with other paths; run one send for each");
    }
    if (!streams().isEmpty()) {
      StreamSettings.check(streams(), Role.SOURCE);
    } else {
      sync.check(operands.stream().anyMatch(Operand.Standard.class::isInstance), toNodes);
    }
  }

  private int tunnel() {
    IgnoredOptions.warn(
        command,
        "files and pipes",
        "--name",
        "--preserve",
        "--sinks",
        "--batch-size",
        "--json",
        "--sync",
        "--watch",
        "--remove-source-files",
        "--no-compress");
    if (!operands.isEmpty()) {
      IgnoredOptions.warn(command, "a command that names nothing else to send", "--stream");
    }
    Tunnel tunnel = builder().deadline(deadline).tunnel(List.<NamedStream>copyOf(streams()));
    return TunnelCommands.run(
        tunnel, streams().stream().map(each -> purpose(each, tunnel)).toList(), http);
  }

  private String purpose(StreamSettings stream, Tunnel tunnel) {
    return "listening on %s, for %s to tunnel to %s within %s"
        .formatted(
            StreamOperands.describe(stream, tunnel.localAddress(stream.name())),
            stream.name().equals(StreamName.NONE) ? "datagrams" : stream.name(),
            destination(),
            Units.time(Objects.requireNonNullElse(stream.deadline(), deadline)));
  }

  private String destination() {
    if (!to.isEmpty()) {
      return to.stream().map(Peers::name).collect(joining(" and "));
    }
    return toNodes.isEmpty() ? "every sink that is found" : String.join(" and ", toNodes);
  }

  private SenderBuilder builder() {
    SenderBuilder builder = new UdpSenderBuilder(emulation.handler(Role.SOURCE));
    builder.rate(rate.bitsPerSecond()).timeout(timeout).port(port.value());
    builder.batchSize(batchSize.value());
    if (mtu != null) {
      builder.mtu(mtu);
    }
    to.forEach(builder::to);
    toNodes.forEach(builder::toNode);
    builder.nodeName(nodeName.value(Role.SOURCE));
    interfaces.forEach(builder::networkInterface);
    keys.file().ifPresentOrElse(builder::key, builder::insecure);
    return builder;
  }

  private Sender start() {
    SenderBuilder builder = builder().sinks(sinks);
    if (preserve) {
      builder.preserve();
    }
    if (noCompress) {
      builder.noCompress();
    }
    sync.applyTo(builder);
    if (operands.get(0) instanceof Operand.Standard) {
      return builder.name(name != null ? name : "stdin").send(StandardStreams.input());
    }
    return (name != null ? builder.name(name) : builder).send(files());
  }

  private void announce(Sender sender) {
    if (sync.watches()) {
      LoggerFactory.getLogger(SendCommand.class)
          .info("watching {}, for {}", Printable.of(sender.name()), destination());
    }
  }

  private List<Path> files() {
    return operands.stream()
        .filter(Operand.File.class::isInstance)
        .map(file -> StandardStreams.checked(((Operand.File) file).path()))
        .toList();
  }

  private static void warnOfFailedSinks(SendResult result) {
    long failed = result.sinkResults().size() - result.sinks();
    if (failed > 0) {
      LoggerFactory.getLogger(SendCommand.class)
          .warn(
              "{} of the {} sinks that answered did not finish: {}",
              failed,
              result.sinkResults().size(),
              result.sinkResults().stream()
                  .filter(sink -> sink.error() != null)
                  .map(SendResult.Sink::name)
                  .collect(joining(", ")));
    }
  }

  /** Whether the user types the input, in which case a progress bar would erase it. */
  private boolean isTyped() {
    return operands.get(0) instanceof Operand.Standard && StatusLine.isTerminal(StatusLine.STDIN);
  }

  private static StatusLine showProgress(Sender sender) {
    return ProgressBar.bytes(
        Printable.of(sender.name()),
        sender.totalBytes().orElse(ProgressBar.UNKNOWN),
        sender::deliveredBytes);
  }
}
