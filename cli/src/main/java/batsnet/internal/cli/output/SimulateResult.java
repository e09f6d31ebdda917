package batsnet.internal.cli.output;

import batsnet.core.PerLink;
import batsnet.internal.cli.option.Sweep;
import batsnet.internal.testbed.Estimate;
import batsnet.internal.testbed.Simulator;
import batsnet.internal.text.Units;
import batsnet.relay.Policy;
import java.util.Locale;

/** What {@code batsnet simulate} prints for one case; the components are its JSON fields. */
public record SimulateResult(
    Policy policy,
    long packets,
    int relays,
    int sinks,
    int batchSize,
    PerLink loss,
    double pinnedTAvg,
    double efficiency,
    double ci95,
    double capacity,
    double goodputBps,
    double packetEfficiency,
    double overhead,
    double sourcePackets,
    double relayPackets,
    int runs,
    int failures) {

  public static SimulateResult of(Simulator simulator, Estimate estimate) {
    return new SimulateResult(
        simulator.scenario().relay().policy(),
        simulator.packets(),
        simulator.scenario().topology().relays(),
        simulator.scenario().topology().sinks(),
        simulator.scenario().batchSize(),
        PerLink.of(
            link ->
                simulator.scenario().wifi() == null
                    ? simulator.scenario().links().lossAt(0).get(link)
                    : Double.NaN),
        simulator.scenario().relay().pinnedTAvg().orElse(Double.NaN),
        estimate.efficiency(),
        estimate.ci95(),
        estimate.capacity(),
        simulator.scenario().goodput(estimate.efficiency()),
        estimate.packetEfficiency(),
        estimate.overhead(),
        estimate.sourcePackets(),
        estimate.relayPackets(),
        estimate.runs(),
        estimate.failures());
  }

  /** The value that a setting had in this case. */
  double valueOf(Sweep.Setting setting) {
    return switch (setting) {
      case LOSS_SR -> loss.sr();
      case LOSS_RD -> loss.rd();
      case LOSS_SD -> loss.sd();
      case BATCH_SIZE -> batchSize;
      case T_AVG -> pinnedTAvg;
    };
  }

  public Summary summary() {
    Summary summary =
        new Summary()
            .add("Runs", "%d of %d packets, policy %s, %d failed", runs, packets, policy, failures)
            .add("Capacity", "%.4f", capacity);
    if (failures == runs) {
      return summary;
    }
    return summary
        .add(
            "Efficiency",
            "%.4f%s packets per slot, %s of capacity",
            efficiency,
            Double.isNaN(ci95) ? "" : String.format(Locale.ROOT, " ± %.4f", ci95),
            Units.percent(efficiency / capacity))
        .add("Goodput", Units.speed(goodputBps))
        .add("Per transmission", "%.4f", packetEfficiency)
        .add("Code overhead", "%.3f%%", 100 * overhead)
        .add(
            "Sent per run",
            "source %.1f, %s %.1f",
            sourcePackets,
            relays == 1 ? "relay" : relays + " relays",
            relayPackets);
  }
}
