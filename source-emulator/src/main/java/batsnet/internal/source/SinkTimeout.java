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
    vouchedForUntilNs = reach == Hop.SINK ? nowNs + timeoutNs / 2 : vouchedForUntilNs;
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

  private boolean hasRunOut(long waitedNs, boolean stretched) {
    return waitedNs / (stretched ? STRETCH : 1) >= timeoutNs;
  }
}
