package batsnet.internal.emulation;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.internal.text.Units;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.random.RandomGenerator;

/**
 * A Gilbert-Elliott chain whose bad state loses every packet and whose good state loses none. For
 * loss p and bursts of mean length L, it leaves the bad state with chance 1/L and enters it with
 * chance p / (L(1 - p)). That chance cannot pass 1, so L is at least p / (1 - p).
 */
public final class LossChain {
  private final double burst;
  private final RandomGenerator random;
  private double loss;
  private boolean bad;

  /** A {@code burst} of 0 means independent losses. */
  public LossChain(double burst, RandomGenerator random) {
    this.burst = burst;
    this.random = random;
  }

  /** Refuses bursts too short for a loss rate. A dead link has no bursts, so any length will do. */
  static void checkBurst(double burst, Link link, double loss) {
    // The margin forgives rounding: 0.8 / (1 - 0.8) comes out just above 4.
    double least = leastBurst(loss) - 1e-9;
    if (loss < 1 && burst < least) {
      throw new BadInputException(
          "a burst length of %s is impossible on link %s, which loses %s; the least possible is %s"
              .formatted(
                  plain(burst, RoundingMode.DOWN),
                  link,
                  Units.percent(loss),
                  plain(least, RoundingMode.UP)));
    }
  }

  /**
   * Whether the next packet is lost. Bursts are lengthened if they are too short to reach {@code
   * lossNow}.
   */
  public boolean loses(double lossNow) {
    if (burst == 0 || lossNow == 1) {
      loss = lossNow;
      bad = random.nextDouble() < loss;
      return bad;
    }
    if (lossNow != loss) {
      moveTo(lossNow);
    }
    double leave = 1 / Math.max(burst, leastBurst(loss));
    bad = bad ? random.nextDouble() >= leave : random.nextDouble() < leave * loss / (1 - loss);
    return bad;
  }

  /** Jumps to the new stationary state with the fewest flips, so that a ramp keeps its bursts. */
  private void moveTo(double newLoss) {
    double draw = random.nextDouble();
    bad = bad ? draw * loss < newLoss : draw * (1 - loss) < newLoss - loss;
    loss = newLoss;
  }

  private static double leastBurst(double loss) {
    return Math.max(1, loss / (1 - loss));
  }

  private static String plain(double length, RoundingMode rounding) {
    return BigDecimal.valueOf(length).setScale(2, rounding).stripTrailingZeros().toPlainString();
  }
}
