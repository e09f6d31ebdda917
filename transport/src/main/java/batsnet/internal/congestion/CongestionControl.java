package batsnet.internal.congestion;

import batsnet.internal.link.Arrivals;
import batsnet.internal.text.Units;

/**
 * Decides when a node may send data toward its next hops. It paces packets at the least rate that a
 * {@link RateController} has found for any of them, within a {@link SendWindow}.
 */
public final class CongestionControl {
  /** The cap, in bits per second, of a node that was given no rate. */
  public static final long NO_CAP = 1_000_000_000_000L;

  /** The rate, in bits per second, where the next hop is too old to report. */
  static final long FALLBACK_RATE = 2_000_000;

  /** Up to this backlog, a relay holds back nobody. It is about two batches of the usual size. */
  public static final int FREE_BACKLOG = 32;

  /** At this backlog, the node before a relay stops. */
  public static final int FULL_BACKLOG = 96;

  // The longest wait for a packet through a window that silence has closed.
  private static final long MAX_LEAK_NS = 250_000_000;
  private static final long MAX_LIVE_LEAK_NS = 25_000_000;

  /** A live flow that has not asked to send for this long is gone. */
  private static final long LIVE_NS = 10_000_000_000L;

  /**
   * Packets go in pairs, whose spread shows the bottleneck, or in trains of this many beside TCP.
   */
  private static final int TRAIN_PACKETS = 4;

  /** A node has a line to itself while it sends at this share of its cap. */
  private static final double NEAR_CAP = 0.9;

  /** The reports of this many next hops take under 5% of the bytes. More must report less often. */
  private static final int NEXT_HOPS_PER_SPACING = 3;

  private static final int MAX_SPACING = 48;

  private final SentLog sent = new SentLog();
  private final NextHopPaths paths = new NextHopPaths(sent);
  private final SendWindow window = new SendWindow(sent, paths);
  private final Pacer pacer = new Pacer();
  private final Pacer livePacer = new Pacer();
  private final LimitMeter limits = new LimitMeter();

  /** In seconds; 0 unless a live flow has lately asked to send. */
  private double toleratedQueue;

  private long liveUntilNs;

  private int trainLeft;

  /** How many packets the node had sent when it last left its rate unused. */
  private long pausedAt;

  /** Whether the packet of this turn has passed the window, which a probe need not. */
  private boolean asked;

  private RateLimit refusal = RateLimit.INPUT;
  private long wakeNs = Long.MAX_VALUE;

  /** What to tell the operator when {@link #isFallingBack} holds because of this node. */
  public static String fallbackWarning(String node) {
    return "the node at %s runs release 0.1.0, which cannot tell what its link carries; sending at %s. Give --rate, or upgrade that node"
        .formatted(node, Units.speed(FALLBACK_RATE));
  }

  /** Sets the most that the node may send, which its driver enforces. */
  public void setCap(long bitsPerSecond) {
    paths.setCap(bitsPerSecond / 8.0);
  }

  /** Whether a packet of a flow may go now, given the backlog of that flow at the next relay. */
  public boolean maySend(int backlog, long nowNs) {
    if (!passesWindow(backlog, MAX_LEAK_NS, paths.rate(nowNs), nowNs)) {
      return false;
    }
    return paths.rate(nowNs) >= paths.cap()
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
    liveUntilNs = nowNs + LIVE_NS;
    if (!passesWindow(0, MAX_LIVE_LEAK_NS, paths.liveRate(nowNs), nowNs)) {
      return false;
    }
    return livePacer.isFree(nowNs)
        || maySend(0, nowNs)
        || refuse(RateLimit.LINK, nowNs + livePacer.sleepNs(nowNs));
  }

  /** Notes a packet toward the next hops, data or not. */
  public void sent(int sequence, int wireBytes, long nowNs) {
    sent.add(sequence, wireBytes, nowNs);
    toleratedQueue = nowNs < liveUntilNs ? toleratedQueue : 0;
    if (asked) {
      window.sent(wireBytes, nowNs);
    }
    NextHopPath slowest = paths.slowest();
    boolean inTrains = slowest != null && slowest.controller().isContested();
    trainLeft = trainLeft > 0 ? trainLeft - 1 : inTrains ? TRAIN_PACKETS - 1 : 1;
    boolean atCap = paths.rate(nowNs) >= paths.cap();
    boolean live = toleratedQueue > 0;
    // What a live flow sends beyond the rate is not owed for long.
    if (!atCap && !(live && pacer.sleepNs(nowNs) > MAX_LEAK_NS)) {
      pacer.charge(wireBytes, (long) (8 * paths.rate(nowNs)), nowNs);
    }
    if (live && paths.liveRate(nowNs) < paths.cap()) {
      livePacer.rest();
      livePacer.charge(wireBytes, (long) (8 * paths.liveRate(nowNs)), nowNs);
    }
    limits.set(atCap ? RateLimit.CAP : RateLimit.LINK, nowNs);
  }

