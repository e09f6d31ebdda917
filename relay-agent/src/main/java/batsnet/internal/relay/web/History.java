package batsnet.internal.relay.web;

import batsnet.core.PerLink;
import batsnet.internal.relay.RelaySnapshot;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The last five minutes, so that a page has something to draw as soon as it opens. */
final class History {
  static final Duration PERIOD = Duration.ofSeconds(1);
  static final int MAX_SAMPLES = 300;

  /**
   * One moment, {@code ms} after the server started.
   *
   * @param goodputBps since the sample before
   * @param measuredLoss null while no transfer is under way, and NaN for a link that nothing has
   *     crossed
   */
  record Sample(
      long ms,
      long goodputBps,
      long capacityBps,
      @Nullable PerLink measuredLoss,
      @Nullable PerLink emulatedLoss,
      long replans) {}

  /** The answer to {@code GET /history}. A page that sees {@code ms} fall knows of a restart. */
  record Excerpt(long ms, List<Sample> samples) {}

  private final Deque<Sample> samples = new ArrayDeque<>();
  private long latestMs = -1;
  private long deliveredBytes;

  /** The first call only sets the baseline for goodput. */
  void add(long ms, RelaySnapshot status, @Nullable PerLink emulatedLoss) {
    if (samples.size() == MAX_SAMPLES) {
      samples.removeFirst();
    }
    if (latestMs >= 0) {
      double seconds = (ms - latestMs) / 1e3;
      samples.addLast(
          new Sample(
              ms,
              Math.round(Byte.SIZE * (status.deliveredBytes() - deliveredBytes) / seconds),
              status.transfers() > 0 ? Math.round(status.capacityBitsPerSecond()) : 0,
              status.transfers() > 0
                  ? PerLink.of(
                      link ->
                          status.isMeasured(link) ? status.measuredLoss().get(link) : Double.NaN)
                  : null,
              emulatedLoss,
              status.replans()));
    }
    latestMs = ms;
    deliveredBytes = status.deliveredBytes();
  }

  long goodputBps() {
    return samples.isEmpty() ? 0 : samples.getLast().goodputBps();
  }

  Excerpt after(long ms) {
    return new Excerpt(latestMs, samples.stream().filter(sample -> sample.ms() > ms).toList());
  }
}
