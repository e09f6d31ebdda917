package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.testbed.Addressing;
import batsnet.internal.testbed.WifiScenario;
import batsnet.internal.testbed.medium.WifiRate;
import batsnet.internal.testbed.medium.WifiSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that describe the 802.11n channel of {@code --medium wifi}. */
public final class WifiOptions {
  private static final List<String> OWN_FLAGS =
      List.of("--snr-sr", "--snr-rd", "--snr-sd", "--unicast", "--broadcast-rate");

  /** On this medium the signal decides what these flags would set. */
  private static final List<String> FLAGS_OF_OTHER_MEDIA =
      List.of(
          "--loss-sr",
          "--loss-rd",
          "--loss-sd",
          "--burst",
          "--schedule",
          "--traces",
          "--link-rate");

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--snr-sr",
      paramLabel = "DB",
      defaultValue = "18",
      converter = Converters.SignalToNoise.class,
      description =
          "On wifi, the mean signal-to-noise ratio from source to relay, -30 to 60; 6.5 Mbit/s"
              + " needs about 2, and 65 Mbit/s about 20 (${DEFAULT-VALUE}).")
  private double snrSr;

  @Option(
      names = "--snr-rd",
      paramLabel = "DB",
      defaultValue = "18",
      converter = Converters.SignalToNoise.class,
      description = "The same from relay to sink, and on each later hop (${DEFAULT-VALUE}).")
  private double snrRd;

  @Option(
      names = "--snr-sd",
      paramLabel = "DB",
      defaultValue = "8",
      converter = Converters.SignalToNoise.class,
      description = "The same from source to sink, and across any two hops (${DEFAULT-VALUE}).")
  private double snrSd;

  @Option(
      names = "--unicast",
      description =
          "On wifi, each node sends to the next alone, which is fast but is not overheard."
              + " Otherwise it broadcasts.")
  private boolean unicast;

  @Option(
      names = "--broadcast-rate",
      paramLabel = "R",
      defaultValue = "6mbit",
      converter = Converters.BroadcastRate.class,
      description =
          "On wifi, the rate of broadcasts: 1mbit, 6mbit, 12mbit or 24mbit (${DEFAULT-VALUE}).")
  private WifiRate broadcastRate;

  /** The channel, or null for another medium. Refuses the flags that do not go with the medium. */
  @Nullable WifiScenario scenario(MediumKind medium, boolean findRoute) {
    if (medium != MediumKind.WIFI) {
      refuse(OWN_FLAGS, " needs --medium wifi");
      return null;
    }
    refuse(
        FLAGS_OF_OTHER_MEDIA,
        " does not go with --medium wifi, where --snr-sr, --snr-rd and --snr-sd decide losses and"
            + " rates");
    if (findRoute) {
      refuse(
          List.of("--unicast"),
          " does not go with --find-route, where each node chooses how to send");
    }
    return new WifiScenario(
        WifiSettings.of(snrSr, snrRd, snrSd).withBroadcastRate(broadcastRate),
        findRoute ? Addressing.FOUND : unicast ? Addressing.UNICAST : Addressing.BROADCAST);
  }

  private void refuse(List<String> flags, String reason) {
    for (String flag : flags) {
      if (command.commandLine().getParseResult().hasMatchedOption(flag)) {
        throw new BadInputException(flag + reason);
      }
    }
  }
}
