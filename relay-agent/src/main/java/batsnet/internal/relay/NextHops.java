package batsnet.internal.relay;

import batsnet.core.PerLink;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Packet;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The later nodes that report on one flow. Until one does, a sink is presumed, and the last to have
 * reported is never forgotten: without reports, the relay goes on with what it has measured.
 */
final class NextHops {
  static final int MAX = Limits.MAX_SINKS;

  // A node is gone when it has been silent for this long, and each of the others reported this
  // often.
  private static final long GONE_NS = 1_000_000_000;
  private static final int GONE_REPORTS = 16;

  private final int batchSize;
  private final List<NextHop> all = new ArrayList<>();
  private final List<NextHop> served = new ArrayList<>();

  NextHops(int batchSize, PerLink priorLoss) {
    this.batchSize = batchSize;
    all.add(new NextHop(0, batchSize, priorLoss));
    served.addAll(all);
  }

  /** The one that the plan is made for, and that the status shows. */
  NextHop first() {
    return served.isEmpty() ? all.get(0) : served.get(0);
  }

  /** The place in the chain of {@link #first}, once it has reported. */
  OptionalInt firstHop() {
    return first().isPresumed() ? OptionalInt.empty() : OptionalInt.of(first().hop());
  }

  /** A live view. */
  List<NextHop> all() {
    return all;
  }

  /** Those that packets are chosen for; a live view. */
  List<NextHop> served() {
    return served;
  }

  /** The sender of a report, or null if it has not reported before. */
  @Nullable NextHop find(Packet report) {
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).is(report.sender()) || all.get(i).isPresumed()) {
        return all.get(i);
      }
    }
    return null;
  }

  /** Adds a node, whose links are guessed to be like the first's; null if there is no room. */
  @Nullable NextHop add(PerLink priorLoss) {
    for (int slot = 0; slot < MAX; slot++) {
      int wanted = slot;
      if (all.stream().noneMatch(hop -> hop.slot == wanted)) {
        NextHop added = new NextHop(slot, batchSize, priorLoss);
        all.add(added);
        return added;
      }
    }
    return null;
  }

  /** Forgets nodes that are gone, after a report; tells whether those served have changed. */
  boolean review(@Nullable NextHop reporter, long nowNs) {
    int turns = GONE_REPORTS * Math.max(1, all.size() - 1);
    for (int i = all.size() - 1; i >= 0; i--) {
      NextHop hop = all.get(i);
      if (hop != reporter
          && hop.missTurn() > turns
          && nowNs - hop.heardNs() > GONE_NS
          && all.size() > 1) {
        all.remove(i);
      }
    }
    // A relay further on gets the flow from the nearest one. A sink may have nobody else.
    int nearest = Hop.SINK;
    for (NextHop hop : all) {
      nearest = hop.isStandby() ? nearest : Math.min(nearest, hop.hop());
    }
    List<NextHop> chosen = new ArrayList<>(all.size());
    for (NextHop hop : all) {
      if (!hop.isStandby() && (hop.hop() == nearest || hop.hop() == Hop.SINK)) {
        chosen.add(hop);
      }
    }
    boolean changed = !chosen.equals(served);
    served.clear();
    served.addAll(chosen);
    return changed;
  }
}
