package batsnet.internal.hop;

import batsnet.internal.code.Recoder;
import batsnet.internal.code.Subspace;
import batsnet.internal.wire.BatchEntries;
import java.util.Arrays;

/**
 * The distribution of the rank that one next hop lacks of what this node holds of one batch.
 *
 * <p>A row received raises the deficit by one if the next hop did not overhear it, and a packet
 * sent lowers it by one if it arrives. A report gives the true deficit of a moment ago, on which
 * the events since then are replayed.
 */
public final class Deficit {
  /** No plan sends more for one batch between two reports, in units of M. */
  private static final int MAX_UNREPORTED_SENDS = 16;

  /** Marks a packet sent in the log, beside its sequence number. A row is logged as its time. */
  private static final long SEND = Long.MIN_VALUE;

  /** Marks a row that the next hop cannot have overheard, beside its time. */
  private static final long FROM_AFAR = 1L << 62;

  private final DeficitChances chances;
  private final int maxUnreportedSends;

  // What the next hop last said of the batch.
  private final Subspace overheard;
  private int reportedRank;
  private boolean wanted;

  /** False once a report has been missed that may have told of a change. */
  private boolean current;

  /** Whether an entry has come since the last update. */
  private boolean heard;

  private int reportedRows;
  private int reportedDeficit;
  private int innovativeRank;

  // The events that no report has covered.
  private long[] events;
  private int count;
  private int unreportedSends;
  private int unreportedFarRows;

  public Deficit(int batchSize) {
    chances = new DeficitChances(batchSize);
    maxUnreportedSends = MAX_UNREPORTED_SENDS * batchSize;
    overheard = new Subspace(batchSize);
    events = new long[3 * batchSize];
    clear();
  }

  /** Starts on a new batch. */
  public void clear() {
    overheard.setUnits(0);
    reportedRank = 0;
    wanted = true;
    current = true;
    heard = false;
    reportedRows = 0;
    innovativeRank = 0;
    count = 0;
    unreportedSends = 0;
    unreportedFarRows = 0;
    restartFrom(0);
  }

  /** Notes a new row, which the next hop has missed with the chance {@code lossOverheard}. */
  public void received(long nowNs, double lossOverheard) {
    log(nowNs);
    chances.raise(lossOverheard);
  }

  /** Notes a new row from a node that is presumably out of the next hop's hearing. */
  public void receivedFromAfar(long nowNs) {
    log(FROM_AFAR | nowNs);
    unreportedFarRows++;
    chances.raise(1);
  }

  /** Notes a packet sent, which the next hop will miss with the chance {@code loss}. */
  public void sent(int sequence, double loss) {
    if (!isExhausted()) {
      log(SEND | Integer.toUnsignedLong(sequence));
      unreportedSends++;
    }
    chances.lower(loss);
  }

  /**
   * Takes the rank in a report's entry, or {@link BatchEntries#UNWANTED}. The caller adds the rest
   * of the entry to {@link #overheard}, and then calls {@link #update}.
   */
  public void hear(int rank) {
    wanted = rank != BatchEntries.UNWANTED;
    reportedRank = rank;
    current = true;
    heard = true;
  }

  /** What the next hop is known to have had from other nodes. */
  public Subspace overheard() {
    return overheard;
  }

  /** Notes that reports were missed, so that the lack of an entry no longer means no change. */
  public void missReports() {
    current = false;
  }

  /** The next hop has no use for the batch. */
  public void close() {
    wanted = false;
  }

  /**
   * Starts again from what the next hop last said.
   *
   * @param rows what this node holds
   * @param work a subspace to work in
   */
  public void update(
      Coverage coverage, Recoder rows, Subspace work, double lossOverheard, double loss) {
    heard = false;
    if (!current || !wanted) {
      return;
    }
    dropCovered(coverage);
    work.set(overheard);
    rows.addRowsTo(work, reportedRows);
    innovativeRank = work.rank() - overheard.rank();
    restartFrom(Math.max(0, Math.min(work.rank() - reportedRank, innovativeRank)));
    for (int i = 0; i < count; i++) {
      if (events[i] < 0) {
        chances.lower(loss);
      } else {
        chances.raise(events[i] >= FROM_AFAR ? 1 : lossOverheard);
      }
    }
  }

  public boolean isWanted() {
    return wanted;
  }

  /** Whether a report with this coverage could change anything. */
  public boolean needsUpdate(Coverage coverage) {
    boolean covered = false;
    for (int i = 0; wanted && current && !covered && i < count; i++) {
      covered = isCovered(events[i], coverage);
    }
    return heard || covered;
  }

  /** The chance that one more packet, if it arrives, teaches the next hop something. */
  public double chance() {
    return chances.ofAny();
  }

  /** The mean of the distribution. */
  public double expected() {
    return chances.mean();
  }

  /** The deficit by the last report. */
  public int reported() {
    return reportedDeficit;
  }

  /** The paper's r, by the last report: what this node holds and the next did not overhear. */
  public int innovativeRank() {
    return innovativeRank;
  }

  /** The rows that the last report does not account for. */
  public int unreportedRows() {
    return count - unreportedSends;
  }

  /** Those of them that the next hop cannot have overheard. */
  public int unreportedFarRows() {
    return unreportedFarRows;
  }

  /** The packets sent that the last report does not account for. */
  public int unreportedSends() {
    return unreportedSends;
  }

  /** Whether so many packets have gone unanswered that no more should follow. */
  public boolean isExhausted() {
    return unreportedSends >= maxUnreportedSends;
  }

  private void dropCovered(Coverage coverage) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      long event = events[i];
      if (!isCovered(event, coverage)) {
        events[kept++] = event;
      } else if (event < 0) {
        unreportedSends--;
      } else {
        reportedRows++;
        unreportedFarRows -= event >= FROM_AFAR ? 1 : 0;
      }
    }
    count = kept;
  }

  private static boolean isCovered(long event, Coverage coverage) {
    return event < 0
        ? coverage.covers((int) event)
        : (event & ~FROM_AFAR) <= coverage.rowsUntilNs();
  }

  private void restartFrom(int deficit) {
    chances.set(deficit);
    reportedDeficit = deficit;
  }

  private void log(long event) {
    if (count == events.length) {
      events = Arrays.copyOf(events, 2 * count);
    }
    events[count++] = event;
  }
}
