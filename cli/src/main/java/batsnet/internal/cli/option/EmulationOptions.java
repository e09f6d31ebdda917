package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.core.PerLink;
import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.file.ScheduleReader;
import batsnet.internal.testbed.LinkEmulationHandler;
import batsnet.internal.wire.Role;
import io.netty.channel.ChannelHandler;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Loss that a node inflicts on what it receives, for test networks that lose nothing. */
public final class EmulationOptions {
  @Option(
      names = "--emulate-loss-sr",
      paramLabel = "P",
      converter = Converters.Probability.class,
      description = "For tests: drop this share of what arrives between source and relay.")
  private double sr;

  @Option(
      names = "--emulate-loss-rd",
      paramLabel = "P",
      converter = Converters.Probability.class,
      description = "The same between relay and sink.")
  private double rd;

  @Option(
      names = "--emulate-loss-sd",
      paramLabel = "P",
      converter = Converters.Probability.class,
      description = "The same between source and sink.")
  private double sd;

  @Option(
      names = "--emulate-schedule",
      paramLabel = "FILE",
      description = "The same from a schedule, timed from this node's start.")
  private @Nullable Path schedule;

  /** The handler that emulates the links into a node, or null if no loss was asked for. */
  public @Nullable ChannelHandler handler(Role receiver) {
    refuseBoth();
    if (schedule == null && sr + rd + sd == 0) {
      return null;
    }
    LinkSettings links =
        schedule == null
            ? LinkSettings.independent(new PerLink(sr, rd, sd))
            : LinkSettings.of(ScheduleReader.read(schedule));
    return new LinkEmulationHandler(
        new LinkEmulator(links, new SplittableRandom().nextLong()), receiver);
  }

  /** See {@link Settings.Checkable#check}. */
  public void check(Consumer<BadInputException> unready) {
    refuseBoth();
    try {
      if (schedule != null) {
        ScheduleReader.read(schedule);
      }
    } catch (BadInputException e) {
      unready.accept(e);
    }
  }

  private void refuseBoth() {
    if (schedule != null && sr + rd + sd > 0) {
      throw new BadInputException("give --emulate-schedule or --emulate-loss-*, not both");
    }
  }
}
