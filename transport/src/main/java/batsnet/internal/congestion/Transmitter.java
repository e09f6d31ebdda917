package batsnet.internal.congestion;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.LinkCounts;
import batsnet.internal.text.Units;
import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Place;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One numbered sequence of packets, and when the next may go. A node has one for all that it sends
 * toward the sink, and one for each way back of its tunnels.
 */
public final class Transmitter {
  /** The cap, in bits per second, of a node that was given no rate. */
  public static final long NO_CAP = 1_000_000_000_000L;

  /** Where the search for a neighbour's rate starts, in bits per second. */
  private static final long FIRST_GUESS = 16_000_000;

  /** A flow that waits for a report sends a packet whenever it has waited this share longer. */
  private static final double SILENCE_BACK_OFF = 1.0 / 32;

  // A flow that is held back still sends a packet this often, since only that draws a report.
  private static final long LONGEST_PAUSE_NS = 250_000_000;
  private static final long LONGEST_LIVE_PAUSE_NS = 25_000_000;

  /** A node has a line to itself while it sends at this share of its cap. */
  private static final double NEAR_CAP = 0.9;

  /**
   * A bystander shares its queue with the neighbour that hears best. Beside that one, it holds a
   * file back only if it lags by this much more, as one that is short of processor time does.
   */
  private static final long BYSTANDER_SLACK_NS = 50_000_000;

  private final Numbering numbering;
  private final LongConsumer alarm;
  private final SentPackets sent = new SentPackets();
  private final Neighbours neighbours = new Neighbours(sent);
  private final BlindWindow blind = new BlindWindow(sent);
  private final LimitMeter limits = new LimitMeter();
  private final TightestDeadline deadlines = new TightestDeadline();
  private long cap = NO_CAP;
  private int moves;
  private int copies = 1;

  /** When a packet last asked, and was not held back for lack of answers. */
  private long answeredNs;

  /** The class that the queue is kept for: a file's, if one has asked since the last report. */
  private TrafficClass traffic = TrafficClass.BULK;

  private boolean fileAsked;

  /** {@code alarm} is told when a packet that has been refused may go. */
  public Transmitter(Numbering numbering, LongConsumer alarm) {
    this.numbering = numbering;
    this.alarm = alarm;
  }

  public Numbering numbering() {
    return numbering;
  }

  /**
   * Has its packets say which place they come from. At another place it has other neighbours, whose
   * rate it first takes to be that of the last ones.
   */
  public void declare(Place place) {
    if (numbering.declare(place)) {
      moves++;
      neighbours.clear();
      blind.hearAnswer();
    }
  }

  /** Says to how many addresses each packet goes; one unless this is called. */
  public void setCopies(int copies) {
    this.copies = copies;
  }

  /** How often it has moved to another place. */
  public int moves() {
    return moves;
  }

  /** Sets the most bits per second that the node may send, which its endpoint enforces. */
  public void setCap(long bitsPerSecond) {
    if (bitsPerSecond != cap) {
      cap = bitsPerSecond;
      blind.restart();
      neighbours.all().forEach(each -> each.restart(firstGuess()));
    }
  }

  /**
   * Whether a packet may go now. A file waits for the slowest neighbour that keeps reporting, and a
   * tunnel only for the fastest. If all have gone, a tunnel goes on at the rate that was last
   * measured, since only their reports may be lost.
   *
   * @param served the neighbours that the packet is meant for
   */
  public boolean maySend(List<Neighbour> served, TrafficClass asking, long nowNs) {
    TrafficClass traffic = deadlines.of(asking, nowNs);
    boolean live = traffic.isLive();
    fileAsked |= !live;
    this.traffic = fileAsked ? TrafficClass.BULK : traffic;
    // A deadline or a given rate is reason to go on until the neighbour is gone.
    boolean patient = live || isAtCap();
    boolean anyPresent = false;
    boolean anyAnswers = false;
    long readyNs = live ? Long.MAX_VALUE : Long.MIN_VALUE;
    long slackNs = !live && hasPacesetter(served) ? BYSTANDER_SLACK_NS : 0;
    for (int i = 0; i < served.size(); i++) {
      Neighbour each = served.get(i);
      boolean present = !each.silence.isGone(nowNs);
      anyPresent |= present;
      if (present && !each.isOutOfReach() && (patient || !each.hasStalled())) {
        long eachNs = each.readyNs(traffic, nowNs) - (each.isBystander() ? slackNs : 0);
        readyNs = live ? Math.min(readyNs, eachNs) : Math.max(readyNs, eachNs);
        anyAnswers = true;
      }
    }
    for (int i = 0; live && !anyPresent && i < served.size(); i++) {
      readyNs = Math.min(readyNs, served.get(i).readyNs(traffic, nowNs));
      anyAnswers = true;
    }
    if (anyAnswers || (!anyPresent && isBlindWindowOpen())) {
      answeredNs = nowNs;
      // The packets that are thought to be queued may have been lost, and only a further one tells.
      long latestNs = probeNs(LONGEST_PAUSE_NS, TrafficClass.BULK);
      long blindNs = isCapped() ? nowNs : blind.readyNs();
      return allows(anyAnswers ? Math.min(readyNs, latestNs) : blindNs, RateLimit.LINK, nowNs);
    }
    long pauseNs = (long) (SILENCE_BACK_OFF * (sent.lastNs() - answeredNs));
    return allows(probeNs(pauseNs, traffic), RateLimit.NO_ANSWER, nowNs);
  }

