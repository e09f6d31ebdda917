package batsnet.internal.congestion;

import batsnet.core.RateLimit;
import batsnet.internal.link.Arrivals;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a node may send data toward its next hops. Three things hold it back:
 *
 * <ul>
 *   <li>the rate, which is the least that a {@link RateController} has found for any next hop;
 *   <li>the next relay's backlog, so that a relay that falls behind slows the nodes before it;
 *   <li>silence, so that little is sent while nobody answers.
 * </ul>
 *
 * <p>The last two always let a packet through now and then, since only a packet draws a report.
 */
public final class CongestionControl {
  /** The cap, in bits per second, of a node that was given no rate. */
  public static final long NO_CAP = 1_000_000_000_000L;

  /** The rate, in bits per second, where the next hop is too old to report. */
  public static final long FALLBACK_RATE = 2_000_000;

  /** Up to this backlog, a relay holds back nobody. It is about two batches. */
  public static final int FREE_BACKLOG = 32;

  /** At this backlog, the node before a relay stops. */
  public static final int FULL_BACKLOG = 96;

  static final double INITIAL_RATE = 2_000_000;
  private static final int INITIAL_WINDOW = 32;
  private static final int ANSWERS_BEFORE_FALLBACK = 6;

  // A node goes on without an answer for this many packets, or for this long if that is more.
  private static final int SILENT_PACKETS = 128;
  private static final double SILENT_TIME = 1;
  private static final double SILENT_TIME_AT_CAP = 2;

  // A node that is held back sends one packet in each such share of the time since the last answer.
  private static final int LEAK_SHARE = 8;
  private static final long MIN_LEAK_NS = 10_000_000;
  private static final long MAX_LEAK_NS = 250_000_000;
  private static final long MAX_LIVE_LEAK_NS = 25_000_000;

  // A next hop is forgotten when others report, and it has not for this long and this many packets.
  private static final long GONE_NS = 2_000_000_000;
  private static final int GONE_PACKETS = 16;

  private static final int MAX_NEXT_HOPS = 32;
  private static final int TRAIN_PACKETS = 4;

  private final SentLog sent = new SentLog();
  private final List<NextHopPath> nextHops = new ArrayList<>();
  private final Pacer pacer = new Pacer();
  private final Pacer livePacer = new Pacer();
  private final LimitMeter limits = new LimitMeter();

  /** In bytes per second, as are all rates here. */
  private double cap = NO_CAP / 8.0;

  /** The next hop with the lowest rate. */
  private @Nullable NextHopPath slowest;

  private double packetBytes = 1280;

  /** In seconds; 0 until a live flow has asked to send. */
  private double toleratedQueue;

  private long sentNs;
  private int trainLeft;
  private long pausedAt;
  private long answered;
  private long answeredNs;
  private int answersWithoutReports;
  private RateLimit refusal = RateLimit.INPUT;
  private long wakeNs = Long.MAX_VALUE;

  /** Sets the most that the node may send, which its driver enforces. */
  public void setCap(long bitsPerSecond) {
    if (bitsPerSecond / 8.0 != cap) {
      cap = bitsPerSecond / 8.0;
      for (NextHopPath hop : nextHops) {
        if (isCapped()) {
          hop.controller().restartAt(cap);
        } else {
          hop.controller().release();
        }
      }
    }
  }

  /** Whether a packet of a flow may go now, given the backlog of that flow at the next relay. */
  public boolean maySend(int backlog, long nowNs) {
    RateLimit window = closedWindow(backlog, nowNs);
    if (window != null && nowNs < leakNs(MAX_LEAK_NS, rate(nowNs))) {
      return refuse(window, leakNs(MAX_LEAK_NS, rate(nowNs)));
    }
    return rate(nowNs) >= cap
        || trainLeft > 0
        || pacer.isFree(nowNs)
        || refuse(RateLimit.LINK, nowNs + pacer.sleepNs(nowNs));
  }

  /**
   * Whether a packet of a live flow may go now. It goes at the rate of the next hop that fares
   * best, and no slower than its {@link LiveFloor}.
   *
   * @param toleratedQueueNs the queueing delay that the flow's deadline can bear
   */
  public boolean maySendLive(long toleratedQueueNs, long nowNs) {
    toleratedQueue = toleratedQueueNs / 1e9;
    RateLimit window = closedWindow(0, nowNs);
    if (window != null && nowNs < leakNs(MAX_LIVE_LEAK_NS, liveRate(nowNs))) {
      return refuse(window, leakNs(MAX_LIVE_LEAK_NS, liveRate(nowNs)));
    }
    return livePacer.isFree(nowNs)
        || maySend(0, nowNs)
        || refuse(RateLimit.LINK, nowNs + livePacer.sleepNs(nowNs));
  }

