package batsnet.internal.sink;

import batsnet.internal.wire.Probe;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which transfers a sink takes on, and when one takes over from another of the same content. */
final class Admission {
  /** What an admitted transfer may do about an earlier one of the same content. */
  enum Clearance {
    WRITE,
    WAIT,
    REFUSED
  }

  static final int MAX_TRANSFERS = 16;

  /**
   * If the same content comes again and its earlier source is silent this long, that source has
   * restarted.
   */
  private static final long RESTART_SILENCE_NS = 2_000_000_000;

  /** Relays may pass on a killed source's packets for this long, so those do not prove it alive. */
  private static final long RELAY_DRAIN_NS = 300_000_000;

  private final List<Session> sessions;
  private final boolean once;

  /** The last session that was admitted with content to store. */
  private @Nullable Session latest;

  Admission(List<Session> sessions, boolean once) {
    this.sessions = sessions;
    this.once = once;
  }

  /** A sink that takes one transfer also takes those that resume it, and all parts of a sync. */
  boolean admit(Session newcomer) {
    long contentId = newcomer.contentId();
    boolean taken =
        once
            && latest != null
            && !latest.isFinishedStep()
            && (contentId == Probe.ANONYMOUS || contentId != latest.contentId());
    if (sessions.stream().filter(Session::isReceiving).count() >= MAX_TRANSFERS) {
      return false;
    }
    if (Probe.isQuestion(contentId)) {
      return true;
    }
    latest = taken ? latest : newcomer;
    return !taken;
  }

  /**
   * Decides whether a new transfer may write, while an earlier one may hold the partial data that
   * it would resume or ask about. The earlier transfer is closed if its source is gone. Both go on
   * side by side if that source is still heard, or has once come back after seeming gone.
   */
  Clearance clear(Session newcomer, long nowNs) {
    Clearance clearance = Clearance.WRITE;
    for (Session earlier : sessions) {
      if (earlier == newcomer || !earlier.holds(newcomer.contentId())) {
        continue;
      }
      boolean mayBeGone = ofContent(newcomer.contentId()).noneMatch(Session::isContested);
      if (earlier.hasFailed() || (mayBeGone && nowNs - earlier.heardNs() >= RESTART_SILENCE_NS)) {
        earlier.close(Ending.REPLACED);
        clearance = Clearance.WAIT;
      } else if (mayBeGone && earlier.heardNs() - newcomer.admittedNs() < RELAY_DRAIN_NS) {
        clearance = Clearance.WAIT;
      } else if (once && !Probe.isQuestion(newcomer.contentId())) {
        return Clearance.REFUSED;
      }
    }
    return clearance;
  }

  /**
   * Notes that a source which seemed gone is back. From now on, no transfer of this content
   * displaces another.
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