  /** Starts a turn, in which the node is asked for a packet. */
  public void beginPoll() {
    asked = false;
    refusal = RateLimit.INPUT;
    wakeNs = Long.MAX_VALUE;
  }

  /** Notes that the node had no packet to give. */
  public void idle(long nowNs) {
    limits.set(refusal, nowNs);
    if (refusal != RateLimit.LINK && (pacer.isFree(nowNs) || toleratedQueue > 0)) {
      pausedAt = sent.count();
      trainLeft = 0;
      pacer.rest();
    }
    if (refusal == RateLimit.NO_ANSWER) {
      paths.interrupt();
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
    NextHopPath path = paths.findOrAdd(reporter, nowNs);
    if (path != null) {
      path.setStandby(standby);
      path.hear(arrivals, sent, paths.cap(), toleratedQueue, pausedAt, nowNs);
      window.answered(path.acknowledged(), nowNs);
    }
    paths.review(nowNs);
    return true;
  }

  /**
   * Notes an answer that says nothing of single packets, such as a receipt.
   *
   * @param fromOldNode whether it came from a node that is too old to send reports
   */
  public void hearAnswer(boolean fromOldNode, long nowNs) {
    if (fromOldNode) {
      paths.hearOldNode(nowNs);
    }
    window.answered(nowNs);
  }

  /** When a packet left, or -1 if that is not known. */
  public long sentNs(int sequence) {
    return sent.has(sequence) ? sent.timeNs(sequence) : -1;
  }

  /** The packets toward the next hops since the start. */
  public long packetsSent() {
    return sent.count();
  }

  /** The rate in force. */
  public long bitsPerSecond() {
    return (long) (8 * paths.steadyRate());
  }

  /** Whether the node was given a rate, and the path carries that. */
  public boolean isAtCap() {
    return paths.steadyRate() >= NEAR_CAP * paths.cap();
  }

  /** Whether the node has no rate, and gets answers but none of the reports that would give one. */
  public boolean isFallingBack() {
    return paths.isFallingBack();
  }

  /** The round trip to the slowest next hop, or 0 while it is unknown. */
  public long roundTripNs() {
    return paths.roundTripNs();
  }

  /** Whether the latest losses toward a next hop may have happened in a queue. */
  public boolean suspectsOverflow(long reporter) {
    NextHopPath path = paths.find(reporter);
    return path != null && path.controller().suspectsOverflow();
  }

  public PathState pathTo(long reporter) {
    NextHopPath path = paths.find(reporter);
    return path == null ? PathState.UNKNOWN : path.state();
  }

  /**
   * The spacing to ask of a next hop whose report has shown this one, or 0 to ask for none. If it
   * is not 0, the caller must send the request.
   *
   * @param givesWindow whether the node waits for room in these reports, so that fewer would slow
   *     it
   */
  public int spacingToRequest(long reporter, int shown, boolean givesWindow) {
    NextHopPath path = paths.find(reporter);
    if (path == null) {
      return 0;
    }
    int wanted = (paths.count() + NEXT_HOPS_PER_SPACING - 1) / NEXT_HOPS_PER_SPACING;
    // A file's reports are few beside its data, and its sender cannot slow down without them.
    if (toleratedQueue > 0 && !givesWindow) {
      wanted = Math.min(MAX_SPACING, wanted * path.thinning());
    }
    return wanted != shown && path.mayRequestSpacing(sent.count()) ? wanted : 0;
  }

  public RateLimit limit() {
    return limits.prevailing();
  }

  private boolean passesWindow(int backlog, long maxLeakNs, double rate, long nowNs) {
    RateLimit closure = window.closure(backlog);
    long leakNs = closure == null ? nowNs : window.leakNs(backlog, maxLeakNs, rate);
    if (closure != null && nowNs < leakNs) {
      return refuse(closure, leakNs);
    }
    asked = true;
    return true;
  }

  private boolean refuse(RateLimit reason, long untilNs) {
    refusal = untilNs < wakeNs ? reason : refusal;
    wakeNs = Math.min(wakeNs, untilNs);
    return false;
  }
}
