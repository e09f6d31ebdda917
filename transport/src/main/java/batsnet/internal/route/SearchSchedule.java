package batsnet.internal.route;

/**
 * When a flow that fills its route pauses for a new search. Nodes that have moved will likely move
 * again.
 */
final class SearchSchedule {
  static final long SHORTEST_NS = 3_000_000_000L;

  /** The interval is the time for which nothing had moved at the last search, over this. */
  private static final int PARTS = 3;

  /** At the start, nothing is taken to have moved for this long. */
  private static final long PRESUMED_STILL_NS = 90_000_000_000L;

  /** A search confirms a suspected move if the route's airtime has changed by this factor. */
  private static final double CONFIRMED = 1.5;

  private long searchedNs;
  private long movedNs;
  private boolean hurried;
  private double suspectedAirtimeNs;

  SearchSchedule(long nowNs) {
    searchedNs = nowNs;
    movedNs = nowNs - PRESUMED_STILL_NS;
  }

  /** {@code airtimeNs} is what the map now gives the route that was in use. */
  void searched(double airtimeNs, long nowNs) {
    if (suspectedAirtimeNs > 0
        && Math.abs(Math.log(airtimeNs / suspectedAirtimeNs)) > Math.log(CONFIRMED)) {
      moved(nowNs);
    }
    suspectedAirtimeNs = 0;
    searchedNs = nowNs;
    hurried = false;
  }

  /** Notes that a search has found a better route. */
  void moved(long nowNs) {
    movedNs = nowNs;
  }

  /**
   * Notes a change of goodput, while the map gave the route this airtime. It may be a run of fades.
   */
  void suspect(double airtimeNs) {
    suspectedAirtimeNs = airtimeNs;
  }

  /** Has the next search fall due at once. */
  void hurry() {
    hurried = true;
  }

  /** {@code newestRelayNs} is when a relay last gave its first answer. */
  boolean isDue(long newestRelayNs, long nowNs) {
    long sinceNs = nowNs - searchedNs;
    return hurried
        || (sinceNs > SHORTEST_NS
            && (newestRelayNs > searchedNs || sinceNs > (searchedNs - movedNs) / PARTS));
  }
}
