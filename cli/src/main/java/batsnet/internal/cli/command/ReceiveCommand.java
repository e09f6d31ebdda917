package batsnet.internal.cli.command;

import batsnet.core.BadInputException;
import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.option.EmulationOptions;
import batsnet.internal.cli.option.EndHttpOption;
import batsnet.internal.cli.option.KeyOptions;
import batsnet.internal.cli.option.ListenOptions;
import batsnet.internal.cli.option.NodeNameOption;
import batsnet.internal.cli.option.Operand;
import batsnet.internal.cli.option.Outputs;
import batsnet.internal.cli.option.Settings;
import batsnet.internal.cli.option.StreamOperands;
import batsnet.internal.cli.output.ReceiveLog;
import batsnet.internal.cli.output.ReceiveResult;
import batsnet.internal.cli.web.Dashboard;
import batsnet.internal.map.Mapped;
import batsnet.internal.sink.UdpReceiverBuilder;
import batsnet.internal.text.Json;
import batsnet.internal.transport.Peers;
import batsnet.internal.tunnel.port.StreamSettings;
import batsnet.internal.warmup.WarmUp;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.StreamName;
import batsnet.sink.Received;
import batsnet.sink.Receiver;
import batsnet.sink.ReceiverBuilder;
import batsnet.sink.ReceiverListener;
import batsnet.tunnel.NamedStream;
import batsnet.tunnel.Tunnel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "receive",
    customSynopsis = "batsnet receive --out DIR|-|STREAM... --key FILE [OPTIONS]",
    description = "Decode, verify and store what sources send.",
    footer = {
      "",
      "Examples:",
      "  batsnet receive --out inbox --key endpoint.key",
      "  batsnet receive --out udp://127.0.0.1:5600 --key endpoint.key",
      "  batsnet receive --out video=udp://127.0.0.1:5600 --out ip=tun://bats0 \\",
      "      --out inbox --key endpoint.key"
    })
public final class ReceiveCommand implements Callable<Integer>, Settings.Checkable {
  @Settings.Unsplit
  @Option(
      names = "--out",
      paramLabel = "DIR|-|STREAM",
      required = true,
      converter = Operand.Output.class,
      description =
          "The folder for the files; - to write one transfer to standard output; or where a tunnel's stream"
              + " goes: [NAME=]udp://HOST:PORT or [NAME=]tun://DEVICE, which may end in ,unordered and ,interface=IF."
              + " Give it once for each stream, and once for a folder.")
  private List<Operand> out = List.of();

  @Mixin private KeyOptions keys;

  @Option(names = "--once", description = "Take one transfer or sync, and exit with its result.")
  private boolean once;

  @Option(
      names = "--by-source",
      description = "Store under a subfolder with the source's node name.")
  private boolean bySource;

