package batsnet.internal.transport;

import batsnet.internal.link.LinkCounts;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The next nodes of a flow, and which of them get a copy of each packet. Those that overhear share
 * one. A radio picks its rate for the addressee, so that copy must go to the one with the weakest
 * link, and their reports show which that is.
 */
public final class Audience {
  static final Audience NOBODY = new Audience(List.of(), List.of());

  /** Overhearers seldom lose more than this while the weakest of them is the addressee. */
  private static final double USUAL_LOSS = 0.35;

  /** An overhearer that loses more than this is served sooner by a copy of its own. */
  private static final double HOPELESS_LOSS = 0.6;

  /** The least time from one change to the next, which must span several fades. */
  private static final long ROUND_NS = 600_000_000;

  /** What the others lost under an earlier addressee fades by a factor of e in this time. */
  private static final double DOUBT_NS = 20e9;

  /** An overhearer keeps a copy of its own for this long. */
  private static final long OWN_COPY_NS = 60_000_000_000L;

  private static final long NEVER = Long.MIN_VALUE;

  private static final class Member {
    final InetSocketAddress address;
    final boolean overhears;
    final OverhearingLoss loss = new OverhearingLoss();
    long ownCopyUntilNs = NEVER;

    // The most that another lost while this one was the addressee, and when that ended.
    double othersLoss = USUAL_LOSS;
    long leftNs;

    Member(InetSocketAddress address, boolean overhears) {
      this.address = address;
      this.overhears = overhears;
    }

    double expectedOthersLoss(long nowNs) {
      return USUAL_LOSS + (othersLoss - USUAL_LOSS) * Math.exp((leftNs - nowNs) / DOUBT_NS);
    }
  }

  private final List<Member> members = new ArrayList<>();
  private final Set<InetSocketAddress> plain;
  private final Set<InetSocketAddress> overhearing;
  private List<InetSocketAddress> copies;

  /** Gets the shared copy. Null if that is the copy of a node which does not overhear. */
  private @Nullable Member addressee;

  private long changedNs = NEVER;

  /**
   * @param plain those that hear only their own copies
   * @param overhearing the others; the first is the best guess at the weakest
   */
  public Audience(List<InetSocketAddress> plain, List<InetSocketAddress> overhearing) {
    this.plain = Set.copyOf(plain);
    this.overhearing = Set.copyOf(overhearing);
    plain.forEach(each -> members.add(new Member(each, false)));
    overhearing.forEach(each -> members.add(new Member(each, true)));
    addressee = plain.isEmpty() && !members.isEmpty() ? members.get(0) : null;
    copies = copiesAt(0);
  }

  /** Who gets a copy of each packet. */
  List<InetSocketAddress> copies() {
    return copies;
  }

  boolean hasSameMembers(Audience other) {
    return plain.equals(other.plain) && overhearing.equals(other.overhearing);
  }

  /** Takes the counts in a report, and tells whether the copies have changed. */
  boolean hear(InetSocketAddress reporter, LinkCounts counts, long nowNs) {
    if (overhearing.isEmpty() || members.size() == 1) {
      return false;
    }
    for (Member each : members) {
      if (each.address.equals(reporter)) {
        each.loss.hear(counts);
      } else {
        each.loss.hearAnother(nowNs);
      }
    }
    changedNs = changedNs == NEVER ? nowNs : changedNs;
    if (nowNs - changedNs < ROUND_NS) {
      return false;
    }
    members.stream()
        .filter(each -> !copies.contains(each.address))
        .max(Comparator.comparingDouble(each -> each.loss.share()))
        .ifPresent(worst -> help(worst, nowNs));
    List<InetSocketAddress> next = copiesAt(nowNs);
    if (next.equals(copies)) {
      return false;
    }
    copies = next;
    changedNs = nowNs;
    members.forEach(each -> each.loss.restart());
    return true;
  }

  /** Hands the shared copy to the overhearer that loses most, or else gives it one of its own. */
  private void help(Member worst, long nowNs) {
    double loss = worst.loss.share();
    if (addressee != null
        && copies.size() == 1
        && worst.expectedOthersLoss(nowNs) < Math.min(loss, HOPELESS_LOSS)) {
      addressee.othersLoss = loss;
      addressee.leftNs = nowNs;
      addressee = worst;
    } else if (loss > HOPELESS_LOSS) {
      worst.ownCopyUntilNs = nowNs + OWN_COPY_NS;
    }
  }

  private List<InetSocketAddress> copiesAt(long nowNs) {
    return members.stream()
        .filter(each -> !each.overhears || each.equals(addressee) || nowNs < each.ownCopyUntilNs)
        .map(each -> each.address)
        .distinct()
        .toList();
  }
}
