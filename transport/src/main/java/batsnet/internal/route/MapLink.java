package batsnet.internal.route;

import batsnet.internal.wire.Limits;
import batsnet.internal.wire.LinkFigures;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** What a source knows of the link between two nodes, which it takes to be alike both ways. */
final class MapLink {
  /** A link whose query has gone unanswered for this long costs as much as that wait. */
  static final long OVERDUE_NS = 250_000_000;

  /** Figures of its two ends that were taken this far apart tell of different times. */
  private static final long SAME_TIME_NS = 3_000_000_000L;

  /**
   * A train that is shorter than this shows how busy its hosts are, more than how fast its link is.
   */
  private static final long SHORTEST_TRAIN_NS = 1_000_000;

  private static final long NEVER = Long.MAX_VALUE;

  /** One end's figures, and when it took them. */
  private record Report(LinkFigures figures, long takenNs) {}

  final int oneEnd;
  final int otherEnd;

  /** When either end last said that it hears the other. */
  long listedNs;

  /** The longest UDP payload that both ends carry. */
  int datagramBytes = Limits.MAX_MTU;

  private final Map<Integer, Report> reports = new TreeMap<>();
  private double delivery = 1;
  private double unicastNs;
  private double broadcastNs;
  private long answeredNs;
  private long unansweredSinceNs = NEVER;
  private List<MapLink> askedVia = List.of();

  MapLink(int oneEnd, int otherEnd) {
    this.oneEnd = oneEnd;
    this.otherEnd = otherEnd;
  }

  /** Takes the figures of one end. Those of both count alike, unless one end's are much older. */
  void learn(int end, LinkFigures figures, long nowNs) {
    if (!figures.isTimed()) {
      return;
    }
    reports.put(end, new Report(figures, nowNs - figures.ageNs()));
    // Queries avoid a link that is overdue, so only this can clear its name.
    if (nowNs - figures.ageNs() - OVERDUE_NS > unansweredSinceNs) {
      unansweredSinceNs = NEVER;
    }
    long newestNs = reports.values().stream().mapToLong(Report::takenNs).max().orElseThrow();
    List<LinkFigures> current =
        reports.values().stream()
            .filter(each -> newestNs - each.takenNs() < SAME_TIME_NS)
            .map(Report::figures)
            .toList();
    delivery = mean(current, LinkFigures::delivery);
    unicastNs = mean(current, LinkFigures::unicastNs);
    broadcastNs = mean(current, LinkFigures::broadcastNs);
  }

  /** Notes a query that is to cross this link, and the links that it crosses before. */
  void ask(List<MapLink> via, long nowNs) {
    askedVia = via;
    unansweredSinceNs = Math.min(unansweredSinceNs, nowNs);
  }

  /** Notes that an answer has come across it. */
  void answer(long nowNs) {
    unansweredSinceNs = NEVER;
    answeredNs = nowNs;
  }

  boolean touchesAny(Set<Integer> nodes) {
    return nodes.contains(oneEnd) || nodes.contains(otherEnd);
  }

  boolean hasAnsweredSince(long timeNs) {
    return answeredNs > timeNs;
  }

  /** Takes the blame off this link if its query may never have got to it. */
  void excuse(long nowNs) {
    if (askedVia.stream().anyMatch(link -> link.isOverdue(nowNs))) {
      unansweredSinceNs = NEVER;
    }
  }

  long unansweredNs(long nowNs) {
    return unansweredSinceNs == NEVER ? 0 : nowNs - unansweredSinceNs;
  }

  boolean isOverdue(long nowNs) {
    return unansweredNs(nowNs) > OVERDUE_NS + 2 * trainNs();
  }

  /** The share of full broadcasts that cross it. */
  double delivery() {
    return delivery;
  }

  /** The time of a train of broadcasts, or 0 if none has been timed. */
  double broadcastNs() {
    return broadcastNs == 0 ? 0 : Math.max(SHORTEST_TRAIN_NS, broadcastNs);
  }

  /**
   * A link that has always been too lossy for trains is at its radio's lowest rate, as broadcasts
   * are.
   */
  double trainNs() {
    double timedNs = unicastNs > 0 ? unicastNs : broadcastNs;
    return timedNs == 0 ? 0 : Math.max(SHORTEST_TRAIN_NS, timedNs);
  }

  /** The geometric mean of a figure where it is known, or 0. */
  private static double mean(List<LinkFigures> figures, ToDoubleFunction<LinkFigures> which) {
    return Math.exp(
        figures.stream()
            .mapToDouble(which)
            .filter(each -> each > 0)
            .map(Math::log)
            .average()
            .orElse(Double.NEGATIVE_INFINITY));
  }
}
