package batsnet.internal.cli.command;

import batsnet.core.BadInputException;
import batsnet.internal.cli.option.KeyOptions;
import batsnet.internal.cli.option.NodeNameOption;
import batsnet.internal.cli.option.PortOption;
import batsnet.internal.cli.option.Settings;
import batsnet.internal.cli.output.NetworkText;
import batsnet.internal.cli.output.Output;
import batsnet.internal.cli.output.StatusLine;
import batsnet.internal.cli.output.Summary;
import batsnet.internal.cli.output.WalkAdvice;
import batsnet.internal.map.MapOnlyNode;
import batsnet.internal.map.Mapped;
import batsnet.internal.map.view.NetworkView;
import batsnet.internal.udp.SocketSettings;
import batsnet.internal.udp.UdpEndpoint;
import batsnet.internal.wire.Role;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "map",
    customSynopsis = "batsnet map --interface IF --key FILE [OPTIONS]",
    description = "Find the nodes within reach, and measure the links between them.",
    footer = {"", "Example:", "  batsnet map --interface wlan0 --key relay.key --watch"})
public final class MapCommand implements Callable<Integer>, Settings.Checkable {
  private static final long STEP_MS = 250;
  private static final long WATCH_MS = 1000;
  private static final Duration LEASE = Duration.ofSeconds(3);

  /** Links are measured for this long after the last node has appeared, within a bound. */
  private static final long MEASURING_MS = 4500;

  private static final long LONGEST_MS = 10_000;

  @Option(
      names = "--interface",
      paramLabel = "IF",
      required = true,
      description = "A radio to look on; give it once for each.")
  private List<String> interfaces;

  @Mixin private KeyOptions keys;

  @Option(
      names = "--watch",
      description =
          "Show it anew each second until stopped, and say when to put down the next relay.")
  private boolean watch;

  @Spec private CommandSpec command;
  @Mixin private NodeNameOption nodeName;
  @Mixin private PortOption port;
  @Mixin private Output output;
  @Mixin Settings settings;

  @Override
  public void check(Consumer<BadInputException> unready) {
    keys.check(Role.RELAY, unready);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    var sockets = SocketSettings.ofSource(List.of(), port.value(), interfaces, null);
    String name = nodeName.value(Role.SOURCE);
    try (var node =
        UdpEndpoint.start(
            sockets, keys.anyHopKey(), 0, context -> new MapOnlyNode(name, context))) {
      if (watch) {
        follow(node);
      } else {
        showOnce(node);
      }
    }
    return ExitCode.OK;
  }

  /** Ends on a write error, which means that the reader has closed the pipe. */
  private void follow(Mapped node) throws InterruptedException {
    for (look(node); !command.commandLine().getOut().checkError(); ) {
      Thread.sleep(WATCH_MS);
      NetworkView view = look(node);
      output.print(
          view,
          StatusLine.newScreen()
              + NetworkText.addTo(new Summary(), view)
                  .add("Advice", NetworkText.forTerminal(WalkAdvice.of(view))));
    }
  }

  private void showOnce(Mapped node) throws IOException, InterruptedException {
    NetworkView view = look(node);
    for (long ms = 0, endMs = MEASURING_MS; ms < Math.min(endMs, LONGEST_MS); ms += STEP_MS) {
      Thread.sleep(STEP_MS);
      int known = view.nodes().size();
      view = look(node);
      endMs = view.nodes().size() > known ? ms + MEASURING_MS : endMs;
    }
    output.print(view, NetworkText.addTo(new Summary(), view));
    if (view.nodes().size() == 1 && view.self().roles().size() == 1) {
      throw new IOException(
          "no node answers on "
              + String.join(" or ", interfaces)
              + ": none is in reach, or they have another key or port, or run a release before 0.3.0."
              + " Their firewalls must admit UDP 7700, and this host's the port in --port");
    }
  }

  private static NetworkView look(Mapped node) {
    return node.askMapper(mapper -> mapper.watch(LEASE, true));
  }
}
