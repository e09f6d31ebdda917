package batsnet.internal.emulation;

import batsnet.core.BadInputException;
import batsnet.core.PerLink;
import java.time.Duration;

/**
 * How the emulated links behave, alike in both directions. Impossible settings are refused with
 * {@link BadInputException}.
 *
 * @param pattern what loses packets
 * @param burst the mean run of lost packets, or 0 for independent losses
 * @param delay the time to cross one link, one way
 * @param reorder the chance that a packet is held back, so that later ones overtake it
 * @param holdBack how long such a packet is held; a few packet times is typical
 * @param duplicate the chance that a packet arrives twice
 */
public record LinkSettings(
    LossPattern pattern,
    double burst,
    Duration delay,
    double reorder,
    Duration holdBack,
    double duplicate) {

  private static final Duration MAX_DELAY = Duration.ofHours(1);

  /** Checks each setting, and the burst length against every loss rate in the pattern. */
  public LinkSettings {
    if (!Double.isFinite(burst)) {
      throw new BadInputException("the burst length must be a number, not " + burst);
    }
    if (burst != 0) {
      pattern.checkBurst(burst);
    }
    checkDelay("the delay", delay);
    checkDelay("the time that a reordered packet is held", holdBack);
    checkProbability("the chance of reordering", reorder);
    checkProbability("the chance of a duplicate", duplicate);
  }

  /** Links that lose packets independently at steady rates, and do nothing else. */
  public static LinkSettings independent(PerLink loss) {
    return of(new LossPattern.Steady(loss));
  }

  /** Links that lose packets by a pattern, and do nothing else. */
  public static LinkSettings of(LossPattern pattern) {
    return new LinkSettings(pattern, 0, Duration.ZERO, 0, Duration.ZERO, 0);
  }

  /** These settings with other losses. */
  public LinkSettings withPattern(LossPattern pattern) {
    return new LinkSettings(pattern, burst, delay, reorder, holdBack, duplicate);
  }

  /** These settings with another mean burst length. */
  public LinkSettings withBurst(double burst) {
    return new LinkSettings(pattern, burst, delay, reorder, holdBack, duplicate);
  }

  /** These settings with another one-way delay. */
  public LinkSettings withDelay(Duration delay) {
    return new LinkSettings(pattern, burst, delay, reorder, holdBack, duplicate);
  }

  /** These settings with a share of the packets held back for a time. */
  public LinkSettings withReorder(double reorder, Duration holdBack) {
    return new LinkSettings(pattern, burst, delay, reorder, holdBack, duplicate);
  }

  /** These settings with a share of the packets arriving twice. */
  public LinkSettings withDuplicate(double duplicate) {
    return new LinkSettings(pattern, burst, delay, reorder, holdBack, duplicate);
  }

  /** Each link's loss rate at a time since the start. */
  public PerLink lossAt(long elapsedNs) {
    return pattern.lossAt(elapsedNs);
  }

  static void checkProbability(String name, double chance) {
    if (!(chance >= 0 && chance <= 1)) {
      throw new BadInputException(name + " must be from 0 to 1, not " + chance);
    }
  }

  private static void checkDelay(String name, Duration delay) {
    if (delay.isNegative() || delay.compareTo(MAX_DELAY) > 0) {
      throw new BadInputException(name + " must be from 0 to one hour");
    }
  }
}
