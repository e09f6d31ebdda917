package batsnet.internal.link;

import batsnet.internal.link.Arrivals.Arrival;
import java.util.ArrayList;
import java.util.List;

/** When one sender's latest packets arrived, leaving out those that were overtaken. */
public final class ArrivalLog {
  /** An arrival is in this many brief descriptions, since some are lost. */
  private static final int LISTINGS = 3;

  private final int[] sequences = new int[Arrivals.MAX_LATEST];
  private final long[] timesNs = new long[Arrivals.MAX_LATEST];
  private final int[] listings = new int[Arrivals.MAX_LATEST];
  private int newest;
  private int count;

  /** Notes a packet that is ahead of all others. */
  public void add(int sequence, long nowNs) {
    newest = (newest + 1) % sequences.length;
    count = Math.min(count + 1, sequences.length);
    sequences[newest] = sequence;
    timesNs[newest] = nowNs;
    listings[newest] = 0;
  }

  /** By how many sequence numbers the newest packet moved the sender on. */
  public int lastStep() {
    return count < 2 ? 1 : sequences[newest] - sequences[slot(1)];
  }

  /** Describes the link, which must have carried a packet. */
  public Arrivals describe(long sender, LinkCounts counts, long nowNs) {
    List<Arrival> latest = new ArrayList<>(count);
    for (int age = 0; age < count && isNearNewest(slot(age)); age++) {
      latest.add(new Arrival(sequences[slot(age)], (int) (timesNs[slot(age)] / 1000)));
    }
    long heldUs = Math.min(Integer.MAX_VALUE, (nowNs - timesNs[newest]) / 1000);
    return new Arrivals(sender, counts, (int) heldUs, latest);
  }

  /**
   * The same for reports that may outnumber the packets: of the older arrivals, it lists only those
   * that are news.
   */
  public Arrivals describeBriefly(long sender, LinkCounts counts, long nowNs) {
    Arrivals all = describe(sender, counts, nowNs);
    int listed = 0;
    while (listed < all.latest().size() && listings[slot(listed)] < LISTINGS) {
      listings[slot(listed++)]++;
    }
    return new Arrivals(sender, counts, all.heldUs(), all.latest().subList(0, Math.max(1, listed)));
  }

  private boolean isNearNewest(int slot) {
    return Integer.compareUnsigned(sequences[newest] - sequences[slot], Arrivals.MAX_SEQUENCE_AGE)
            <= 0
        && (timesNs[newest] - timesNs[slot]) / 1000 < Arrivals.MAX_AGE_US;
  }

  private int slot(int age) {
    return Math.floorMod(newest - age, sequences.length);
  }
}
