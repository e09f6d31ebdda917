package batsnet.internal.congestion;

import org.jspecify.annotations.Nullable;

/**
 * Stops a node that has sent too much without an answer, or whose next relay has too much to pass
 * on. A closed window still lets a packet through now and then, since only a packet draws a report.
 */
final class SendWindow {
  /** Before anything is known. It grows by each packet that is reported. */
  private static final int INITIAL_PACKETS = 32;

  // A node goes on without an answer for the most of these packets, reports and seconds.
  private static final int SILENT_PACKETS = 128;
  private static final int SILENT_REPORTS = 6;
  private static final double SILENT_TIME = 1;
  private static final double SILENT_TIME_AT_CAP = 2;

  /** The log must still hold a packet when its report comes, and the round before it. */
  private static final int MOST_UNANSWERED = SentLog.PACKETS / 8 * 7;

  // A closed window lets one packet through in each such share of the time since the last answer.
  private static final int LEAK_SHARE = 24;
  private static final long MIN_LEAK_NS = 10_000_000;

  // Those packets add to the backlog too, so each so much of it beyond full halves their number.
  private static final int LEAK_HALVING_BACKLOG = 8;
  private static final long MAX_BACKLOG_LEAK_NS = 1_000_000_000;

  private final SentLog sent;
  private final NextHopPaths paths;
  private double packetBytes = 1280;
  private long sentNs;
  private long answered;
  private long answeredNs;

  SendWindow(SentLog sent, NextHopPaths paths) {
    this.sent = sent;
    this.paths = paths;
  }

  /** Notes a packet that the window has let through. */
  void sent(int wireBytes, long nowNs) {
    packetBytes += (wireBytes - packetBytes) / 16;
    sentNs = nowNs;
  }

  /** Notes an answer, which stands for the first {@code packets} that the node has sent. */
  void answered(long packets, long nowNs) {
    answered = Math.max(answered, packets);
    answeredNs = nowNs;
  }

  /** Notes an answer that names no packet. It shows that the path works, but not at what rate. */
  void answered(long nowNs) {
    answered(
        paths.isStarting() ? Math.min(sent.count(), answered + INITIAL_PACKETS / 4) : sent.count(),
        nowNs);
  }

  /** Why the window is closed, or null if it is open. */
  @Nullable RateLimit closure(int backlog) {
    if (sent.count() - answered >= Math.min(silentPackets(), MOST_UNANSWERED)) {
      return RateLimit.NO_ANSWER;
    }
    NextHopPath slowest = paths.slowest();
    if (backlog <= CongestionControl.FREE_BACKLOG || slowest == null) {
      return null;
    }
    // Each packet that no report accounts for may have added to the backlog, or replaced one gone.
    double unreported = sent.count() - slowest.acknowledged() - 1.5 * roundTripPackets();
    return backlog + unreported / 2 >= CongestionControl.FULL_BACKLOG ? RateLimit.NEXT_HOP : null;
  }

  /**
   * When a closed window next lets a packet through; silence delays that by {@code mostNs} at most.
   */
  long leakNs(int backlog, long mostNs, double rate) {
    long forSilenceNs =
        Math.max(MIN_LEAK_NS + paths.roundTripNs(), (sentNs - answeredNs) / LEAK_SHARE);
    double halvings = (double) (backlog - CongestionControl.FULL_BACKLOG) / LEAK_HALVING_BACKLOG;
    long forBacklogNs = (long) Math.min(MAX_BACKLOG_LEAK_NS, MIN_LEAK_NS * Math.pow(2, halvings));
    long packetNs = (long) (packetBytes * 1e9 / rate);
    return sentNs + Math.max(forBacklogNs, Math.min(mostNs, forSilenceNs)) + 4 * packetNs;
  }

  private double silentPackets() {
    NextHopPath slowest = paths.slowest();
    double time = paths.steadyRate() >= paths.cap() ? SILENT_TIME_AT_CAP : SILENT_TIME;
    double reports = slowest == null ? 0 : SILENT_REPORTS * slowest.reportPackets();
    double usual =
        Math.max(time * paths.steadyRate() / packetBytes, Math.max(SILENT_PACKETS, reports))
            + 2 * roundTripPackets();
    return paths.isStarting() ? Math.min(usual, INITIAL_PACKETS + (double) answered) : usual;
  }

  private double roundTripPackets() {
    return paths.roundTripNs() / 1e9 * paths.steadyRate() / packetBytes;
  }
}
