package batsnet.internal.relay;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;

/**
 * Has files make way for tunnels in the queues outside the relay, where its own priorities cannot
 * reach. A file's rate control bears more of a queue than a deadline does, and minds it later. So
 * files pause at once while a tunnel's packets queue. If that queue stands, the relay also spaces
 * its files' packets out, and their backlog then slows the sources.
 */
final class DeadlinePressure {
  /** How long one sighting of a queue counts. A tunnel that is in use renews it sooner. */
  private static final long HOLD_NS = 25_000_000;

  // Files get a packet at least once in this many slots, kept between HOLD_NS and this time.
  private static final int LONGEST_GAP_SLOTS = 10;
  private static final long LONGEST_GAP_NS = 500_000_000;

  // A standing queue widens the gap by this factor, at most once in this time.
  private static final double WIDENING = 1.4;
  private static final long WIDENING_NS = 100_000_000;

  private static final long GAP_HALF_LIFE_NS = 2_000_000_000;

  /** A timer that is late by up to this much costs the files nothing. */
  private static final long TIMER_SLACK_NS = 2_000_000;

  /** Until when each tunnel that has lately queued after the relay wants the files to pause. */
  private final Map<Long, Long> pauses = new HashMap<>();

  private long queuedAfterUntilNs;
  private long queuedBeforeUntilNs;
  private long longestGapNs = HOLD_NS;
  private long fileSentNs;
  private double meanGapNs;

  /** The least time between the files' packets, or 0. */
  private double gapNs;

  private long widenedNs;
  private long gapEndsNs;

  /** Notes whether a tunnel's packets queue between this relay and its next hop. */
  void observeAfter(long tunnel, boolean queued, long nowNs) {
    pauses.put(tunnel, queued ? nowNs + HOLD_NS : nowNs);
    queuedAfterUntilNs = Collections.max(pauses.values());
    pauses.values().removeIf(untilNs -> untilNs <= nowNs);
  }

  /** Notes that they queue on their way here. */
  void observeQueueBefore(long nowNs) {
    queuedBeforeUntilNs = nowNs + HOLD_NS;
  }

  /** Notes that a queue stands on either side. A full packet takes {@code slotNs}. */
  void observeStandingQueue(long slotNs, long nowNs) {
    longestGapNs = Math.min(LONGEST_GAP_NS, Math.max(HOLD_NS, LONGEST_GAP_SLOTS * slotNs));
    if (nowNs - widenedNs > WIDENING_NS && nowNs - fileSentNs < 2 * LONGEST_GAP_NS) {
      widenedNs = nowNs;
      gapNs = Math.min((double) longestGapNs, WIDENING * Math.max(gapNs, meanGapNs));
    }
  }

  void fileSent(long nowNs) {
    double passedNs = nowNs - fileSentNs;
    fileSentNs = nowNs;
    meanGapNs += (Math.min(LONGEST_GAP_NS, passedNs) - meanGapNs) / 8;
    if (gapNs > 0) {
      gapNs *= Math.pow(0.5, passedNs / GAP_HALF_LIFE_NS);
      boolean needless = gapNs < meanGapNs / 4 && nowNs - widenedNs > GAP_HALF_LIFE_NS;
      gapNs = needless ? 0 : gapNs;
      gapEndsNs = Math.max(gapEndsNs, nowNs - TIMER_SLACK_NS) + (long) gapNs;
    }
  }

  /** When a file's data may go. */
  long filesMaySendNs() {
    return Math.max(gapEndsNs, Math.min(queuedAfterUntilNs, fileSentNs + longestGapNs));
  }

  /** Whether the files' sources should heed the backlog, even where that costs them overhearing. */
  boolean spacesFiles() {
    return gapNs > 0;
  }

  /** Whether the nodes that send files to this relay should wait. */
  boolean holdsBackSources(long nowNs) {
    return nowNs < queuedBeforeUntilNs;
  }
}
