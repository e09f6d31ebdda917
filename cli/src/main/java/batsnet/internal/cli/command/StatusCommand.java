package batsnet.internal.cli.command;

import batsnet.internal.cli.output.NodeStatus;
import batsnet.internal.cli.output.Output;
import batsnet.internal.cli.output.StatusLine;
import batsnet.internal.cli.output.StatusText;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "status",
    description = "Show the network as a running node sees it, and a relay's plan.",
    footer = {"", "Example:", "  batsnet status --http pi.local --watch"})
public final class StatusCommand implements Callable<Integer> {
  private static final long WATCH_MS = 1000;

  // A node that was not being watched needs a moment to ask the others.
  private static final long SETTLING_MS = 250;
  private static final int MOST_SETTLING_WAITS = 16;

  @Spec private CommandSpec command;
  @Mixin private NodeClient node;

  @Option(
      names = "--watch",
      description = "Show it anew each second, for as long as the node answers.")
  private boolean watch;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter out = command.commandLine().getOut();
    NodeStatus status = node.status();
    for (int i = 0;
        i < MOST_SETTLING_WAITS && !watch && !output.isJson() && isSettling(status);
        i++) {
      Thread.sleep(SETTLING_MS);
      status = node.status();
    }
    output.print(status.json(), StatusText.of(status));
    // Stop on a write error, which means that the reader, such as head, has closed the pipe.
    while (watch && !out.checkError()) {
      Thread.sleep(WATCH_MS);
      status = node.status();
      output.print(status.json(), StatusLine.newScreen() + StatusText.of(status));
    }
    return 0;
  }

  private static boolean isSettling(NodeStatus status) {
    return status.overview() != null && !status.overview().network().settled();
  }
}
