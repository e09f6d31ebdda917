package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.internal.testbed.TunnelLoad;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.internal.wire.Frame;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that have the simulator or the testbed run a tunnel in place of a transfer. */
public final class TunnelOptions {
  private static final int USUAL_DATAGRAM_BYTES = 1200;
  private static final int MAX_DATAGRAMS_PER_SECOND = 1_000_000;

  @Option(
      names = "--tunnel",
      paramLabel = "R",
      converter = Converters.Rate.class,
      description = "Run a tunnel in place of a transfer, and offer it this much, such as 4mbit.")
  private @Nullable Long bitsPerSecond;

  @Option(
      names = "--deadline",
      paramLabel = "TIME",
      converter = Converters.Deadline.class,
      description = "The tunnel's deadline (100ms).")
  private @Nullable Duration deadline;

  @Option(
      names = "--datagram",
      paramLabel = "BYTES",
      converter = DatagramBytes.class,
      description = "The size of the tunnel's datagrams (1200).")
  private @Nullable Integer datagramBytes;

  @Option(
      names = "--frames",
      paramLabel = "N",
      converter = Frames.class,
      description = "Send them in N bursts a second, as a video encoder does, and not evenly.")
  private @Nullable Integer frames;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      converter = Converters.Timeout.class,
      description =
          "How long to measure the tunnel (60s simulated; 10s in the testbed, or with --http until"
              + " stopped).")
  private @Nullable Duration duration;

  /** What to offer, if a tunnel was asked for. */
  public Optional<TunnelLoad> load(Duration usualDuration) {
    if (bitsPerSecond == null) {
      if (Stream.of(deadline, datagramBytes, frames, duration).anyMatch(Objects::nonNull)) {
        throw new BadInputException(
            "--deadline, --datagram, --frames and --duration describe a tunnel; add --tunnel R");
      }
      return Optional.empty();
    }
    int bytes = Objects.requireNonNullElse(datagramBytes, USUAL_DATAGRAM_BYTES);
    if (bitsPerSecond / 8 / bytes > MAX_DATAGRAMS_PER_SECOND) {
      throw new BadInputException("--tunnel asks for more than a million datagrams a second");
    }
    return Optional.of(
        new TunnelLoad(
            bitsPerSecond,
            bytes,
            Objects.requireNonNullElse(frames, 0),
            Objects.requireNonNullElse(duration, usualDuration),
            Objects.requireNonNullElse(deadline, TunnelSettings.DEFAULT_DEADLINE)));
  }

  static final class DatagramBytes extends Converters.Between {
    DatagramBytes() {
      super(TunnelLoad.MIN_DATAGRAM_BYTES, Frame.MAX_DATAGRAM_BYTES);
    }
  }

  static final class Frames extends Converters.Between {
    Frames() {
      super(1, 1000);
    }
  }
}
