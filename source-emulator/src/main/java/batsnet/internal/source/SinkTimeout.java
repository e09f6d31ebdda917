package batsnet.internal.source;

import java.time.Duration;
import java.util.List;

/** When to give a sink up. That is after the timeout, unless a crowded channel may be to blame. */
final class SinkTimeout {
  /** While others answer, one is not given up before each has had time for this many receipts. */
  private static final int MISSED_TURNS = 16;

  /**
   * A transfer that a relay holds back, as for a tunnel, may stand still for this many timeouts.
   */
  private static final int HELD_BACK_TIMEOUTS = 4;

  private final long timeoutNs;
  private long patientUntilNs = Long.MIN_VALUE;

  SinkTimeout(Duration timeout) {
    timeoutNs = timeout.toNanos();
  }

  /** Notes that the source is waiting for a relay's backlog to fall. */
  void noteHeldBack(long nowNs) {
    patientUntilNs = nowNs + timeoutNs;
  }

  /** Where few receipts get through at all, the silence of one sink may be mere chance. */
  boolean isSilent(RemoteSink sink, List<RemoteSink> all, long nowNs) {
    if (sink.silenceNs(nowNs) < timeoutNs) {
      return false;
    }
    long answering = all.stream().filter(each -> each.silenceNs(nowNs) < timeoutNs).count();
    return sink.missedTurns() >= MISSED_TURNS * answering;
  }

  /** Whether it answers and comes no further. A path that has never carried data gets no grace. */
  boolean isStuck(RemoteSink sink, long nowNs) {
    boolean patient = nowNs < patientUntilNs && sink.hasHadData();
    return sink.fruitlessNs() / (patient ? HELD_BACK_TIMEOUTS : 1) >= timeoutNs;
  }
}
