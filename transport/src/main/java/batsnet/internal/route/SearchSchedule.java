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

  private long searchedNs;
  private long movedNs;
  private boolean hurried;

  SearchSchedule(long nowNs) {
    searchedNs = nowNs;
    movedNs = nowNs - PRESUMED_STILL_NS;
  }

  void searched(long nowNs) {
    searchedNs = nowNs;
    hurried = false;
  }

  void moved(long nowNs) {
    movedNs = nowNs;
  }

  /** Has the next search fall due at once. */
  void hurry() {
    hurried = true;
  }

  /** Whether the last search is long enough ago for any other. */
  boolean allowsAnother(long nowNs) {
    return hurried || nowNs - searchedNs > SHORTEST_NS;
  }

  /** {@code newestRelayNs} is when a relay last joined the map. */
  boolean isDue(long newestRelayNs, long nowNs) {
    return allowsAnother(nowNs)
        && (hurried
            || newestRelayNs > searchedNs
            || nowNs - searchedNs > (searchedNs - movedNs) / PARTS);
  }
}
