package batsnet.internal.cli.command;

import batsnet.core.BadInputException;
import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.option.EmulationOptions;
import batsnet.internal.cli.option.KeyOptions;
import batsnet.internal.cli.option.ListenOptions;
import batsnet.internal.cli.option.NodeNameOption;
import batsnet.internal.cli.option.Operand;
import batsnet.internal.cli.option.Settings;
import batsnet.internal.cli.output.ReceiveLog;
import batsnet.internal.cli.output.ReceiveResult;
import batsnet.internal.sink.UdpReceiverBuilder;
import batsnet.internal.text.Json;
import batsnet.internal.transport.Peers;
import batsnet.internal.warmup.WarmUp;
import batsnet.internal.wire.Role;
import batsnet.sink.Received;
import batsnet.sink.Receiver;
import batsnet.sink.ReceiverBuilder;
import batsnet.sink.ReceiverListener;
import batsnet.tunnel.Tunnel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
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
    customSynopsis = "batsnet receive --out DIR|-|udp://HOST:PORT --key FILE [OPTIONS]",
    description = "Decode, verify and store what sources send.",
    footer = {
      "",
      "Examples:",
      "  batsnet receive --out inbox --key endpoint.key",
      "  batsnet receive --out udp://127.0.0.1:5600 --key endpoint.key"
    })
public final class ReceiveCommand implements Callable<Integer>, Settings.Checkable {
  @Option(
      names = "--out",
      paramLabel = "DIR|-|udp://HOST:PORT",
      required = true,
      converter = Operand.Output.class,
      description =
          "The folder for the files; - to write one transfer to standard output; or the program to"
              + " deliver a tunnel's datagrams to.")
  private Operand out;

  @Mixin private KeyOptions keys;

  @Option(names = "--once", description = "Take one transfer, and exit with its result.")
  private boolean once;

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

  @Settings.NoVariable
  @Option(
      names = "--http",
      paramLabel = "[ADDR:]PORT",
      converter = Converters.Http.class,
      description =
          "Serve a tunnel's /status and /metrics; on loopback unless ADDR is given. BATSNET_HTTP,"
              + " which is a relay's address, does not set this.")
  private @Nullable InetSocketAddress http;

  @Spec private CommandSpec command;
  @Mixin private ListenOptions listen;
  @Mixin private EmulationOptions emulation;
  @Mixin Settings settings;

  @Override
  public void check(Consumer<BadInputException> unready) {
    refuseMisfits();
    listen.check();
    emulation.check(unready);
    keys.check(Role.SINK, unready);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    refuseMisfits();
    Logger log = LoggerFactory.getLogger(ReceiveCommand.class);
    if (out instanceof Operand.Udp program) {
      return tunnel(program.address());
    }
    IgnoredOptions.warn(command, "a tunnel (--out udp://)", "--http", "--unordered");
    ReceiveLog transfers = new ReceiveLog(log::info, this::printLine);
    try (Receiver receiver = start(transfers)) {
      WarmUp.begin(transfers::hasBegun);
      Signals.awaitStop(
          () -> log.info("listening on {}", Peers.name(receiver.localAddress())),
          receiver.stopped(),
          () -> {
            log.info("stopping");
            receiver.cancel();
          });
      receiver.await();
    }
    return ExitCode.OK;
  }

  private void refuseMisfits() {
    if (once && out instanceof Operand.Udp) {
      throw new BadInputException("--once does not go with udp://; a tunnel runs until stopped");
    }
    if (json && out instanceof Operand.Standard) {
      throw new BadInputException("--json and --out - cannot share standard output");
    }
  }

  private void printLine(Received transfer) {
    if (json && out instanceof Operand.File folder) {
      command.commandLine().getOut().println(Json.of(ReceiveResult.of(folder.path(), transfer)));
    }
  }

  private int tunnel(InetSocketAddress program) {
    IgnoredOptions.warn(command, "files and pipes", "--timeout", "--json");
    Tunnel tunnel = (unordered ? builder().unordered() : builder()).tunnel(program);
    return TunnelCommands.run(tunnel, "for tunnels to deliver to " + Peers.name(program), http);
  }

  private ReceiverBuilder builder() {
    ReceiverBuilder builder = new UdpReceiverBuilder(emulation.handler(Role.SINK)).timeout(timeout);
    listen.applyTo(builder);
    if (nodeName != null) {
      builder.name(nodeName);
    }
    keys.file().ifPresentOrElse(builder::key, builder::insecure);
    return builder;
  }

  private Receiver start(ReceiverListener listener) {
    ReceiverBuilder builder = builder().listener(listener);
    if (once) {
      builder.once();
    }
    return out instanceof Operand.File folder
        ? builder.receive(folder.path())
        : builder.receive(StandardStreams.output());
  }
}
