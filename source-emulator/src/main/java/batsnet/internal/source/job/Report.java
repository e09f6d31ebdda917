package batsnet.internal.source.job;

import batsnet.core.TransferException;
import batsnet.internal.wire.Greeting;
import batsnet.internal.wire.SinkAnswer;
import batsnet.internal.wire.SinkAnswer.Holding;
import batsnet.source.SinkResult;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a transfer has ended.
 *
 * @param failure why too few sinks have confirmed it, or null
 * @param askFirst it was broken off, since each sink may have kept some of its files
 * @param bytes the length of the input
 * @param path the relays of its last route
 */
public record Report(
    @Nullable TransferException failure,
    boolean askFirst,
    List<Sink> sinks,
    long bytes,
    long resumedBytes,
    List<String> path,
    Duration duration) {
  /** A sink that has answered. */
  public record Sink(
      Greeting greeting, boolean hasConfirmed, SinkResult result, SinkAnswer answer) {
    long id() {
      return greeting.sink();
    }
  }

  /** The least that any sink which has confirmed a question holds of one of its items. */
  Holding holding(int item) {
    return sinks.stream()
        .filter(Sink::hasConfirmed)
        .map(sink -> sink.answer().of(item))
        .min(Comparator.naturalOrder())
        .orElse(Holding.NONE);
  }
}
