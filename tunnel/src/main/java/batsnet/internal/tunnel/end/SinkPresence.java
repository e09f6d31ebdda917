package batsnet.internal.tunnel.end;

import batsnet.internal.pathcheck.PathCheck;
import batsnet.internal.route.SourceRouter;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.tunnel.lane.TunnelShape;
import batsnet.internal.wire.Hop;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether a source has a sink to send to. While it has none, it spends airtime only on pings. */
final class SinkPresence {
  private static final Logger LOG = LoggerFactory.getLogger(SinkPresence.class);

  private static final long PATIENCE_NS = 1_500_000_000;
  private static final long FIRST_WARNING_NS = 5_000_000_000L;
  private static final long NEVER = Long.MAX_VALUE;

  private enum State {
    /** No sink has sent its challenge yet, so none could deliver anything. */
    UNMET,
    ANSWERING,
    SILENT
  }

  private final long patienceNs;
  private final long startNs;
  private final PathCheck pathCheck;
  private final SinkRoster roster;
  private final SourceRouter router;
  private final LogThrottle warnings = new LogThrottle();
  private State state = State.UNMET;
  private long unansweredSinceNs = NEVER;

  SinkPresence(
      TunnelShape shape, PathCheck pathCheck, SinkRoster roster, SourceRouter router, long nowNs) {
    this.router = router;
    this.roster = roster;
    this.pathCheck = pathCheck;
    patienceNs = PATIENCE_NS + 2 * shape.deadlineNs();
    startNs = nowNs;
  }

  boolean isAnswering() {
    return state == State.ANSWERING;
  }

  /** Notes a packet that a sink should report on. */
  void asked(long nowNs) {
    unansweredSinceNs = Math.min(unansweredSinceNs, nowNs);
  }

  void challenged() {
    answered();
  }

  void reported(boolean reachesSink) {
    if (reachesSink && state != State.UNMET) {
      answered();
    }
  }

  /** {@code reach} is the furthest {@link Hop} that answers. */
  void advance(int reach, long nowNs) {
    if (state == State.ANSWERING
        && unansweredSinceNs != NEVER
        && nowNs - unansweredSinceNs > patienceNs) {
      state = State.SILENT;
    }
    if (nowNs - startNs < FIRST_WARNING_NS) {
      return;
    }
    if (roster.isIncomplete() && (isAnswering() || state == State.UNMET)) {
      if (warnings.allows(nowNs)) {
        LOG.warn(
            "{}{}",
            isAnswering() ? "" : "datagrams are dropped: ",
            roster.describeMissing() + router.describeNodes());
      }
    } else if (isAnswering()) {
      String finding = pathCheck.takeFinding(true);
      if (finding != null && warnings.allows(nowNs)) {
        LOG.warn("{}", finding);
      }
    } else if (warnings.allows(nowNs)) {
      String cause =
          Objects.requireNonNullElse(
              pathCheck.takeFinding(false),
              router.hasRoute() ? causeAt(reach) : "there is no route" + router.describeNodes());
      LOG.warn("no answer from a sink, so datagrams are dropped; {}", cause);
    }
  }

  private void answered() {
    if (state == State.SILENT) {
      LOG.info("a sink answers again");
    }
    state = State.ANSWERING;
    unansweredSinceNs = NEVER;
  }

  private static String causeAt(int reach) {
    return switch (reach) {
      case Hop.SOURCE ->
          "nothing answers at all: check --to or --interface, the keys and the firewalls";
      case Hop.SINK -> "a sink hears this source, but its own packets do not get here";
      default -> "the tunnel gets as far as " + Hop.describe(reach);
    };
  }
}
