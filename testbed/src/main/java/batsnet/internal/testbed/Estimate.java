package batsnet.internal.testbed;

import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.distribution.TDistribution;
import org.jspecify.annotations.Nullable;

/**
 * What a simulation's runs say together. The means leave failures out, and are NaN if all failed.
 *
 * @param efficiency F over the mean slots until the last sink could decode the last block
 * @param ci95 half the width of its 95% confidence interval; NaN for a single run
 * @param capacity the cut-set bound, averaged over the mean run's time, or over the parts of traces
 *     that were played
 * @param packetEfficiency F over the mean slots that source and relays spent sending data
 * @param overhead the mean rank needed over F, less 1
 * @param relayPackets the mean for all relays together
 * @param firstFailure why the first run that failed did so, or null if none did
 */
public record Estimate(
    double efficiency,
    double ci95,
    double capacity,
    double packetEfficiency,
    double overhead,
    double sourcePackets,
    double relayPackets,
    int runs,
    int failures,
    @Nullable String firstFailure) {

  static Estimate of(Simulator simulator, List<Run> all) {
    List<Run> runs = all.stream().filter(Run::succeeded).toList();
    Scenario scenario = simulator.scenario();
    double meanNs = mean(runs, Run::durationNs);
    double efficiency = (double) simulator.packets() * scenario.slotNs() / meanNs;
    double sourcePackets = mean(runs, Run::sourcePackets);
    double relayPackets = mean(runs, Run::relayPackets);
    double replayed = mean(runs, run -> run.replayedCapacity() * run.durationNs()) / meanNs;
    return new Estimate(
        efficiency,
        efficiency * relativeError(runs, meanNs),
        Double.isNaN(replayed)
            ? scenario.meanCapacity(runs.isEmpty() ? 1 : (long) meanNs, simulator.omega())
            : replayed,
        simulator.packets() / (simulator.omega() * sourcePackets + relayPackets),
        mean(runs, Run::overhead),
        sourcePackets,
        relayPackets,
        all.size(),
        all.size() - runs.size(),
        all.stream().map(Run::failure).filter(Objects::nonNull).findFirst().orElse(null));
  }

  /** To first order, a quotient has the relative error of its divisor. */
  private static double relativeError(List<Run> runs, double meanNs) {
    int freedom = runs.size() - 1;
    if (freedom < 1) {
      return Double.NaN;
    }
    double variance = mean(runs, run -> Math.pow(run.durationNs() / meanNs - 1, 2));
    double t = new TDistribution(freedom).inverseCumulativeProbability(0.975);
    return t * Math.sqrt(variance / freedom);
  }

  private static double mean(List<Run> runs, ToDoubleFunction<Run> figure) {
    return runs.stream().mapToDouble(figure).average().orElse(Double.NaN);
  }
}