  /** Notes a packet toward the next hops, data or not. */
  public void sent(int sequence, int wireBytes, long nowNs) {
    sent.add(sequence, wireBytes, nowNs);
    packetBytes += (wireBytes - packetBytes) / 16;
    sentNs = nowNs;
    boolean inTrains = slowest != null && slowest.controller().isContested();
    trainLeft = trainLeft > 0 ? trainLeft - 1 : inTrains ? TRAIN_PACKETS - 1 : 0;
    boolean atCap = rate(nowNs) >= cap;
    boolean live = toleratedQueue > 0;
    // What a live flow sends beyond the rate is not owed for long.
    if (!atCap && !(live && pacer.sleepNs(nowNs) > MAX_LEAK_NS)) {
      pacer.charge(wireBytes, (long) (8 * rate(nowNs)), nowNs);
    }
    if (live && liveRate(nowNs) < cap) {
      livePacer.rest();
      livePacer.charge(wireBytes, (long) (8 * liveRate(nowNs)), nowNs);
    }
    limits.set(atCap ? RateLimit.CAP : RateLimit.LINK, nowNs);
  }

  /** Starts a turn, in which the node is asked for a packet. */
  public void beginPoll() {
    refusal = RateLimit.INPUT;
    wakeNs = Long.MAX_VALUE;
  }

  /** Notes that the node had no packet to give. */
  public void idle(long nowNs) {
    limits.set(refusal, nowNs);
    if (refusal != RateLimit.LINK && pacer.isFree(nowNs)) {
      pausedAt = sent.count();
      trainLeft = 0;
      pacer.rest();
    }
    if (refusal == RateLimit.NO_ANSWER && !isStarting()) {
      nextHops.forEach(NextHopPath::interrupt);
    }
  }

  /** When a packet that was refused in this turn may go. */
  public long wakeNs() {
    return wakeNs;
  }

  /** Takes a next hop's report, and tells whether it is about packets that are still known. */
  public boolean hear(long reporter, Arrivals arrivals, boolean standby, long nowNs) {
    for (Arrivals.Arrival arrival : arrivals.latest()) {
      if (!sent.has(arrival.sequence())) {
        return false;
      }
    }
    NextHopPath hop = find(reporter);
    if (hop == null && nextHops.size() < MAX_NEXT_HOPS) {
      RateController controller =
          slowest == null
              ? new RateController(initialRate(), isCapped())
              : slowest.controller().sibling();
      hop = new NextHopPath(reporter, controller, nowNs);
      nextHops.add(hop);
    }
    if (hop != null) {
      hop.hear(arrivals, sent, cap, toleratedQueue, pausedAt, nowNs);
      answered = Math.max(answered, hop.acknowledged());
      answeredNs = nowNs;
    }
    chooseSlowest(nowNs);
    return true;
  }

  /** Notes an answer that says nothing of single packets, such as a receipt. */
  public void hearAnswer(long nowNs) {
    answeredNs = nowNs;
    answersWithoutReports += slowest == null && !lacksReports() ? 1 : 0;
    if (isCapped() || !isStarting()) {
      answered = sent.count();
    }
  }

  /** When a packet left that {@link #hear} has just accepted a report of, or else -1. */
  public long sentNs(int sequence) {
    return sent.has(sequence) ? sent.timeNs(sequence) : -1;
  }

  /** The packets toward the next hops since the start. */
  public long packetsSent() {
    return sent.count();
  }

  /** The rate in force. */
  public long bitsPerSecond() {
    return (long)
        (8 * (slowest == null ? initialRate() : Math.min(cap, slowest.controller().rate())));
  }

  /** Whether the node was given a rate, and the path carries that. */
  public boolean isAtCap() {
    return bitsPerSecond() >= 0.9 * 8 * cap;
  }

  /** Whether the node has no rate, and gets answers but none of the reports that would give one. */
  public boolean isFallingBack() {
    return !isCapped() && lacksReports();
  }

  /** The round trip to the slowest next hop, or 0 while it is unknown. */
  public long roundTripNs() {
    return slowest == null ? 0 : slowest.roundTripNs();
  }

