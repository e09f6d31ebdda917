package batsnet.internal.cli.option;

import picocli.CommandLine.Option;

/** The options that every subcommand gets. */
public final class CommonOptions {
  @Option(
      names = {"-v", "--verbose"},
      description = "Log details too.")
  private boolean verbose;

  @Option(
      names = {"-q", "--quiet"},
      description = "Log only warnings and errors.")
  private boolean quiet;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  /** Affects only loggers made later, so a command's own class should not hold a static one. */
  public void setLogLevel() {
    if (verbose || quiet) {
      System.setProperty("org.slf4j.simpleLogger.log.batsnet", verbose ? "debug" : "warn");
    }
  }
}
