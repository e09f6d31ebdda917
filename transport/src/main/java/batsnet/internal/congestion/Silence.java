package batsnet.internal.congestion;

import batsnet.internal.link.LinkCounts;

/**
 * Judges a node that has been answering by how long it has not. It is <em>overdue</em> when more
 * packets have gone its way than lost answers can explain, and <em>gone</em> when that has lasted.
 * Nothing is asked of it while nothing is sent.
 */
public final class Silence {
  /** An overdue node is gone when it has left a packet unanswered for this long. */
  private static final long GONE_NS = 2_000_000_000;

  /** So is any other after twice that, since a sender that waits for it sends few packets. */
  private static final long LONGEST_NS = 2 * GONE_NS;

  /** However often a node answers, this many packets may go without an answer. */
  static final int LEAST_PATIENCE = 16;

  /** A run of lost answers that is under way less often than this is taken for a stall. */
  private static final double RARE = 0.002;

  private final SentPackets sent;
  private long heardNs;
  private long packetsWhenHeard;

  // The usual time, and number of packets sent, from one answer to the next.
  private double intervalNs;
  private double intervalPackets;

  private double lostInARow;

  Silence(SentPackets sent, long nowNs) {
    this.sent = sent;
    this.heardNs = nowNs;
    this.packetsWhenHeard = sent.count();
  }

  /** Notes an answer, and what has been counted of all the replies of its sender. */
  public void hear(LinkCounts replies, long nowNs) {
    // A run of mean length m is under way with the chance p, and lasts n more with exp(-n / m).
    double loss = (double) replies.lost() / Math.max(1, replies.sent());
    double run = (double) replies.lost() / Math.max(1, replies.runs());
    lostInARow = loss > RARE ? (1 - loss) * run * Math.log(loss / RARE) : 0;
    if (unanswered() > 0) {
      intervalNs += (Math.min(nowNs - heardNs, GONE_NS) - intervalNs) / 8;
      intervalPackets += (Math.min((double) unanswered(), 2 * patience()) - intervalPackets) / 8;
    }
    heardNs = nowNs;
    packetsWhenHeard = sent.count();
  }

  public boolean isOverdue() {
    return unanswered() > patience();
  }

  public boolean isGone(long nowNs) {
    long limitNs = isOverdue() ? GONE_NS : LONGEST_NS;
    return unanswered() > 0
        && nowNs - heardNs > limitNs
        && nowNs - sent.timeAfter(packetsWhenHeard) > limitNs;
  }

  /** The usual time from one answer to the next. */
  public long intervalNs() {
    return (long) intervalNs;
  }

  /** For how many of those intervals the link may well lose every answer. */
  public double lostInARow() {
    return lostInARow;
  }

  long heardNs() {
    return heardNs;
  }

  /** How many packets may go without an answer: those of two intervals, and of the lost answers. */
  double patience() {
    return Math.max(LEAST_PATIENCE, (2 + lostInARow) * intervalPackets);
  }

  private long unanswered() {
    return sent.count() - packetsWhenHeard;
  }
}
