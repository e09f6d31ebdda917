package batsnet.relay;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.text.Units;
import batsnet.internal.wire.Ranges;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * What can be changed while a relay runs. Immutable; a value that cannot be used is refused with
 * {@link BadInputException}.
 */
public final class RelaySettings {
  private static final long MAX_RATE = Transmitter.NO_CAP;
  private static final int MAX_T_AVG = 1024;

  private final long bitsPerSecond;
  private final Policy policy;

  /** Null if the relay chooses. */
  private final @Nullable Objective objective;

  private final Map<Link, Double> losses;
  private final OptionalDouble tAvg;

  private RelaySettings(
      long bitsPerSecond,
      Policy policy,
      @Nullable Objective objective,
      Map<Link, Double> losses,
      OptionalDouble tAvg) {
    this.bitsPerSecond = Ranges.rate(bitsPerSecond);
    this.policy = Objects.requireNonNull(policy);
    this.objective = objective;
    this.losses = Map.copyOf(losses);
    this.tAvg = tAvg;
  }

  /**
   * Nothing to tune: the relay finds its rate and chooses its objective, under the eager policy.
   */
  public static RelaySettings auto() {
    return atRate(MAX_RATE).withAutoObjective();
  }

  /**
   * The defaults at a rate: the eager policy, the time objective, and nothing pinned. The greatest
   * rate, 1,000,000,000,000 bits per second, means {@linkplain #isRateAuto auto}.
   */
  public static RelaySettings atRate(long bitsPerSecond) {
    return new RelaySettings(
        bitsPerSecond, Policy.EAGER, Objective.TIME, Map.of(), OptionalDouble.empty());
  }

  /**
   * The cap on all that the relay sends, in bits per second, IP and UDP headers included. The relay
   * sends less where the path carries less; see {@link RelayStatus#rate}.
   */
  public long rate() {
    return bitsPerSecond;
  }

  /** Whether no rate is given, in which case {@link #rate} is the greatest that it can be. */
  public boolean isRateAuto() {
    return bitsPerSecond == MAX_RATE;
  }

  public Policy policy() {
    return policy;
  }

  /** The objective given, or {@code TIME} if none is; see {@link RelayStatus#objective}. */
  public Objective objective() {
    return objective == null ? Objective.TIME : objective;
  }

  /** Whether the relay chooses: time while it reaches a given rate, and packets otherwise. */
  public boolean isObjectiveAuto() {
    return objective == null;
  }

  /** The loss that the relay plans with in place of its estimate, if one is pinned. */
  public OptionalDouble pinnedLoss(Link link) {
    Double loss = losses.get(link);
    return loss == null ? OptionalDouble.empty() : OptionalDouble.of(loss);
  }

  /** The mean packets per batch that the relay plans for in place of the best, if pinned. */
  public OptionalDouble pinnedTAvg() {
    return tAvg;
  }

  /** The greatest rate means auto, as in {@link #atRate}. */
  public RelaySettings withRate(long bitsPerSecond) {
    return new RelaySettings(bitsPerSecond, policy, objective, losses, tAvg);
  }

  public RelaySettings withAutoRate() {
    return withRate(MAX_RATE);
  }

  public RelaySettings withPolicy(Policy policy) {
    return new RelaySettings(bitsPerSecond, policy, objective, losses, tAvg);
  }

  public RelaySettings withObjective(Objective objective) {
    return new RelaySettings(
        bitsPerSecond, policy, Objects.requireNonNull(objective), losses, tAvg);
  }

  public RelaySettings withAutoObjective() {
    return new RelaySettings(bitsPerSecond, policy, null, losses, tAvg);
  }

  /** Pins a link's loss, from 0 to 1. The relay goes on measuring it. */
  public RelaySettings withPinnedLoss(Link link, double loss) {
    if (!(loss >= 0 && loss <= 1)) {
      throw new BadInputException("the loss on link " + link + " must be from 0 to 1, not " + loss);
    }
    Map<Link, Double> pinned = new HashMap<>(losses);
    pinned.put(link, loss);
    return new RelaySettings(bitsPerSecond, policy, objective, pinned, tAvg);
  }

  public RelaySettings withoutPinnedLoss(Link link) {
    Map<Link, Double> pinned = new HashMap<>(losses);
    pinned.remove(link);
    return new RelaySettings(bitsPerSecond, policy, objective, pinned, tAvg);
  }

  /** Pins t_avg. An eager relay then neither renews budgets nor uses spare slots. */
  public RelaySettings withPinnedTAvg(double tAvg) {
    if (!(tAvg >= 0 && tAvg <= MAX_T_AVG)) {
      throw new BadInputException("t_avg must be from 0 to " + MAX_T_AVG + ", not " + tAvg);
    }
    return new RelaySettings(bitsPerSecond, policy, objective, losses, OptionalDouble.of(tAvg));
  }

  public RelaySettings withoutPinnedTAvg() {
    return new RelaySettings(bitsPerSecond, policy, objective, losses, OptionalDouble.empty());
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof RelaySettings that
        && bitsPerSecond == that.bitsPerSecond
        && policy == that.policy
        && objective == that.objective
        && losses.equals(that.losses)
        && tAvg.equals(that.tAvg);
  }

  @Override
  public int hashCode() {
    return Objects.hash(bitsPerSecond, policy, objective, losses, tAvg);
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    text.append("policy ")
        .append(policy)
        .append(", objective ")
        .append(objective == null ? "auto" : objective);
    text.append(", rate ").append(isRateAuto() ? "auto" : Units.rate(bitsPerSecond));
    for (Link link : Link.values()) {
      pinnedLoss(link).ifPresent(loss -> text.append(", loss-" + link + " " + loss));
    }
    tAvg.ifPresent(value -> text.append(", t-avg ").append(value));
    return text.toString();
  }
}
