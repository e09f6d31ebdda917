package batsnet.internal.hop;

import batsnet.internal.link.LinkCounts;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Place;
import batsnet.internal.wire.ReportSpacing;
import batsnet.internal.wire.Role;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The earlier nodes that a relay or a sink hears one flow from, and its reports to them.
 *
 * <p>Reports go to the <em>nearest</em>: the latest hop that is not silent. They also go on to any
 * later one that has fallen silent, which may just have had nothing to say, and to the one before
 * while most of the data is overheard from that. So when a relay dies, the node before it takes
 * over, and gives way again when it returns. Of two relays at one hop, the first keeps its place,
 * and the other is told to stand by. On a route, the node's parent comes before all others, which
 * may be serving another branch.
 */
public final class PreviousHops {
  private static final int MAX_HOPS = 12;

  /** The hop before the nearest gets reports too while this share of the data comes from it. */
  private static final double MOSTLY_OVERHEARD = 0.75;

  /** That share is a mean over this many packets. */
  private static final int MEAN_PACKETS = 32;

  private final NodeContext context;
  private final Role role;
  private final long transfer;
  private final List<PreviousHop> hops = new ArrayList<>();
  private @Nullable PreviousHop nearest;
  private boolean nearestIsParent;
  private int route = Place.BY_HAND;
  private long heardNs;
  private double overheardShare;
  private int backlog;
  private int reportedBacklog;

  public PreviousHops(NodeContext context, Role role, long transfer) {
    this.context = context;
    this.role = role;
    this.transfer = transfer;
  }

  /** Takes any packet from an earlier hop, and tells whether that is the nearest. */
  public boolean hear(Inbound in) {
    Packet packet = in.packet();
    if (!in.leg().place().isOnRouteOf(packet)) {
      // It was under way when the route changed.
      return false;
    }
    if (packet.route() != route) {
      if (!in.isNewest() || packet.type().isSpacing()) {
        // It names no new nearest hop, and what waits to go back needs one.
        return false;
      }
      route = packet.route();
      hops.clear();
      nearest = null;
    }
    if (packet.type().isSpacing()) {
      for (PreviousHop hop : hops) {
        if (hop.hop() == packet.hop() && in.isNewest()) {
          hop.setSpacing(ReportSpacing.read(packet).factor());
        }
      }
      return false;
    }
    if (in.isNewest()) {
      PreviousHop from = findOrAdd(in);
      int packets = from.hear(in, context.nowNs());
      for (int i = hops.size() - 1; i >= 0; i--) {
        PreviousHop other = hops.get(i);
        if (other != from) {
          other.passOver(packets, from.hop() < other.hop(), context.nowNs() - heardNs);
          if (other.isGone()) {
            hops.remove(i);
          }
        }
      }
      heardNs = context.nowNs();
      chooseNearest(from, in.leg().isParent(in.address()));
      // A monitor hears whole aggregates or nothing, so a few packets would say nothing of it.
      if (packet.type().isData() && !in.isFromMonitor()) {
        overheardShare += ((from == nearest ? 0 : 1) - overheardShare) / MEAN_PACKETS;
      }
    }
    return nearest != null && nearest.sender() == packet.sender();
  }

  /** Null until a packet has come, and never again. */
  public @Nullable PreviousHop nearest() {
    return nearest;
  }

  /** The latest hop that has been heard, silent or not. */
  public @Nullable PreviousHop latest() {
    return nearest != null && nearest.hop() != Hop.SOURCE ? nearest : before(Hop.SINK);
  }

  /** The source, if it is within hearing. */
  public @Nullable PreviousHop source() {
    return before(Hop.FIRST_RELAY);
  }

  /** Has a report go out now. */
  public void requestReport() {
    if (nearest != null) {
      nearest.requestReport();
    }
    PreviousHop latest = latest();
    if (latest != null) {
      latest.requestReport();
    }
  }

  /** Takes a relay's backlog. The node before may be waiting for it to fall by {@code step}. */
  public void noteBacklog(int backlog, int step) {
    this.backlog = backlog;
    if (reportedBacklog > FileCredit.FREE_BACKLOG + step
        && backlog <= reportedBacklog - step
        && backlog < FileCredit.FULL_BACKLOG) {
      requestReport();
    }
  }

  public boolean isReportDue() {
    return dueNs() <= context.nowNs();
  }

  /** When a report next falls due; never, if one is due already and only waits for its turn. */
  public long wakeNs() {
    long dueNs = dueNs();
    return dueNs > context.nowNs() ? dueNs : Long.MAX_VALUE;
  }

  /** Writes a report if one is due. */
  public boolean poll(Outbound out, Holdings holdings) {
    for (int i = 0; i < hops.size(); i++) {
      PreviousHop hop = hops.get(i);
      if (dueNs(hop) <= context.nowNs()) {
        PreviousHop overheard = before(hop.hop());
        LinkCounts counts = overheard == null ? LinkCounts.ZERO : overheard.window().finalCounts();
        reportedBacklog = backlog;
        hop.report(out, role, transfer, counts, holdings, context.nowNs());
        return true;
      }
    }
    return false;
  }

  private long dueNs() {
    long dueNs = Long.MAX_VALUE;
    for (int i = 0; i < hops.size(); i++) {
      dueNs = Math.min(dueNs, dueNs(hops.get(i)));
    }
    return dueNs;
  }

  private long dueNs(PreviousHop hop) {
    return getsReports(hop) && hop.readsReports() ? hop.dueNs(context.nowNs()) : Long.MAX_VALUE;
  }

  private boolean getsReports(PreviousHop hop) {
    if (nearest == null || nearestIsParent) {
      return hop == nearest;
    }
    return hop.hop() >= nearest.hop()
        || (overheardShare > MOSTLY_OVERHEARD && hop == before(nearest.hop()));
  }

  private void chooseNearest(PreviousHop heard, boolean isParent) {
    if (isParent
        || nearest == null
        || nearest.isSilent()
        || !hops.contains(nearest)
        || (!nearestIsParent && outranks(heard, nearest))) {
      nearest = heard;
      nearestIsParent = isParent;
    }
    heard.setStandby(heard != nearest && heard.hop() == nearest.hop());
  }

  private boolean outranks(PreviousHop heard, PreviousHop other) {
    return heard.hop() > other.hop()
        || (heard.hop() == other.hop() && other.givesWay(context.nowNs()));
  }

  /** The latest of the hops before {@code limit}. */
  private @Nullable PreviousHop before(int limit) {
    PreviousHop best = null;
    for (int i = 0; i < hops.size(); i++) {
      PreviousHop hop = hops.get(i);
      if (hop.hop() < limit && (best == null || hop.hop() > best.hop())) {
        best = hop;
      }
    }
    return best;
  }

  private PreviousHop findOrAdd(Inbound in) {
    for (int i = 0; i < hops.size(); i++) {
      if (hops.get(i).sender() == in.packet().sender()) {
        return hops.get(i);
      }
    }
    // A node that has restarted comes back under a new number.
    PreviousHop added = new PreviousHop(in, context.nowNs());
    hops.removeIf(
        hop ->
            hop.hop() == added.hop()
                && (hop.hop() == Hop.SOURCE || hop.address().equals(added.address())));
    if (hops.size() == MAX_HOPS) {
      hops.remove(Collections.min(hops, Comparator.comparingLong(PreviousHop::heardNs)));
    }
    hops.add(added);
    return added;
  }
}
