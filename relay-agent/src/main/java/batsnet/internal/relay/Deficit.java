package batsnet.internal.relay;

import java.util.Arrays;

/**
 * The distribution of the rank that the sink lacks of what the relay holds of one batch.
 *
 * <p>A packet received raises the deficit by one if the sink did not overhear it, and a packet sent
 * lowers it by one if it arrives. A report gives the true deficit of a moment ago, on which the
 * events since then are replayed. Events that a report has covered are <em>settled</em>.
 */
final class Deficit {
  /** In the log, in place of a source packet's index. */
  private static final byte SENT = -1;

  /** No plan sends more for one batch, in units of M. */
  private static final int MAX_SENDS = 16;

  private final double[] chances;
  private final int maxSends;
  private int highest;
  private int settledDeficit;
  private long settledPackets;
  private int unsettledSends;

  // The unsettled events, each with the sequence number that the relay was about to use.
  private byte[] events;
  private int[] sequences;
  private int count;

  Deficit(int batchSize) {
    chances = new double[batchSize + 2];
    maxSends = MAX_SENDS * batchSize;
    events = new byte[3 * batchSize];
    sequences = new int[events.length];
    clear();
  }

  void clear() {
    count = 0;
    settledPackets = 0;
    unsettledSends = 0;
    restartFrom(0);
  }

  void received(int index, int nextSequence, double lossSd) {
    log((byte) index, nextSequence);
    raise(lossSd);
  }

  void sent(int sequence, double lossRd) {
    log(SENT, sequence);
    unsettledSends++;
    lower(lossRd);
  }

  /** Starts again from what a report says of this batch. */
  void settle(ReportEntry seen, double lossSd, double lossRd) {
    int kept = 0;
    for (int i = 0; i < count; i++) {
      // The report knows all that happened before the newest packet that it has seen.
      boolean covered = seen.covers(sequences[i]);
      if (events[i] == SENT && covered) {
        unsettledSends--;
      } else if (events[i] != SENT && (covered || seen.hasPassed(events[i]))) {
        settledPackets |= 1L << events[i];
      } else {
        events[kept] = events[i];
        sequences[kept++] = sequences[i];
      }
    }
    count = kept;
    int lacking = Long.bitCount(settledPackets | seen.overheard) - seen.rank;
    restartFrom(Math.max(0, Math.min(lacking, Long.bitCount(settledPackets))));
    for (int i = 0; i < count; i++) {
      if (events[i] == SENT) {
        lower(lossRd);
      } else {
        raise(lossSd);
      }
    }
  }

  /** The chance that one more packet, if it arrives, teaches the sink something. */
  double chance() {
    return 1 - chances[0];
  }

  /** The deficit by the last report. */
  int settled() {
    return settledDeficit;
  }

  /** The held packets that the last report does not account for. */
  int unsettledPackets() {
    return count - unsettledSends;
  }

  /** The packets sent that the last report does not account for. */
  int unsettledSends() {
    return unsettledSends;
  }

  /** Whether so many packets have gone unanswered that no more should follow. */
  boolean isExhausted() {
    return unsettledSends >= maxSends;
  }

  private void restartFrom(int deficit) {
    Arrays.fill(chances, 0);
    chances[deficit] = 1;
    highest = deficit;
    settledDeficit = deficit;
  }

  private void raise(double lossSd) {
    for (int d = ++highest; d > 0; d--) {
      chances[d] = chances[d] * (1 - lossSd) + chances[d - 1] * lossSd;
    }
    chances[0] *= 1 - lossSd;
  }

  private void lower(double lossRd) {
    chances[0] += chances[1] * (1 - lossRd);
    for (int d = 1; d <= highest; d++) {
      chances[d] = chances[d] * lossRd + chances[d + 1] * (1 - lossRd);
    }
  }

  private void log(byte event, int sequence) {
    if (count == events.length) {
      events = Arrays.copyOf(events, 2 * count);
      sequences = Arrays.copyOf(sequences, 2 * count);
    }
    events[count] = event;
    sequences[count++] = sequence;
  }
}
