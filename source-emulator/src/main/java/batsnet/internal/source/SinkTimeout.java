package batsnet.internal.source;

import batsnet.internal.wire.Hop;
import java.time.Duration;
import java.util.List;

/** When to give a sink up. That is after the timeout, unless a crowded channel may be to blame. */
final class SinkTimeout {
  /** While others answer, one is not given up before each has had time for this many receipts. */
  private static final int MISSED_TURNS = 16;

  /** Signs of a crowded channel stretch the timeout by this factor, and no further. */
  private static final int STRETCH = 4;

  /**
   * A relay goes on saying that it hears a sink for some seconds after the sink has died. Within a
   * shorter timeout than this, such word would stretch the wait for every dead sink.
   */
  private static final long LEAST_VOUCHED_TIMEOUT_NS = 10_000_000_000L;

  private static final long SCARCE_RECEIPT_NS = 1_000_000_000;

  final Duration duration;

  private final long timeoutNs;
  private long vouchedForUntilNs = Long.MIN_VALUE;

  SinkTimeout(Duration duration) {
    this.duration = duration;
    timeoutNs = duration.toNanos();
  }

  /** Takes the furthest {@link Hop} that answers any node. */
  void observeReach(int reach, long nowNs) {
    // Half, so that word of a sink that has died, which takes a moment to fade, stretches nothing.
    if (reach == Hop.SINK && timeoutNs >= LEAST_VOUCHED_TIMEOUT_NS) {
      vouchedForUntilNs = nowNs + timeoutNs / 2;
    }
  }

  /**
   * Where few receipts get through, silence may be mere chance. A relay may still hear the sink.
   */
  boolean isSilent(RemoteSink sink, List<RemoteSink> all, long nowNs) {
    if (sink.silenceNs(nowNs) < timeoutNs) {
      return false;
    }
    long answering = all.stream().filter(each -> each.silenceNs(nowNs) < timeoutNs).count();
    return answering > 0
        ? sink.missedTurns() >= MISSED_TURNS * answering
        : hasRunOut(sink.silenceNs(nowNs), nowNs < vouchedForUntilNs);
  }

  /**
   * Whether it answers and comes no further. If data has reached it before, and answers are scarce,
   * then more likely a crowd is in the way than a link that takes only short packets.
   */
  boolean isStuck(RemoteSink sink) {
    boolean scarce = sink.fruitlessReceipts() < sink.fruitlessNs() / SCARCE_RECEIPT_NS;
    return hasRunOut(sink.fruitlessNs(), scarce && sink.hasHadData());
  }

  /** What to tell the user about a sink that has been silent for this long, and is not given up. */
  String outlook(long silenceNs) {
    return silenceNs < timeoutNs
        ? "still trying"
        : "waiting beyond --timeout, since the channel may be crowded";
  }

  /**
   * How long the source has waited for a sink that it gives up: the timeout, or whole seconds more.
   */
  Duration waited(long silenceNs) {
    return duration.plusSeconds(Duration.ofNanos(silenceNs - timeoutNs).toSeconds());
  }

  private boolean hasRunOut(long waitedNs, boolean stretched) {
    return waitedNs / (stretched ? STRETCH : 1) >= timeoutNs;
  }
}
