package batsnet.internal.source;

import java.time.Duration;

/** When a sink was last heard, and when to probe it. */
final class ProbeTimer {
  private enum Request {
    NONE,
    /** The last probe seems to be lost, but may still be on its way. */
    REPEAT,
    AT_ONCE
  }

  private static final long MS = 1_000_000;

  /**
   * The longest interval between unanswered probes, and so the longest delay in noticing that a
   * link is back.
   */
  private static final long LONGEST_RETRY_NS = 200 * MS;

  /**
   * After this many round trips of silence, a probe no longer waits two round trips for the answer
   * to the last.
   */
  private static final int OVERDUE_ROUND_TRIPS = 12;

  /**
   * A probe is repeated after at most this many packets, which costs less than waiting a round trip
   * to see whether it was lost.
   */
  private static final int REPEAT_PACKETS = 256;

  private final long timeoutNs;
  private long heardNs;
  private long newsNs;
  private long probedNs;
  private Request request = Request.NONE;

  ProbeTimer(Duration timeout, long nowNs) {
    timeoutNs = timeout.toNanos();
    heardNs = nowNs;
    newsNs = nowNs;
    probedNs = nowNs;
  }

  /** Notes a receipt, and whether the sink has moved on since the last. */
  void hear(boolean news, long nowNs) {
    heardNs = nowNs;
    newsNs = news ? nowNs : newsNs;
  }

  void probeAtOnce() {
    request = Request.AT_ONCE;
  }

  void repeatProbe() {
    request = request == Request.NONE ? Request.REPEAT : request;
  }

  void probed(long nowNs) {
    probedNs = nowNs;
    request = Request.NONE;
  }

  long heardNs() {
    return heardNs;
  }

  long newsNs() {
    return newsNs;
  }

  /**
   * When the next probe is due. A sink answers data with receipts, so one that wants data is probed
   * only after a long silence. One that wants none is probed soon after its last progress, when
   * more is likely, and then less often.
   *
   * @param packetNs the time that a packet of data takes
   */
  long dueNs(boolean wantsData, long packetNs, long roundTripNs) {
    if (request != Request.NONE) {
      long repeatNs = Math.max(10 * MS, Math.min(roundTripNs, REPEAT_PACKETS * packetNs));
      return request == Request.AT_ONCE ? 0 : probedNs + repeatNs;
    }
    long quietNs =
        wantsData
            ? Math.max(250 * MS, 128 * packetNs)
            : Math.max(20 * MS, Math.min(500 * MS, (heardNs - newsNs) / 4));
    long retryNs = wantsData ? Math.max(50 * MS, 4 * packetNs) : Math.min(quietNs, 50 * MS);
    long backedOffNs = Math.max(retryNs, Math.min(LONGEST_RETRY_NS, (probedNs - heardNs) / 8));
    boolean answerOverdue = probedNs - heardNs > OVERDUE_ROUND_TRIPS * roundTripNs;
    return Math.max(
        heardNs + Math.min(quietNs, timeoutNs / 6),
        probedNs + Math.max(backedOffNs, answerOverdue ? 0 : 2 * roundTripNs));
  }
}
