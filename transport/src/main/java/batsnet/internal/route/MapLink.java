package batsnet.internal.route;

import batsnet.internal.wire.Limits;
import java.util.Arrays;
import java.util.List;

/** What a source knows of the link between two nodes, which it takes to be alike both ways. */
final class MapLink {
  /** A link whose query has gone unanswered for this long costs as much as that wait. */
  static final long OVERDUE_NS = 250_000_000;

  private static final int KEPT_TRAINS = 8;
  private static final int FOLLOWED_TRAINS = 4;
  private static final long FRESH_NS = 2_000_000_000;

  // A link rests for so many times what its last train took, within a bound.
  private static final int REST = 100;
  private static final long LONGEST_REST_NS = 20_000_000_000L;

  /** What a flow has shown of a link fades by a factor of e in this time. */
  private static final double EXPERIENCE_NS = 30e9;

  private static final long NEVER = Long.MAX_VALUE;

  final int oneEnd;
  final int otherEnd;

  /** When either end last said that it hears the other. */
  long listedNs;

  /** The longest UDP payload that both ends carry. */
  int datagramBytes = Limits.MAX_MTU;

  private final long[] recentNs = new long[KEPT_TRAINS];
  private int trains;
  private double trainNs;

  // How many times its trains' time a flow's packets took, and when.
  private double slowness = 1;
  private long usedNs;

  private long askedNs = -NodeRouter.FORGOTTEN_NS;
  private long answeredNs;
  private long timedAtNs;
  private long formerTimedAtNs;
  private long unansweredSinceNs = NEVER;
  private List<MapLink> askedVia = List.of();

  MapLink(int oneEnd, int otherEnd) {
    this.oneEnd = oneEnd;
    this.otherEnd = otherEnd;
  }

  int endOpposite(int node) {
    return node == oneEnd ? otherEnd : oneEnd;
  }

  /** Notes a query that is to time this link, and the links that it crosses before. */
  void ask(List<MapLink> via, long nowNs) {
    askedNs = nowNs;
    askedVia = via;
    unansweredSinceNs = Math.min(unansweredSinceNs, nowNs);
  }

  /** Notes that an answer has come across it. */
  void answer(long nowNs) {
    unansweredSinceNs = NEVER;
    answeredNs = nowNs;
  }

  boolean hasAnsweredSince(long timeNs) {
    return answeredNs > timeNs;
  }

  /**
   * Takes a train of a search. A radio starts a link at its lowest rate, and a fade can make a
   * train take any time, so the fastest counts.
   */
  void time(long sampleNs) {
    keep(sampleNs, KEPT_TRAINS);
  }

  /** Takes one of the trains that follow a link as it changes, of which fewer count. */
  void follow(long sampleNs) {
    keep(sampleNs, FOLLOWED_TRAINS);
  }

  /**
   * Whether it has been left alone for long enough. A train that gets stuck holds up all that its
   * radio sends.
   */
  boolean hasRested(long nowNs) {
    long tookNs = isAwaited() ? LONGEST_REST_NS : recentNs[0];
    return sinceAskedNs(nowNs) >= Math.min(LONGEST_REST_NS, REST * tookNs);
  }

  int trains() {
    return trains;
  }

  /** Takes the blame off this link if its query may never have got to it. */
  void excuse(long nowNs) {
    if (askedVia.stream().anyMatch(link -> link.isOverdue(nowNs))) {
      unansweredSinceNs = NEVER;
    }
  }

  /** The time of a train alone, or 0 if none has been timed. */
  double timedNs() {
    return trainNs;
  }

  /** Takes how long a flow has taken on this link for as many packets as a train has. */
  void use(double tookNs, long nowNs) {
    slowness = tookNs / trainNs;
    usedNs = nowNs;
  }

  void forgetTimes() {
    trains = 0;
    trainNs = 0;
    askedNs = -NodeRouter.FORGOTTEN_NS;
    unansweredSinceNs = NEVER;
  }

  /** Whether its last two trains are recent. */
  boolean isFresh(long nowNs) {
    return trains >= 2 && nowNs - formerTimedAtNs < FRESH_NS;
  }

  boolean isTimed() {
    return trains > 0;
  }

  boolean isAwaited() {
    return unansweredSinceNs != NEVER;
  }

  long sinceAskedNs(long nowNs) {
    return nowNs - askedNs;
  }

  long unansweredNs(long nowNs) {
    return unansweredSinceNs == NEVER ? 0 : nowNs - unansweredSinceNs;
  }

  boolean isOverdue(long nowNs) {
    return unansweredNs(nowNs) > OVERDUE_NS + 2 * trainNs;
  }

  /** The time that a train takes. {@code guessNs} stands in until one has been timed. */
  double trainNs(double guessNs, long nowNs) {
    if (!isTimed()) {
      return Math.max(guessNs, (double) unansweredNs(nowNs));
    }
    return isOverdue(nowNs)
        ? unansweredNs(nowNs)
        : trainNs * Math.pow(slowness, Math.exp((usedNs - nowNs) / EXPERIENCE_NS));
  }

  private void keep(long sampleNs, int most) {
    formerTimedAtNs = timedAtNs;
    timedAtNs = answeredNs;
    System.arraycopy(recentNs, 0, recentNs, 1, KEPT_TRAINS - 1);
    recentNs[0] = sampleNs;
    trains = Math.min(most, trains + 1);
    trainNs = Arrays.stream(recentNs, 0, trains).min().orElseThrow();
  }
}
