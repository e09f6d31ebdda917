package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.core.PerLink;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.LossPattern;
import batsnet.internal.emulation.file.ScheduleReader;
import batsnet.internal.emulation.file.TraceReader;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that describe the three links. The defaults are the paper's channel. */
public final class LinkOptions {
  /** What the three losses mean beyond one relay, for the help of {@code --relays}. */
  public static final String IN_A_CHAIN =
      "--loss-sr is then the first hop's loss, --loss-rd that of each later hop, and --loss-sd that across two hops.";

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--loss-sr",
      paramLabel = "P",
      defaultValue = "0.2",
      converter = Converters.Probability.class,
      description = "Loss from source to relay, as 0.2 or 20%% (${DEFAULT-VALUE}).")
  private double lossSr;

  @Option(
      names = "--loss-rd",
      paramLabel = "P",
      defaultValue = "0.2",
      converter = Converters.Probability.class,
      description = "Loss from relay to sink (${DEFAULT-VALUE}).")
  private double lossRd;

  @Option(
      names = "--loss-sd",
      paramLabel = "P",
      defaultValue = "0.8",
      converter = Converters.Probability.class,
      description = "Loss from source to sink; 1 for no overhearing (${DEFAULT-VALUE}).")
  private double lossSd;

  @Option(
      names = "--burst",
      paramLabel = "LENGTH",
      description = "Lose packets in runs of this mean length.")
  private double burst;

  @Option(
      names = "--schedule",
      paramLabel = "FILE",
      description =
          "Losses over time: a CSV file with the columns seconds,loss_sr,loss_rd,loss_sd.")
  private @Nullable Path schedule;

  @Option(
      names = "--traces",
      paramLabel = "DIR",
      description =
          "Recorded losses: sr.txt, rd.txt and sd.txt, with 1 for received and 0 for lost.")
  private @Nullable Path traces;

  @Option(
      names = "--delay",
      paramLabel = "TIME",
      defaultValue = "0",
      description = "One-way delay of each link, such as 20ms.")
  private Duration delay;

  @Option(
      names = "--reorder",
      paramLabel = "P",
      converter = Converters.Probability.class,
      description = "Chance that a packet is held back and overtaken.")
  private double reorder;

  @Option(
      names = "--hold-back",
      paramLabel = "TIME",
      defaultValue = "5ms",
      description = "How long such a packet is held (${DEFAULT-VALUE}).")
  private Duration holdBack;

  @Option(
      names = "--duplicate",
      paramLabel = "P",
      converter = Converters.Probability.class,
      description = "Chance that a packet arrives twice.")
  private double duplicate;

  @Option(
      names = "--seed",
      paramLabel = "N",
      defaultValue = "1",
      description = "Seed of the random choices (${DEFAULT-VALUE}).")
  private long seed;

  /** Reads the schedule or the traces, if any were named. */
  public LinkSettings settings() {
    return new LinkSettings(pattern(), burst, delay, reorder, holdBack, duplicate);
  }

  /** The settings of the links with no loss, for a medium that loses packets by itself. */
  LinkSettings lossless() {
    LossPattern none = new LossPattern.Steady(new PerLink(0, 0, 0));
    return new LinkSettings(none, 0, delay, reorder, holdBack, duplicate);
  }

  public long seed() {
    return seed;
  }

  private LossPattern pattern() {
    if (traces != null) {
      refuseBeside("--traces", "--schedule", "--loss-sr", "--loss-rd", "--loss-sd", "--burst");
      return TraceReader.read(traces);
    }
    if (schedule != null) {
      refuseBeside("--schedule", "--loss-sr", "--loss-rd", "--loss-sd");
      return ScheduleReader.read(schedule);
    }
    return new LossPattern.Steady(new PerLink(lossSr, lossRd, lossSd));
  }

  private void refuseBeside(String flag, String... rivals) {
    for (String rival : rivals) {
      if (command.commandLine().getParseResult().hasMatchedOption(rival)) {
        throw new BadInputException(flag + " and " + rival + " both set the losses; give only one");
      }
    }
  }
}
