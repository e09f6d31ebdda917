package batsnet.internal.cli.option;

import picocli.CommandLine.Option;

/** The port that a source or a relay sends from. */
public final class PortOption {
  @Option(
      names = "--port",
      paramLabel = "PORT",
      converter = Converters.Port.class,
      description =
          "The UDP port to send from (any free one). Replies come back to it, so with a broadcast"
              + " or multicast --to, this host's firewall must admit it.")
  private int port;

  /** The port, or 0 for any. */
  public int value() {
    return port;
  }
}
