package batsnet.internal.cli.output;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.gf.Kernels;
import batsnet.internal.relay.RelaySnapshot;
import batsnet.internal.testbed.Scenario;
import batsnet.internal.testbed.Testbed;
import batsnet.internal.text.Units;
import batsnet.relay.Policy;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What {@code batsnet testbed} prints; the components are its JSON fields. */
public record TestbedResult(
    boolean ok,
    long bytes,
    double seconds,
    double efficiency,
    double capacity,
    String kernel,
    Policy policy,
    PerLink measuredLoss,
    List<Link> measuredLinks,
    List<Double> t,
    double tAvg,
    long replans,
    Map<String, Long> dropped) {

  /** A run with no end is {@code ok} if it was stopped with all in order. */
  public static TestbedResult of(Testbed.Result result, boolean ok) {
    RelaySnapshot relay = result.relay();
    return new TestbedResult(
        ok,
        result.bytes(),
        result.seconds(),
        result.efficiency(),
        result.capacity(),
        Kernels.best().name(),
        relay.settings().policy(),
        relay.measuredLoss(),
        Stream.of(Link.values()).filter(relay::isMeasured).toList(),
        relay.t(),
        relay.tAvg(),
        relay.replans(),
        relay.dropped());
  }

  public Summary summary(Scenario scenario) {
    return new Summary()
        .add(
            ok ? "Delivered" : "Stopped after",
            "%s in %.2f s%s",
            Units.size(bytes),
            seconds,
            ok ? ", verified" : "")
        .add(
            "Goodput",
            "%s on %s of %s",
            Units.speed(bytes * 8 / seconds),
            scenario.medium() == MediumKind.LINES ? "links" : "one channel",
            Units.speed(scenario.linkRate()))
        .add(
            "Efficiency",
            Double.isNaN(capacity)
                ? "%.3f packets per slot"
                : "%.3f packets per slot, %s of the capacity %.3f",
            efficiency,
            Units.percent(capacity > 0 ? efficiency / capacity : 0),
            capacity)
        .add(
            "Measured loss",
            "source-relay %s, relay-sink %s, source-sink %s",
            loss(Link.SR),
            loss(Link.RD),
            loss(Link.SD))
        .add("Policy", "%s, t_avg %.2f", policy, tAvg)
        .add("t-vector", PlanResult.vector(t))
        .add("Kernel", kernel)
        .add("Glossary", "glossary.md, in docs/ or /usr/share/doc/batsnet/, explains these words");
  }

  private String loss(Link link) {
    return measuredLinks.contains(link) ? Units.percent(measuredLoss.get(link)) : "unknown";
  }
}
