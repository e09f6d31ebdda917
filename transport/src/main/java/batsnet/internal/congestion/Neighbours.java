package batsnet.internal.congestion;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes that report on a {@link Transmitter}'s packets, whatever the flow. */
final class Neighbours {
  private static final int MAX = 32;

  private final SentPackets sent;

  /** One that is gone keeps its place until another needs that, since it may return. */
  private final List<Neighbour> all = new ArrayList<>();

  private @Nullable Neighbour slowest;
  private int present;

  Neighbours(SentPackets sent) {
    this.sent = sent;
  }

  Neighbour findOrAdd(long id, double guessedCapacity, long nowNs) {
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).id == id) {
        return all.get(i);
      }
    }
    if (all.size() == MAX) {
      all.remove(Collections.min(all, Comparator.comparingLong(each -> each.silence.heardNs())));
    }
    all.add(new Neighbour(id, sent, guessedCapacity, nowNs));
    return all.get(all.size() - 1);
  }

  void clear() {
    all.clear();
    present = 0;
  }

  /** To be called after each answer. */
  void review(long nowNs) {
    present = 0;
    for (int i = 0; i < all.size(); i++) {
      Neighbour each = all.get(i);
      if (!each.silence.isGone(nowNs)) {
        slowest =
            present++ == 0 || slowest == null || each.capacity() < slowest.capacity()
                ? each
                : slowest;
      }
    }
  }

  /** Whether another, which is not gone, loses fewer packets than this one. */
  boolean anyHearsBetterThan(Neighbour neighbour, long nowNs) {
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).radioLoss() < neighbour.radioLoss() && !all.get(i).silence.isGone(nowNs)) {
        return true;
      }
    }
    return false;
  }

  /** A live view. */
  List<Neighbour> all() {
    return all;
  }

  /** Of those that were present at the last answer that found any; null before the first report. */
  @Nullable Neighbour slowest() {
    return slowest;
  }

  /** How many were not gone at the last answer. */
  int present() {
    return present;
  }
}
