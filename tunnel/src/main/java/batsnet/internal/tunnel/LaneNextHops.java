package batsnet.internal.tunnel;

import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Limits;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes that report to a lane's sender. While none does, one is presumed. */
final class LaneNextHops {
  /** The sinks, and two relays at one hop. */
  private static final int MAX_HOPS = Limits.MAX_SINKS + 2;

  /** A next hop that leaves packets unanswered for this long, and two deadlines, has gone. */
  private static final long GONE_NS = 1_000_000_000;

  /** A link that carries less than this share of what the best one does is served last. */
  private static final double LAGGING_SHARE = 0.7;

  private final List<LaneNextHop> all = new ArrayList<>();
  private final List<LaneNextHop> served = new ArrayList<>();
  private final TunnelShape shape;
  private final RelayPlan plan;

  LaneNextHops(TunnelShape shape, RelayPlan plan) {
    this.shape = shape;
    this.plan = plan;
    review(0);
  }

  /** Never empty. For reading only. */
  List<LaneNextHop> all() {
    return all;
  }

  /** Those that do not get the lane from another node, as of the last {@link #review}. */
  List<LaneNextHop> served() {
    return served;
  }

  /** The hop whose reports have this sender; null if it is one too many. */
  @Nullable LaneNextHop find(long id) {
    all.removeIf(hop -> !hop.hasReported());
    for (LaneNextHop hop : all) {
      if (hop.id == id) {
        return hop;
      }
    }
    if (all.size() == MAX_HOPS) {
      return null;
    }
    all.add(new LaneNextHop(id, shape, plan));
    return all.get(all.size() - 1);
  }

  /** Forgets the hops that have gone, decides which to serve, and tells whether any went. */
  boolean review(long nowNs) {
    boolean anyGone =
        all.removeIf(
            hop -> hop.hasReported() && hop.silenceNs(nowNs) > GONE_NS + 2 * shape.deadlineNs());
    if (all.isEmpty()) {
      all.add(new LaneNextHop(0, shape, plan));
    }
    served.clear();
    for (LaneNextHop hop : all) {
      if (!hop.isStandby()) {
        served.add(hop);
      }
    }
    return anyGone;
  }

  /** Whether serving a hop in full could delay another that fares much better. */
  boolean lags(LaneNextHop hop, long nowNs) {
    for (LaneNextHop other : served) {
      if (other != hop
          && !other.isSilent(nowNs)
          && (hop.isSilent(nowNs) || 1 - hop.loss() < LAGGING_SHARE * (1 - other.loss()))) {
        return true;
      }
    }
    return false;
  }

  /** Of the hops that do not lag, the one whose packets queue longest. */
  LaneNextHop mostQueued(long nowNs) {
    LaneNextHop most = null;
    for (LaneNextHop hop : served) {
      if (!lags(hop, nowNs) && (most == null || hop.queueNs() > most.queueNs())) {
        most = hop;
      }
    }
    return most == null ? all.get(0) : most;
  }

  /** Whether the next packet should ask for reports. A hop that lags is no reason to. */
  boolean needAsking(long nowNs) {
    for (LaneNextHop hop : served) {
      if (hop.needsAsking(nowNs) && !lags(hop, nowNs)) {
        return true;
      }
    }
    return false;
  }

  /** When every hop will have room for a new row, which would get this sequence number. */
  long roomNs(int sequence) {
    long roomNs = Long.MIN_VALUE;
    for (LaneNextHop hop : served) {
      roomNs = Math.max(roomNs, hop.roomNs(sequence));
    }
    return roomNs;
  }

  /** The furthest {@link Hop} that answers, or {@link Hop#SOURCE} if none does. */
  int reach() {
    int reach = Hop.SOURCE;
    for (LaneNextHop hop : all) {
      reach = Math.max(reach, hop.reach());
    }
    return reach;
  }

  long transitNs() {
    long least = Long.MAX_VALUE;
    for (LaneNextHop hop : all) {
      least = Math.min(least, hop.delays.transitNs());
    }
    return least;
  }
}