  @Option(
      names = "--replace",
      description =
          "Let a source's --sync replace a file that differs. Otherwise the new one is stored beside it.")
  private boolean replace;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      defaultValue = "60s",
      converter = Converters.Timeout.class,
      description = "Give up a transfer whose source is silent this long (${DEFAULT-VALUE}).")
  private Duration timeout;

  @Option(
      names = {"--node-name", "--sink-name"},
      paramLabel = "NAME",
      converter = Converters.Name.class,
      description = NodeNameOption.DESCRIPTION)
  private @Nullable String nodeName;

  @Settings.NoVariable
  @Option(
      names = "--json",
      description =
          "Print a line of JSON for each transfer that is stored. BATSNET_JSON does not set this.")
  private boolean json;

  @Option(
      names = "--unordered",
      description = "Deliver a tunnel's datagrams without waiting for earlier ones.")
  private boolean unordered;

  @Mixin private EndHttpOption http;

  @Spec private CommandSpec command;
  @Mixin private ListenOptions listen;
  @Mixin private EmulationOptions emulation;
  @Mixin Settings settings;

  @Override
  public void check(Consumer<BadInputException> unready) {
    outputs();
    listen.check();
    emulation.check(unready);
    keys.check(Role.SINK, unready);
  }

  @Override
  @SuppressWarnings("try") // The server has only to stay open.
  public Integer call() throws IOException, InterruptedException {
    Outputs outputs = outputs();
    Operand files = outputs.files();
    List<NamedStream> streams = List.copyOf(outputs.streams());
    if (!(files instanceof Operand.File)) {
      IgnoredOptions.warn(command, "a folder (--out DIR)", "--by-source", "--replace");
    }
    if (files == null) {
      IgnoredOptions.warn(command, "files and pipes", "--timeout", "--json");
      Tunnel tunnel = builder().tunnel(streams);
      return TunnelCommands.run(tunnel, ready(tunnel.localAddress().orElseThrow(), outputs), http);
    }
    if (streams.isEmpty()) {
      IgnoredOptions.warn(command, "a tunnel (--out udp://)", "--unordered");
    }
    Logger log = LoggerFactory.getLogger(ReceiveCommand.class);
    ReceiveLog transfers = new ReceiveLog(log::info, transfer -> printLine(files, transfer));
    try (Receiver receiver = start(files, streams, transfers);
        Dashboard server = http.serve((Mapped) receiver, receiver.tunnel().orElse(null))) {
      receiver.tunnel().ifPresentOrElse(WarmUp::begin, () -> WarmUp.begin(transfers::hasBegun));
      Signals.awaitStop(
          () -> ready(receiver.localAddress(), outputs).forEach(log::info),
          receiver.stopped(),
          () -> {
            log.info("stopping");
            receiver.cancel();
          });
      receiver.await();
    }
    return ExitCode.OK;
  }

  private Outputs outputs() {
    Outputs outputs =
        Outputs.of(
            out, line -> command.commandLine().getErr().println("batsnet: warning: " + line));
    boolean piped = outputs.files() instanceof Operand.Standard;
    if ((once || piped) && !outputs.streams().isEmpty()) {
      throw new BadInputException(
          (once ? "--once" : "--out -")
              + " does not go with udp:// or tun://; a tunnel runs until stopped");
    }
    if (json && piped) {
      throw new BadInputException("--json and --out - cannot share standard output");
    }
    return outputs;
  }

  /** The lines that say where the sink listens, and for what. */
  private static List<String> ready(InetSocketAddress local, Outputs outputs) {
    String listening = "listening on " + Peers.name(local);
    List<String> lines = new ArrayList<>(outputs.files() == null ? List.of() : List.of(listening));
    for (StreamSettings stream : outputs.streams()) {
      lines.add(
          "%s, for %s to deliver to %s"
              .formatted(
                  listening,
                  stream.name().equals(StreamName.NONE) ? "tunnels" : stream.name(),
                  StreamOperands.describe(stream, Optional.empty())));
    }
    return lines;
  }

  private void printLine(Operand files, Received transfer) {
    if (json && files instanceof Operand.File folder) {
      command.commandLine().getOut().println(Json.of(ReceiveResult.of(folder.path(), transfer)));
    }
  }

  private ReceiverBuilder builder() {
    ReceiverBuilder builder = new UdpReceiverBuilder(emulation.handler(Role.SINK)).timeout(timeout);
    listen.applyTo(builder);
    if (unordered) {
      builder.unordered();
    }
    if (nodeName != null) {
      builder.name(nodeName);
    }
    keys.file().ifPresentOrElse(builder::key, builder::insecure);
    return builder;
  }

  private Receiver start(Operand files, List<NamedStream> streams, ReceiverListener listener) {
    ReceiverBuilder builder = builder().listener(listener);
    if (once) {
      builder.once();
    }
    if (bySource) {
      builder.bySource();
    }
    if (replace) {
      builder.replace();
    }
    if (files instanceof Operand.File folder) {
      return streams.isEmpty()
          ? builder.receive(folder.path())
          : builder.receive(folder.path(), streams);
    }
    return builder.receive(StandardStreams.output());
  }
}
