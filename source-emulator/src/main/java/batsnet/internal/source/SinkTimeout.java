package batsnet.internal.source;

import batsnet.internal.wire.Hop;
import java.time.Duration;
import java.util.List;

/**
 * Decides when to give up on a sink: after the timeout, or later if a crowded channel may be to
 * blame.
 */
final class SinkTimeout {
  /**
   * While other sinks answer, a silent one is given up only after they have sent this many receipts
   * each, on average.
   */
  private static final int RECEIPTS_OF_EACH_OTHER_SINK = 16;

  /** Signs of a crowded channel stretch the timeout by this factor, and no further. */
  private static final int CROWDED_TIMEOUT_FACTOR = 4;

  /**
   * A relay's word that it hears a sink extends only timeouts of at least this length. The relay
   * keeps saying so for some seconds after a sink dies, which would extend every shorter timeout.
   */
  private static final long MIN_EXTENDED_TIMEOUT_NS = 10_000_000_000L;

  private static final long SCARCE_RECEIPT_NS = 1_000_000_000;

  final Duration duration;

  private final long timeoutNs;
  private long relayHearsSinkUntilNs = Long.MIN_VALUE;

  SinkTimeout(Duration duration) {
    this.duration = duration;
    timeoutNs = duration.toNanos();
  }

  /** Takes the furthest {@link Hop} that answers any node. */
  void observeReach(int reach, long nowNs) {
    // The relay's word holds for half the timeout, so that its last reports of a dead sink extend
    // nothing.
    if (reach == Hop.SINK && timeoutNs >= MIN_EXTENDED_TIMEOUT_NS) {
      relayHearsSinkUntilNs = nowNs + timeoutNs / 2;
    }
  }

  /**
   * Whether a sink has been silent long enough to give up. Where few receipts get through, silence
   * may be chance, so the wait is longer while other sinks answer or a relay still hears a sink.
   */
  boolean isSilent(RemoteSink sink, List<RemoteSink> all, long nowNs) {
    if (sink.silenceNs(nowNs) < timeoutNs) {
      return false;
    }
    long answering = all.stream().filter(each -> each.silenceNs(nowNs) < timeoutNs).count();
    return answering > 0
        ? sink.receiptsOfOthers() >= RECEIPTS_OF_EACH_OTHER_SINK * answering
        : hasRunOut(sink.silenceNs(nowNs), nowNs < relayHearsSinkUntilNs);
  }

  /**
   * Whether a sink has answered without progress for long enough to give up. The wait is longer if
   * data has reached it before and its receipts are scarce, since that suggests a crowded channel
   * and not too large an MTU.
   */
  boolean isStuck(RemoteSink sink) {
    boolean scarce =
        sink.receiptsWithoutProgress() < sink.timeWithoutProgressNs() / SCARCE_RECEIPT_NS;
    return hasRunOut(sink.timeWithoutProgressNs(), scarce && sink.hasHadData());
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
    return waitedNs / (stretched ? CROWDED_TIMEOUT_FACTOR : 1) >= timeoutNs;
  }
}
