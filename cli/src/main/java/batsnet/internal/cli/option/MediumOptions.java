package batsnet.internal.cli.option;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.emulation.Topology;
import batsnet.relay.RelaySettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that say what carries an emulated network's packets, how fast, and to how many sinks.
 */
public final class MediumOptions {
  private static final long USUAL_LINE_RATE = 20_000_000;
  private static final long USUAL_CHANNEL_RATE = 12_000_000;

  @Option(
      names = "--medium",
      paramLabel = "KIND",
      defaultValue = "lines",
      description =
          "lines gives each node a full-duplex line; on shared they take turns on one Wi-Fi channel of one rate; wifi is an 802.11n channel, with fading, a rate for each link, aggregation and slow broadcasts"
              + " (${DEFAULT-VALUE}).")
  private MediumKind kind;

  @Option(
      names = "--rate",
      paramLabel = "R|auto",
      converter = Converters.RateOrAuto.class,
      description =
          "The rate that the nodes are given, or auto to have them find it (20mbit on the usual lines; auto with --link-rate or on another medium).")
  private @Nullable Long rate;

  @Option(
      names = "--link-rate",
      paramLabel = "R",
      converter = Converters.Rate.class,
      description =
          "The rate of each line, or of the channel (for lines, --rate or else 20mbit; for shared,"
              + " 12mbit).")
  private @Nullable Long linkRate;

  @Option(
      names = "--sinks",
      paramLabel = "N",
      defaultValue = "1",
      converter = Converters.SinkCount.class,
      description =
          "Sinks behind the last relay, 1 to 16, which each lose their own packets (${DEFAULT-VALUE}).")
  private int sinks;

  /** A chain of so many relays, with the sinks at its end. */
  public Topology topology(int relays) {
    return new Topology(relays, sinks);
  }

  public MediumKind kind() {
    return kind;
  }

  public long linkRate() {
    if (linkRate != null) {
      return linkRate;
    }
    if (kind == MediumKind.SHARED) {
      return USUAL_CHANNEL_RATE;
    }
    return rate != null && rate != Transmitter.NO_CAP ? rate : USUAL_LINE_RATE;
  }

  /** The relays' settings, at the rate that the nodes are given. */
  public RelaySettings relaySettings(PolicyOptions policy) {
    boolean usualLines = kind == MediumKind.LINES && linkRate == null;
    long usualRate = usualLines ? USUAL_LINE_RATE : Transmitter.NO_CAP;
    return policy.atRate(rate != null ? rate : usualRate);
  }
}
