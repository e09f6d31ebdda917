package batsnet.internal.route;

import java.util.ArrayList;
import java.util.List;

/**
 * Finds the rate of one link from trains of growing length. It is the steepest slope up to the
 * longest, in which the round trip and a shaper's burst cancel. Of each length the fastest train
 * counts, since whatever else is sent only delays one.
 */
final class RateGauge {
  private static final int SHORTEST = LinkProbes.TRAIN_PACKETS;
  private static final int LONGEST = 64;

  /** Trains double until one takes this much longer than the shortest. */
  private static final long LONG_ENOUGH_NS = 20_000_000;

  /** A length is given up once so many of its trains have been lost, and none has come through. */
  private static final int TRIES = 2;

  // The trains that count.
  private static final int KEPT_TRAINS = 32;
  private static final long KEPT_NS = 10_000_000_000L;
  private static final long FIRST_PATIENCE_NS = 150_000_000;
  private static final long UNTIMED = Long.MAX_VALUE;

  private record Sample(int packets, long tookNs, boolean lost, long atNs) {}

  private final List<Sample> samples = new ArrayList<>();
  private double packetsPerSecond;
  private long measuredNs;

  /** The length of the train to send next. The last two lengths take turns. */
  int nextTrain(long nowNs) {
    samples.removeIf(each -> nowNs - each.atNs > KEPT_NS);
    int longest = longest();
    boolean justSent = !samples.isEmpty() && samples.get(samples.size() - 1).packets == longest;
    return justSent ? Math.max(SHORTEST, longest / 2) : longest;
  }

  /** How long to wait for the end of a train to be acknowledged. */
  long patienceNs(int packets) {
    long shorterNs = fastestNs(Math.max(SHORTEST, packets / 2));
    return shorterNs == UNTIMED ? FIRST_PATIENCE_NS : 3 * shorterNs + 2 * LONG_ENOUGH_NS;
  }

  /** The time that its trains have lately taken. */
  long spentNs() {
    return samples.stream().mapToLong(Sample::tookNs).sum();
  }

  void time(int packets, long tookNs, long nowNs) {
    add(new Sample(packets, tookNs, false, nowNs));
  }

  /** Notes a train whose end was never acknowledged. It may have overflowed a queue. */
  void lose(int packets, long waitedNs, long nowNs) {
    add(new Sample(packets, waitedNs, true, nowNs));
  }

  /** 0 until it is known. */
  double packetsPerSecond() {
    return packetsPerSecond;
  }

  long measuredNs() {
    return measuredNs;
  }

  private void add(Sample sample) {
    if (samples.size() == KEPT_TRAINS) {
      samples.remove(0);
    }
    samples.add(sample);
    int longest = longest();
    double spacingNs = 0;
    for (int shorter = SHORTEST; shorter < longest; shorter *= 2) {
      spacingNs = Math.max(spacingNs, spacingNs(shorter, longest));
    }
    if (sent(longest) > 1 && spacingNs > 0) {
      packetsPerSecond = 1e9 / spacingNs;
      measuredNs = sample.atNs;
    }
  }

  /** The first length that has not been timed, or is long enough, or is the last to get through. */
  private int longest() {
    int packets = SHORTEST;
    while (packets < LONGEST
        && fastestNs(packets) != UNTIMED
        && fastestNs(packets) - fastestNs(SHORTEST) < LONG_ENOUGH_NS
        && (fastestNs(2 * packets) != UNTIMED || sent(2 * packets) < TRIES)) {
      packets *= 2;
    }
    return packets;
  }

  /** The time that each further packet takes; 0 if that is not known. */
  private double spacingNs(int shorter, int longer) {
    return fastestNs(shorter) == UNTIMED || fastestNs(longer) == UNTIMED
        ? 0
        : (double) (fastestNs(longer) - fastestNs(shorter)) / (longer - shorter);
  }

  private long sent(int packets) {
    return samples.stream().filter(each -> each.packets == packets).count();
  }

  private long fastestNs(int packets) {
    return samples.stream()
        .filter(each -> each.packets == packets && !each.lost)
        .mapToLong(Sample::tookNs)
        .min()
        .orElse(UNTIMED);
  }
}
