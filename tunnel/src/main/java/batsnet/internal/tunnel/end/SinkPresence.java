package batsnet.internal.tunnel.end;

import batsnet.internal.text.Units;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.tunnel.lane.TunnelShape;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.StreamName;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Whether a stream has a sink to send to. One whose sinks stop answering goes on for a while, since
 * only the way back may have failed. Otherwise it spends airtime only on pings.
 */
final class SinkPresence {
  private static final Logger LOG = LoggerFactory.getLogger(SinkPresence.class);
  private static final long PATIENCE_NS = 1_500_000_000;
  private static final long FIRST_WARNING_NS = 5_000_000_000L;
  private static final long NEVER = Long.MAX_VALUE;

  private enum State {
    /** No sink has sent its challenge yet, so none could deliver anything. */
    UNMET,
    ANSWERING,
    /** No sink answers, and the timeout has not yet passed. */
    BLIND,
    SILENT
  }

  private final String label;
  private final long patienceNs;
  private final Duration timeout;
  private final long startNs;
  private final SourcePath path;
  private final SinkRoster roster;
  private final LogThrottle lackWarnings = new LogThrottle();
  private State state = State.UNMET;
  private long unansweredSinceNs = NEVER;

  /** Says which sink last lacked the stream, if any has. */
  private @Nullable String lack;

  /** {@code label} starts its lines in the log. */
  SinkPresence(
      String label,
      TunnelShape shape,
      Duration timeout,
      SourcePath path,
      SinkRoster roster,
      long nowNs) {
    this.label = label;
    this.timeout = timeout;
    this.path = path;
    this.roster = roster;
    patienceNs = PATIENCE_NS + 2 * shape.deadlineNs();
    startNs = nowNs;
  }

  boolean isAnswering() {
    return state == State.ANSWERING;
  }

  boolean isBlind() {
    return state == State.BLIND;
  }

  /** Notes a packet that a sink should report on. */
  void asked(long nowNs) {
    unansweredSinceNs = Math.min(unansweredSinceNs, nowNs);
  }

  void challenged() {
    lack = null;
    answered();
  }

  void reported(boolean reachesSink) {
    if (reachesSink && state != State.UNMET) {
      answered();
    }
  }

  /** Notes a sink that is wanted, but does not take the stream. */
  void lacks(Introduction sink, String stream, long nowNs) {
    lack =
        "the sink%s does not take %s; its --out has %s"
            .formatted(
                sink.name().equals(NodeName.NONE) ? "" : " " + sink.name(),
                StreamName.describe(stream),
                StreamName.list(sink.streams()));
    if (lackWarnings.allows(nowNs)) {
      LOG.warn("{}", lack);
    }
  }

  /** {@code reach} is the furthest {@link Hop} that answers. */
  void advance(int reach, long nowNs) {
    long silenceNs = unansweredSinceNs == NEVER ? 0 : nowNs - unansweredSinceNs;
    if (state != State.UNMET && silenceNs > patienceNs) {
      state = silenceNs > timeout.toNanos() ? State.SILENT : State.BLIND;
    }
    if (nowNs - startNs >= FIRST_WARNING_NS) {
      warn(reach, nowNs);
    }
  }

  private void warn(int reach, long nowNs) {
    if (lack != null && !isAnswering()) {
      if (lackWarnings.allows(nowNs)) {
        LOG.warn("{}", lack);
      }
    } else if (roster.isIncomplete() && (isAnswering() || state == State.UNMET)) {
      if (path.warnings().allows(nowNs)) {
        LOG.warn(
            "{}{}",
            isAnswering() ? "" : "datagrams are dropped: ",
            roster.describeMissing() + path.router().describeNodes());
      }
    } else if (isAnswering()) {
      String finding = path.check().takeFinding(true);
      if (finding != null && path.warnings().allows(nowNs)) {
        LOG.warn("{}", finding);
      }
    } else if (path.warnings().allows(nowNs)) {
      warnOfSilence(reach);
    }
  }

  private void warnOfSilence(int reach) {
    String finding = path.check().takeFinding(false);
    if (isBlind() && finding == null) {
      LOG.warn(
          "{}nothing comes back{}: the way back has faded, or the next node has gone. Sending blind until the --timeout of {}",
          label,
          reach == Hop.SOURCE || reach == Hop.SINK ? "" : " from beyond " + Hop.describe(reach),
          Units.time(timeout));
    } else {
      LOG.warn(
          "{}no answer from a sink{}; {}",
          label,
          isBlind() ? "" : ", so datagrams are dropped",
          finding != null ? finding : causeAt(reach));
    }
  }

  private void answered() {
    if (state == State.BLIND || state == State.SILENT) {
      LOG.info("{}a sink answers again", label);
    }
    state = State.ANSWERING;
    unansweredSinceNs = NEVER;
  }

  private String causeAt(int reach) {
    if (!path.router().hasRoute()) {
      return "there is no route" + path.router().describeNodes();
    }
    return switch (reach) {
      case Hop.SOURCE ->
          state == State.UNMET
              ? "nothing answers at all: check --to or --interface, the keys and the firewalls"
              : "nothing has come back for longer than --timeout";
      case Hop.SINK -> "a sink hears this source, but its own packets do not get here";
      default -> "the tunnel gets as far as " + Hop.describe(reach);
    };
  }
}
