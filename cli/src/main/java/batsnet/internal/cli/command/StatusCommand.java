package batsnet.internal.cli.command;

import batsnet.internal.cli.output.Output;
import batsnet.internal.cli.output.StatusLine;
import batsnet.internal.cli.output.StatusText;
import batsnet.internal.relay.web.Status;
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
    description = "Show a running relay's links, plan and counts.",
    footer = {"", "Example:", "  batsnet status --http pi.local --watch"})
public final class StatusCommand implements Callable<Integer> {
  private static final long WATCH_MS = 1000;
  private static final String CLEAR_SCREEN = "\033[H\033[J";

  @Spec private CommandSpec command;
  @Mixin private RelayClient relay;

  @Option(
      names = "--watch",
      description = "Show it anew each second, for as long as the relay answers.")
  private boolean watch;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter out = command.commandLine().getOut();
    String between = StatusLine.isTerminal(StatusLine.STDOUT) ? CLEAR_SCREEN : "\n";
    Status status = relay.status();
    output.print(status, StatusText.of(status));
    // Stop on a write error, which means that the reader, such as head, has closed the pipe.
    while (watch && !out.checkError()) {
      Thread.sleep(WATCH_MS);
      status = relay.status();
      output.print(status, between + StatusText.of(status));
    }
    return 0;
  }
}
