package batsnet.internal.tunnel.repair;

import static batsnet.internal.wire.TunnelData.BATCH_SIZE;

import batsnet.internal.code.Subspace;
import batsnet.internal.hop.DeficitChances;
import batsnet.internal.tunnel.lane.LiveBatch;
import java.util.ArrayList;
import java.util.List;

/**
 * What a node has gained and sent of one batch, in order. A next hop's report says what it lacked a
 * moment ago, and the events that the report does not cover give the chance that it still does.
 *
 * <p>A file's {@code Deficit} takes every packet for a combination. Here each row is first sent on
 * its own, and then makes up for no other.
 */
final class BatchHistory {
  /** A row gained or a repair sent. A row counts as sent once it has been passed on. */
  private static final class Event {
    static final int REPAIR = -1;

    final int row;
    final long gainedNs;
    boolean sent;
    int sequence;

    Event(int row, long gainedNs) {
      this.row = row;
      this.gainedNs = gainedNs;
    }
  }

  /** Repairs stop when this many are not yet reported on, which outlasts a long run of losses. */
  private static final int MAX_UNANSWERED_REPAIRS = 3 * BATCH_SIZE;

  private static final int MAX_EVENTS = 16 * BATCH_SIZE;

  final LiveBatch batch;

  private final List<Event> events = new ArrayList<>();
  private final Subspace joined = new Subspace(BATCH_SIZE);
  private final DeficitChances chances = new DeficitChances(BATCH_SIZE);
  private long waiting;
  private int sent;

  BatchHistory(LiveBatch batch) {
    this.batch = batch;
  }

  void gained(int row, long nowNs) {
    events.add(new Event(row, nowNs));
    waiting |= 1L << row;
  }

  /** The rows that have been gained, and neither passed on nor held back. */
  long waiting() {
    return waiting;
  }

  /** Leaves rows to the repairs, since the next hops have probably overheard them. */
  void holdBack(long rows) {
    waiting &= ~rows;
  }

  void passedOn(int row, int sequence) {
    waiting &= ~(1L << row);
    for (Event event : events) {
      if (event.row == row) {
        markSent(event, sequence);
      }
    }
  }

  void repaired(int sequence) {
    Event repair = new Event(Event.REPAIR, 0);
    markSent(repair, sequence);
    events.add(repair);
  }

  /** How many packets of the batch have been sent. */
  int sent() {
    return sent;
  }

  /** The rank that this node holds beyond a subspace. */
  int rankBeyond(Subspace theirs) {
    joined.set(theirs);
    joined.addAll(batch.cells.span());
    return joined.rank() - theirs.rank();
  }

  /**
   * The chance that a next hop lacks a row that has already been passed on or held back; 0 if so
   * many repairs have gone unanswered that no more should follow.
   */
  double chanceOfLack(LaneNextHop hop, Subspace theirs, long nowNs) {
    int lacking = rankBeyond(theirs) - Long.bitCount(waiting & ~theirs.pivots());
    if (lacking <= 0 || events.size() >= MAX_EVENTS) {
      return 0;
    }
    long doubtful = 0;
    int unanswered = 0;
    for (Event event : events) {
      if (event.row == Event.REPAIR) {
        unanswered += hop.hasReportedOn(event.sequence) ? 0 : 1;
      } else if (Long.bitCount(doubtful) < lacking && isDoubtful(event, hop, theirs)) {
        doubtful |= 1L << event.row;
      }
    }
    if (unanswered >= MAX_UNANSWERED_REPAIRS) {
      return 0;
    }
    double loss = hop.unansweredLoss(nowNs);
    chances.set(lacking - Long.bitCount(doubtful));
    for (Event event : events) {
      if (event.row == Event.REPAIR && !hop.hasReportedOn(event.sequence)) {
        chances.lower(loss);
      } else if (event.row != Event.REPAIR && (doubtful >>> event.row & 1) != 0) {
        chances.raise((event.sent ? loss : 1) * hop.bypassLoss());
      }
    }
    return chances.ofAny();
  }

  /** Whether a row may have reached a next hop since its last report. */
  private boolean isDoubtful(Event gain, LaneNextHop hop, Subspace theirs) {
    if (((theirs.pivots() | waiting) >>> gain.row & 1) != 0) {
      return false;
    }
    return gain.sent ? !hop.hasReportedOn(gain.sequence) : !hop.hasReportedSince(gain.gainedNs);
  }

  private void markSent(Event event, int sequence) {
    event.sent = true;
    event.sequence = sequence;
    sent++;
  }
}