  /** When a flow that is held back sends a packet all the same, if it should pause this long. */
  public long probeNs(long pauseNs, TrafficClass traffic) {
    long packetNs = Pacer.durationNs((int) RateController.PACKET_BYTES, bitsPerSecond());
    long longestNs = traffic.isLive() ? LONGEST_LIVE_PAUSE_NS : LONGEST_PAUSE_NS;
    return sent.lastNs() + 2 * packetNs + Math.min(longestNs, pauseNs);
  }

  /** Whether {@code readyNs} has come. If not, the node is woken then. */
  public boolean allows(long readyNs, RateLimit reason, long nowNs) {
    if (nowNs < readyNs) {
      limits.set(reason, nowNs);
      alarm.accept(readyNs);
    }
    return nowNs >= readyNs;
  }

  /** Notes a packet that has been numbered and sent, data or not. */
  public void sent(int sequence, int wireBytes, long nowNs) {
    sent.add(sequence, wireBytes, nowNs);
    for (int i = 0; i < neighbours.all().size(); i++) {
      neighbours.all().get(i).sent(wireBytes, nowNs);
    }
    blind.sent(wireBytes, neighbours.slowest() == null ? BlindWindow.RATE : bitsPerSecond(), nowNs);
    limits.set(isAtCap() ? RateLimit.CAP : RateLimit.LINK, nowNs);
  }

  /** Notes that the node has nothing to send, and nothing that was refused. */
  public void idle(long nowNs) {
    limits.set(RateLimit.INPUT, nowNs);
  }

  /**
   * Takes a report, and returns its sender; or null if it is not about packets that are known.
   *
   * @param replies what has been counted of the reporter's own packets
   */
  public @Nullable Neighbour hear(long reporter, Arrivals report, LinkCounts replies, long nowNs) {
    boolean known = report.sender() == numbering.sender();
    for (Arrivals.Arrival arrival : report.latest()) {
      known &= sent.has(arrival.sequence());
    }
    if (!known) {
      return null;
    }
    // A further neighbour most likely shares the others' bottleneck.
    Neighbour slowest = neighbours.slowest();
    double guess = slowest == null ? firstGuess() : slowest.capacity();
    Neighbour neighbour = neighbours.findOrAdd(reporter, guess, nowNs);
    // A bottleneck on the way of a single copy would take it from all who listen.
    neighbour.setBystander(copies == 1 && neighbours.anyHearsBetterThan(neighbour, nowNs));
    neighbour.setCopies(copies);
    neighbour.hear(report, replies, traffic, isAtCap(), nowNs);
    fileAsked = false;
    hearAnswer(nowNs);
    return neighbour;
  }

  /** Notes an answer that says nothing of single packets, such as a receipt. */
  public void hearAnswer(long nowNs) {
    blind.hearAnswer();
    neighbours.review(nowNs);
  }

  /** A new measure of silence, for a node that has just answered. */
  public Silence newSilence(long nowNs) {
    return new Silence(sent, nowNs);
  }

  /** All that it has sent, with headers and copies. */
  public long sentBytes() {
    return sent.bytes();
  }

  /** When a packet left, or -1 if that is not known. */
  public long sentNs(int sequence) {
    return sent.has(sequence) ? sent.timeNs(sequence) : -1;
  }

  /** How many nodes report. */
  public int neighbourCount() {
    return neighbours.present();
  }

  /** The rate in force. */
  public long bitsPerSecond() {
    Neighbour slowest = neighbours.slowest();
    if (slowest != null) {
      return Math.min(cap, (long) (8 * slowest.capacity()));
    }
    return isCapped() ? cap : isBlind() ? BlindWindow.RATE : FIRST_GUESS;
  }

  /** Whether the node was given a rate, and the path carries that. */
  public boolean isAtCap() {
    return bitsPerSecond() >= NEAR_CAP * cap;
  }

  /** Whether the node has no rate, and gets answers but none of the reports that would give one. */
  public boolean isBlind() {
    return !isCapped() && blind.hasAnswer() && neighbours.slowest() == null;
  }

  /** What to tell the operator when {@link #isBlind} holds because of this node. */
  public static String blindWarning(String node) {
    return "the node at %s runs release 0.1.0, which cannot tell what its link carries; sending at %s. Give --rate, or upgrade that node"
        .formatted(node, Units.speed(BlindWindow.RATE));
  }

  /** The round trip to the slowest neighbour with empty queues, or 0 while it is unknown. */
  public long roundTripNs() {
    Neighbour slowest = neighbours.slowest();
    return slowest == null ? 0 : slowest.roundTrip().leastNs();
  }

  public RateLimit limit() {
    return limits.prevailing();
  }

  private static boolean hasPacesetter(List<Neighbour> served) {
    for (int i = 0; i < served.size(); i++) {
      if (!served.get(i).isBystander() && !served.get(i).hasStalled()) {
        return true;
      }
    }
    return false;
  }

  private boolean isCapped() {
    return cap < NO_CAP;
  }

  /**
   * In bytes per second. It is above a given rate, so that only a queue takes the node below that.
   */
  private double firstGuess() {
    return (isCapped() ? 2 * cap : FIRST_GUESS) / 8.0;
  }

  private boolean isBlindWindowOpen() {
    boolean knowsRate = neighbours.present() == 0 && (isCapped() || blind.hasAnswer());
    return blind.isOpen(knowsRate ? bitsPerSecond() : 0);
  }
}
