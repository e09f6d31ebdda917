package batsnet.internal.link;

import java.util.Arrays;

/** A link's counts since it last changed, with marks at which the past can be cut off. */
final class LossHistory {
  /** The fewest packets between marks, and so the soonest that a change is noticed. */
  private static final int MARK_SPACING = 32;

  /** With this many marks, the history covers 16,384 packets. */
  private static final int MAX_MARKS = 512;

  /**
   * The nats by which two models must fit better than one. Chance gets there about once in a
   * million packets; a step from no loss to 30% takes about 20.
   */
  private static final double CHANGE_EVIDENCE = 13;

  private final LossSample total = new LossSample();

  /**
   * A ring of earlier values of {@link #total}. The oldest is where the history starts. It grows
   * only as far as it must, since a relay may measure a thousand links.
   */
  private LossSample[] marks = {new LossSample()};

  private int newestMark;
  private int oldestAge;

  private final LossSample kept = new LossSample();
  private final LossSample before = new LossSample();
  private final LossSample after = new LossSample();

  /** The counts of all that is remembered. The object is reused. */
  LossSample kept() {
    return kept;
  }

  /** Adds counts, and says whether enough have gathered for a new mark. */
  boolean add(double sent, double lost, double runs) {
    total.add(sent, lost, runs);
    boolean due = total.sent() - mark(0).sent() >= MARK_SPACING;
    if (due) {
      if (oldestAge + 1 == marks.length && marks.length < MAX_MARKS) {
        grow();
      }
      newestMark = (newestMark + 1) % marks.length;
      mark(0).set(total);
    }
    startAt(due ? Math.min(oldestAge + 1, MAX_MARKS - 1) : oldestAge);
    return due;
  }

  /** Forgets all but the latest {@code packets}, rounded up to a mark. */
  void keepLatest(double packets) {
    int age = oldestAge;
    while (age > 0 && total.sent() - mark(age - 1).sent() >= packets) {
      age--;
    }
    startAt(age);
  }

  /** Forgets what came before the likeliest point of change, if the evidence for it is strong. */
  void cutAtChange() {
    double independentFit = kept.independentFit();
    double burstFit = kept.burstFit();
    double strongest = CHANGE_EVIDENCE;
    int start = oldestAge;
    // The longer ago a change was, the less its exact place matters.
    for (int age = 1; age < oldestAge; age += 1 + age / 2) {
      before.setBetween(mark(oldestAge), mark(age));
      after.setBetween(mark(age), total);
      double ofChain = before.burstFit() + after.burstFit() - burstFit;
      // The burst model takes a link that goes dead for one long burst, so compare the plain loss
      // rates too.
      double ofRate =
          (before.independentFit() + after.independentFit() - independentFit)
              / Math.max(before.dispersion(), after.dispersion());
      double evidence = Math.max(ofChain, ofRate);
      if (evidence > strongest) {
        strongest = evidence;
        start = age;
      }
    }
    startAt(start);
  }

  private void grow() {
    LossSample[] longer = new LossSample[2 * marks.length];
    Arrays.setAll(longer, slot -> slot <= oldestAge ? mark(oldestAge - slot) : new LossSample());
    marks = longer;
    newestMark = oldestAge;
  }

  private void startAt(int age) {
    oldestAge = age;
    kept.setBetween(mark(age), total);
  }

  private LossSample mark(int age) {
    return marks[Math.floorMod(newestMark - age, marks.length)];
  }
}
