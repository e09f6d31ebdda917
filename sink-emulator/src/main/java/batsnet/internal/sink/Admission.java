package batsnet.internal.sink;

import batsnet.internal.wire.Probe;
import java.util.List;
import java.util.stream.Stream;

/** Which transfers a sink takes on, and when one takes over from another of the same content. */
final class Admission {
  /** What an admitted transfer may do about an earlier one of the same content. */
  enum Clearance {
    WRITE,
    WAIT,
    REFUSED
  }

  static final int MAX_TRANSFERS = 16;

  /** A source that is silent for this long while its content comes again has been restarted. */
  private static final long REPLACED_NS = 2_000_000_000;

  /** By then the relays have passed on the last packets of a source that was killed. */
  private static final long STRAGGLERS_NS = 300_000_000;

  private final List<Session> sessions;
  private final boolean once;
  private boolean hasAdmitted;
  private long firstContentId;

  Admission(List<Session> sessions, boolean once) {
    this.sessions = sessions;
    this.once = once;
  }

  /** A sink that takes one transfer also takes those that resume it. */
  boolean admit(long contentId) {
    boolean resumes = contentId != Probe.ANONYMOUS && contentId == firstContentId;
    if ((once && hasAdmitted && !resumes)
        || sessions.stream().filter(Session::isReceiving).count() >= MAX_TRANSFERS) {
      return false;
    }
    firstContentId = hasAdmitted ? firstContentId : contentId;
    hasAdmitted = true;
    return true;
  }

  /**
   * An earlier transfer may hold the partial data that the newcomer resumes. It gives way if its
   * source is gone; if that is still heard, or if a source that seemed gone has come back before,
   * the two go on side by side.
   */
  Clearance clear(Session newcomer, long nowNs) {
    Clearance clearance = Clearance.WRITE;
    for (Session earlier : sessions) {
      if (earlier == newcomer || !earlier.holds(newcomer.contentId())) {
        continue;
      }
      boolean mayBeGone = ofContent(newcomer.contentId()).noneMatch(Session::isContested);
      if (earlier.hasFailed() || (mayBeGone && nowNs - earlier.heardNs() >= REPLACED_NS)) {
        earlier.close(Session.Ending.REPLACED);
        clearance = Clearance.WAIT;
      } else if (mayBeGone && earlier.heardNs() - newcomer.admittedNs() < STRAGGLERS_NS) {
        clearance = Clearance.WAIT;
      } else if (once) {
        return Clearance.REFUSED;
      }
    }
    return clearance;
  }

  /**
   * The source of a displaced session is back, so it and its rivals must not displace each other.
   */
  void contest(long contentId) {
    ofContent(contentId).forEach(Session::contest);
  }

  /** Whether a later transfer of the same content has been taken on. */
  boolean hasSuccessor(Session earlier) {
    return ofContent(earlier.contentId())
        .anyMatch(later -> later.isAdmitted() && later.admittedNs() > earlier.admittedNs());
  }

  private Stream<Session> ofContent(long contentId) {
    return sessions.stream().filter(session -> session.contentId() == contentId);
  }
}
