package batsnet.internal.emulation;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.core.PerLink;

/** What decides which packets the emulated links lose. Immutable. */
public sealed interface LossPattern permits LossPattern.Steady, LossSchedule, Traces {
  /** Each link's loss rate at a time since the start. */
  PerLink lossAt(long elapsedNs);

  /** The mean of a bound from the start until {@code elapsedNs}. */
  default double meanCapacity(long elapsedNs, CutSetBound bound) {
    return bound.at(lossAt(0));
  }

  /** Throws {@link BadInputException} unless losses can come in bursts of this mean length. */
  void checkBurst(double burst);

  /** Loss rates that never change. */
  record Steady(PerLink loss) implements LossPattern {
    /** Refuses a rate that is not a probability. */
    public Steady {
      for (Link link : Link.values()) {
        LinkSettings.checkProbability("the loss on link " + link, loss.get(link));
      }
    }

    @Override
    public PerLink lossAt(long elapsedNs) {
      return loss;
    }

    @Override
    public void checkBurst(double burst) {
      for (Link link : Link.values()) {
        LossChain.checkBurst(burst, link, loss.get(link));
      }
    }
  }
}
