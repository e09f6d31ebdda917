package batsnet.internal.cli.option;

import picocli.CommandLine.Option;

/** The cap on what a source or a relay sends. */
public final class RateOption {
  @Option(
      names = "--rate",
      paramLabel = "R|auto",
      defaultValue = "auto",
      converter = Converters.RateOrAuto.class,
      description =
          "A cap on all that is sent, headers and copies included, such as 20mbit. Below it, or without it, the node finds the rate that the path carries.")
  private long bitsPerSecond;

  /** The cap; for auto, the greatest rate that there is. */
  public long bitsPerSecond() {
    return bitsPerSecond;
  }
}
