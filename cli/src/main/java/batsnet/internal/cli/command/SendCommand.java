package batsnet.internal.cli.command;

import batsnet.internal.cli.option.CodeOptions;
import batsnet.internal.cli.option.Converters;
import batsnet.internal.cli.option.EmulationOptions;
import batsnet.internal.cli.option.KeyOptions;
import batsnet.internal.cli.option.Settings;
import batsnet.internal.cli.output.Output;
import batsnet.internal.cli.output.ProgressBar;
import batsnet.internal.cli.output.StatusLine;
import batsnet.internal.code.Codec;
import batsnet.internal.gf.Kernels;
import batsnet.internal.source.Input;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Units;
import batsnet.internal.transport.Peers;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Role;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "send", description = "Send a file or a pipe, until the sink has confirmed it.")
public final class SendCommand implements Callable<Integer> {
  private record Sent(String name, long bytes, double seconds) {
    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "delivered %s: %s in %.1f s, %.2f Mbit/s",
          Printable.of(name),
          Units.size(bytes),
          seconds,
          bytes * 8e-6 / seconds);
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

  @Option(
      names = "--rate",
      paramLabel = "R",
      required = true,
      converter = Converters.Rate.class,
      description = "Cap on all that is sent, headers and copies included, such as 20mbit.")
  private long rate;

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

  @Option(names = "--interface", paramLabel = "IF", description = "The interface for multicast.")
  private @Nullable String interfaceName;

  @Mixin private CodeOptions code;
  @Mixin private EmulationOptions emulation;
  @Mixin private Output output;
  @Mixin Settings settings;

  @Override
  public Integer call() throws IOException {
    SocketSettings sockets =
        new SocketSettings(null, null, to, interfaceName, emulation.handler(Role.SOURCE));
    EndpointKey key = keys.endpointKey();
    try (Input input = Inputs.open(file, name);
        UdpEndpoint<SourceNode> source = start(sockets, key, input)) {
      CompletableFuture<Void> signalled = new CompletableFuture<>();
      SourceNode.Outcome outcome =
          Signals.during(() -> await(source, input, signalled), () -> signalled.complete(null));
      if (outcome instanceof SourceNode.Failed failed) {
        throw new IOException(failed.reason());
      }
      Sent sent =
          source.ask(node -> new Sent(input.name(), node.arrivedBytes(), node.sendingNs() / 1e9));
      output.print(sent, sent);
      return ExitCode.OK;
    }
  }

  private UdpEndpoint<SourceNode> start(SocketSettings sockets, EndpointKey key, Input input) {
    int headerBytes = to.stream().mapToInt(Peers::headerBytes).max().orElseThrow();
    int payloadBytes = SourceSettings.payloadBytes(code.mtu(), headerBytes, code.batchSize());
    var sending = new SourceSettings(code.batchSize(), code.mtu(), payloadBytes, rate, timeout);
    if (sending.isImpatient()) {
      LoggerFactory.getLogger(SendCommand.class)
          .warn(
              "few packets fit into --timeout at this rate; on a lossy link, raise it at both ends");
    }
    Codec codec = new Codec(Kernels.best());
    return UdpEndpoint.start(
        sockets,
        key.hopKey(),
        code.mtu(),
        context -> new SourceNode(input, sending, key, codec, context));
  }

  @SuppressWarnings("try") // The bar has only to stay open.
  private SourceNode.Outcome await(
      UdpEndpoint<SourceNode> source, Input input, CompletableFuture<Void> signalled) {
    CompletableFuture<SourceNode.Outcome> done = source.ask(SourceNode::done);
    try (StatusLine bar = isTyped() ? null : showProgress(source, input)) {
      source.await(CompletableFuture.anyOf(done, signalled));
    }
    if (!done.isDone()) {
      source.tell(node -> node.abort("interrupted"));
    }
    return source.await(done);
  }

  /** A bar would erase what the user types. */
  private boolean isTyped() {
    return Inputs.isDash(file) && StatusLine.isTerminal(StatusLine.STDIN);
  }

  private static StatusLine showProgress(UdpEndpoint<SourceNode> source, Input input) {
    return ProgressBar.bytes(
        Printable.of(input.name()), input.size(), source.ask(node -> node::arrivedBytes));
  }
}
