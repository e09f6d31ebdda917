package batsnet.internal.tunnel.end;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;

/**
 * Start-time fair queueing: of the flows that have a packet, the one that has sent the fewest bytes
 * while it had goes next. So a flow that offers less than an equal share is never held back, and
 * the others share the rest.
 */
final class FairQueue<F> {
  private static final class Entry<F> {
    final F flow;
    long finishTag;

    Entry(F flow) {
      this.flow = flow;
    }
  }

  /** In the order of their tags. */
  private final List<Entry<F>> entries = new ArrayList<>();

  private long virtualTime;

  FairQueue(List<F> flows) {
    flows.forEach(flow -> entries.add(new Entry<>(flow)));
  }

  /**
   * Asks the flows in turn until one sends, and tells whether one has.
   *
   * @param send returns the bytes that a flow has sent, or 0
   */
  boolean serve(ToIntFunction<F> send) {
    for (Entry<F> entry : entries) {
      int bytes = send.applyAsInt(entry.flow);
      if (bytes > 0) {
        virtualTime = Math.max(virtualTime, entry.finishTag);
        entry.finishTag = virtualTime + bytes;
        entries.sort(Comparator.comparingLong(each -> each.finishTag));
        return true;
      }
    }
    return false;
  }
}
