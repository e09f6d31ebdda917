package batsnet.internal.plan;

import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Erf;

/**
 * D: the slots in which a relay that recodes whole batches, in order, has nothing to send.
 *
 * <p>Its lead over the source is the Markov chain Q(b) = min(Q(b - 1), 0) + ωM - X(b), where X(b)
 * is the number of packets that it sends for batch b. It waits ωM slots for the first batch and
 * max(Q(b), 0) after each of the next B - 1.
 *
 * @param perBatch the distribution of X
 * @param sourceSlots ωM
 */
record IdleTime(PacketCount perBatch, double sourceSlots) {
  /** The multiplications to spend on exact terms, which bounds the time that a plan takes. */
  private static final int EXACT_WORK = 150_000;

  /**
   * The most terms that are computed exactly. It bounds the time for a count that hardly varies,
   * whose terms take few multiplications.
   */
  private static final int EXACT_TERMS = 1_000;

  /** The k-th term changes so slowly that k / 8 neighbours can share one value. */
  private static final int STRIDES_IN_K = 8;

  /** A normal distribution has no mass to speak of beyond this many standard deviations. */
  private static final double NORMAL_REACH = 6;

  /**
   * Solves the chain. Its total idle time is the running maximum of the walk Σ (ωM - X), so by
   * Spitzer's identity D = ωM + Σ E[max(kωM - X(1) - ... - X(k), 0)] / k, over k from 1 to B - 1.
   * Unlike a transition matrix, this needs no rational ω. In a long transfer the later terms, each
   * a sum of many batches, come from the central limit theorem.
   */
  double exact(long batches) {
    double idle = sourceSlots;
    PacketCount sent = perBatch;
    long k = 1;
    for (long work = 0; k < Math.min(batches, EXACT_TERMS) && work < EXACT_WORK; k++) {
      idle += sent.shortfall(k * sourceSlots) / k;
      work += (long) sent.width() * perBatch.width();
      sent = sent.plus(perBatch);
    }
    return idle + normalTerms(k, batches);
  }

  /** The mean of D over {@code runs} transfers, each played out batch by batch. */
  double monteCarlo(long batches, int runs, RandomGenerator random) {
    double idle = 0;
    for (int run = 0; run < runs; run++) {
      double lead = 0;
      for (long batch = 1; batch < batches; batch++) {
        lead = Math.min(lead, 0) + sourceSlots - perBatch.draw(random);
        idle += Math.max(lead, 0);
      }
    }
    return sourceSlots + idle / runs;
  }

  private double normalTerms(long from, long to) {
    double drift = sourceSlots - perBatch.mean();
    double variance = perBatch.variance();
    double sum = 0;
    for (long k = from; k < to; ) {
      long terms = Math.min(1 + k / STRIDES_IN_K, to - k);
      double middle = k + (terms - 1) / 2.0;
      sum += terms * positivePart(middle * drift, Math.sqrt(middle * variance)) / middle;
      k += terms;
    }
    return sum;
  }

  /** The mean of max(N, 0) for a normal N. */
  private static double positivePart(double mean, double deviation) {
    if (Math.abs(mean) >= NORMAL_REACH * deviation) {
      return Math.max(mean, 0);
    }
    double z = mean / deviation;
    double density = Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    return deviation * density + mean * (1 + Erf.erf(z / Math.sqrt(2))) / 2;
  }
}
