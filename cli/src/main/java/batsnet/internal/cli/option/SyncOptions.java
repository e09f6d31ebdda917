package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.source.SenderBuilder;
import java.util.List;
import picocli.CommandLine.Option;

/** The options by which {@code send} keeps a folder in sync. */
public final class SyncOptions {
  @Option(
      names = "--sync",
      description = "Send only what the sink's folder of that name lacks, and add it there.")
  private boolean sync;

  @Option(
      names = "--watch",
      description = "With --sync: go on until stopped, sending files once they are written.")
  private boolean watch;

  @Settings.NoVariable
  @Option(
      names = "--remove-source-files",
      description =
          "With --sync: delete each file once every --to-node has it on disk. No variable sets this.")
  private boolean remove;

  public boolean watches() {
    return watch;
  }

  /** Throws unless they go together, and with what else was given. */
  public void check(boolean piped, List<String> toNodes) {
    if (!sync && (watch || remove)) {
      throw new BadInputException((watch ? "--watch" : "--remove-source-files") + " needs --sync");
    }
    if (remove && toNodes.isEmpty()) {
      throw new BadInputException(
          "--remove-source-files needs --to-node, which says who must have the files");
    }
    if (sync && piped) {
      throw new BadInputException("--sync takes files and folders, and not standard input");
    }
  }

  public void applyTo(SenderBuilder builder) {
    if (sync) {
      builder.sync();
    }
    if (watch) {
      builder.watch();
    }
    if (remove) {
      builder.removeSourceFiles();
    }
  }
}