  /** The packets that fit into {@link #roundTripNs}. */
  public double roundTripPackets() {
    return roundTripNs() / 1e9 * bitsPerSecond() / 8 / packetBytes;
  }

  /** Whether the latest losses toward a next hop may have happened in a queue. */
  public boolean suspectsOverflow(long reporter) {
    NextHopPath hop = find(reporter);
    return hop != null && hop.controller().suspectsOverflow();
  }

  /** How many nodes report to this one. */
  public int nextHops() {
    return nextHops.size();
  }

  public RateLimit limit() {
    return limits.prevailing();
  }

  private @Nullable RateLimit closedWindow(int backlog, long nowNs) {
    if (sent.count() - answered >= silenceWindow(nowNs)) {
      return RateLimit.NO_ANSWER;
    }
    if (backlog <= FREE_BACKLOG || slowest == null) {
      return null;
    }
    // Each packet that no report accounts for may have added to the backlog, or replaced one gone.
    double unreported = sent.count() - slowest.acknowledged() - 1.5 * roundTripPackets();
    return backlog + unreported / 2 >= FULL_BACKLOG ? RateLimit.NEXT_HOP : null;
  }

  private double silenceWindow(long nowNs) {
    if (!isCapped() && isStarting()) {
      return Math.min(INITIAL_WINDOW + answered, SentLog.PACKETS / 2.0);
    }
    double time = isAtCap() ? SILENT_TIME_AT_CAP : SILENT_TIME;
    double reports = slowest == null ? 0 : 6 * slowest.reportPackets();
    double packets = Math.max(time * rate(nowNs) / packetBytes, Math.max(SILENT_PACKETS, reports));
    return Math.min(packets + 2 * roundTripPackets(), SentLog.PACKETS / 2.0);
  }

  private long leakNs(long maxLeakNs, double rate) {
    long waitNs = Math.max(MIN_LEAK_NS + roundTripNs(), (sentNs - answeredNs) / LEAK_SHARE);
    long packetNs = (long) (packetBytes * 1e9 / rate);
    return sentNs + Math.min(maxLeakNs, waitNs) + 4 * packetNs;
  }

  private boolean refuse(RateLimit reason, long untilNs) {
    refusal = untilNs < wakeNs ? reason : refusal;
    wakeNs = Math.min(wakeNs, untilNs);
    return false;
  }

  private double rate(long nowNs) {
    return slowest == null ? initialRate() : Math.min(cap, slowest.rate(nowNs));
  }

  private double liveRate(long nowNs) {
    double best = rate(nowNs);
    for (int i = 0; i < nextHops.size(); i++) {
      NextHopPath hop = nextHops.get(i);
      best = isOverdue(hop) ? best : Math.max(best, hop.liveRate(nowNs));
    }
    return best;
  }

  private double initialRate() {
    if (isCapped()) {
      return cap;
    }
    return lacksReports() ? FALLBACK_RATE / 8.0 : INITIAL_RATE;
  }

  private boolean isStarting() {
    return slowest == null ? !lacksReports() : slowest.controller().isStarting();
  }

  private boolean lacksReports() {
    return slowest == null && answersWithoutReports >= ANSWERS_BEFORE_FALLBACK;
  }

  private boolean isCapped() {
    return cap < NO_CAP / 8.0;
  }

  private @Nullable NextHopPath find(long id) {
    for (int i = 0; i < nextHops.size(); i++) {
      if (nextHops.get(i).id == id) {
        return nextHops.get(i);
      }
    }
    return null;
  }

  private void chooseSlowest(long nowNs) {
    slowest = null;
    for (int i = nextHops.size() - 1; i >= 0; i--) {
      NextHopPath hop = nextHops.get(i);
      if (nowNs - hop.heardNs() > GONE_NS && sent.count() - hop.sentWhenHeard() > GONE_PACKETS) {
        nextHops.remove(i);
      } else if (!isOverdue(hop) && (slowest == null || isSlower(hop, slowest, nowNs))) {
        slowest = hop;
      }
    }
  }

  private static boolean isSlower(NextHopPath one, NextHopPath other, long nowNs) {
    return one.isStandby() == other.isStandby()
        ? one.rate(nowNs) < other.rate(nowNs)
        : other.isStandby();
  }

  /** A hop that has stopped reporting, as a sink does once it hears a relay, sets no rate. */
  private boolean isOverdue(NextHopPath hop) {
    return sent.count() - hop.sentWhenHeard()
        > Math.max(SILENT_PACKETS / 2.0, 6 * hop.reportPackets());
  }
}
