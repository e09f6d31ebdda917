package batsnet.internal.hop;

import batsnet.internal.congestion.Neighbour;
import batsnet.internal.congestion.RateLimit;
import batsnet.internal.congestion.Silence;
import batsnet.internal.congestion.TrafficClass;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Onward;
import java.util.List;

/**
 * Holds a file back while the next relay has no room for it. A relay gives credit by its
 * <em>backlog</em>: each unit that this is short of {@link #FULL_BACKLOG} is worth two packets.
 */
public final class FileCredit {
  /** Up to this backlog, a relay holds back nobody. It is about two batches of the usual size. */
  public static final int FREE_BACKLOG = 32;

  public static final int FULL_BACKLOG = 96;

  /** A next hop that overhears more than this gains from packets that its relay has no time for. */
  public static final int MOST_OVERHEARD_PERCENT = 60;

  /** The same for a node with a line of its own, on which a packet costs nobody anything. */
  private static final int MOST_OVERHEARD_PERCENT_AT_CAP = 2;

  /** The most that lost reports add to a full backlog: half of what a relay can hold. */
  private static final int MOST_EXTRA_BACKLOG = 512;

  private final NextHops<?> nextHops;
  private final Transmitter transmitter;

  public FileCredit(NextHops<?> nextHops, Transmitter transmitter) {
    this.nextHops = nextHops;
    this.transmitter = transmitter;
  }

  /** The backlog to report that gives the node before credit for so many packets. */
  public static int backlogGiving(int packets) {
    return FULL_BACKLOG - packets / 2;
  }

  /** Whether a packet of data may go now. If not, the node is woken when one may. */
  public boolean maySend(TrafficClass traffic, long nowNs) {
    List<? extends NextHop> served = nextHops.served();
    for (int i = 0; i < served.size(); i++) {
      NextHop hop = served.get(i);
      if (hop.silence != null
          && hop.neighbour != null
          && isFull(hop, hop.silence, hop.neighbour, nowNs)) {
        // The report that gives more credit may get lost, so a packet now and then draws another.
        long probeNs = transmitter.probeNs(2 * hop.silence.intervalNs(), TrafficClass.BULK);
        if (!transmitter.allows(probeNs, RateLimit.NEXT_HOP, nowNs)) {
          return false;
        }
      }
    }
    return nextHops.maySend(traffic, nowNs);
  }

  /** The largest backlog among the next relays. */
  public int backlogAhead(long nowNs) {
    int backlog = 0;
    List<? extends NextHop> served = nextHops.served();
    for (int i = 0; i < served.size(); i++) {
      if (served.get(i).onward.backlog() > backlog && leadsOn(served.get(i), nowNs)) {
        backlog = served.get(i).onward.backlog();
      }
    }
    return backlog;
  }

  private boolean isFull(NextHop hop, Silence silence, Neighbour neighbour, long nowNs) {
    Onward onward = hop.onward;
    if (onward.backlog() <= FREE_BACKLOG || isBypassed(onward) || !leadsOn(hop, nowNs)) {
      return false;
    }
    // Each unreported packet may have added to the backlog, or replaced one that has gone.
    double added = (neighbour.unreported() - 1.5 * neighbour.pathPackets()) / 2;
    // Where reports are lost in long runs, the relay must have enough in hand to last through one.
    double extra = Math.min(MOST_EXTRA_BACKLOG, 2 * silence.lostInARow());
    return onward.backlog() + added >= FULL_BACKLOG + extra;
  }

  /** Whether waiting for a relay would cost more than it saves, as the sink hears enough itself. */
  private boolean isBypassed(Onward onward) {
    int most = transmitter.isAtCap() ? MOST_OVERHEARD_PERCENT_AT_CAP : MOST_OVERHEARD_PERCENT;
    return onward.reach() == Hop.SINK && onward.overheardPercent() > most;
  }

  /** A relay that reaches no sink counts only if nothing else reaches one. */
  private boolean leadsOn(NextHop hop, long nowNs) {
    return !hop.isGone(nowNs)
        && (hop.onward.reach() == Hop.SINK || nextHops.reach(nowNs) != Hop.SINK);
  }
}
