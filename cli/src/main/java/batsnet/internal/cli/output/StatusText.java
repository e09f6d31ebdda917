package batsnet.internal.cli.output;

import static java.util.stream.Collectors.joining;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.congestion.RateLimit;
import batsnet.internal.relay.web.Status;
import batsnet.internal.relay.web.Status.Mode;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Units;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** A relay's status, for people. */
public final class StatusText {
  private StatusText() {}

  public static Summary of(Status status) {
    var text = new Summary().add("State", state(status));
    if (status.hop() > 0) {
      text.add("Hop", status.hop());
    }
    if (status.listen() != null && status.to() != null) {
      text.add("Listens on", Printable.of(status.listen()));
      text.add("Sends to", Printable.of(String.join(" and ", status.to())));
    }
    text.add("Settings", settings(status))
        .add("In force", inForce(status))
        .add("Goodput", goodput(status));
    for (Link link : Link.values()) {
      text.add("Loss " + link, loss(status, link));
    }
    for (Status.Flow flow : Objects.requireNonNullElse(status.flows(), List.<Status.Flow>of())) {
      text.add("Flow", Printable.of(describe(flow)));
    }
    return text.add(
            "Plan",
            "t_avg %.2f, omega %.2f, %s",
            status.tAvg(),
            status.omega(),
            status.packetsReceived() == 0
                ? "from a first guess at the losses"
                : "re-plans " + status.replans())
        .add("t", status.t().isEmpty() ? "none yet" : PlanResult.vector(status.t()))
        .add("Packets", "%d received, %d sent", status.packetsReceived(), status.packetsSent())
        .add("Delivered", Units.size(status.deliveredBytes()))
        .add("Dropped", drops(status));
  }

  /** The settings as {@code batsnet set} reads them. Values that are not pinned are left out. */
  public static String settings(Status status) {
    var text = new StringBuilder();
    text.append(
        "policy="
            + status.policy()
            + " objective="
            + (status.objectiveMode() == Mode.AUTO ? Mode.AUTO : status.objective()));
    long cap = Objects.requireNonNullElse(status.rateCapBps(), status.rateBps());
    text.append(" rate=" + (status.rateMode() == Mode.AUTO ? Mode.AUTO : Units.rate(cap)));
    for (Link link : Link.values()) {
      if (!Double.isNaN(status.pinnedLoss().get(link))) {
        text.append(" loss-" + link + "=" + Units.percent(status.pinnedLoss().get(link)));
      }
    }
    if (!Double.isNaN(status.pinnedTAvg())) {
      text.append(" t-avg=" + PlanResult.rounded(status.pinnedTAvg(), 4));
    }
    return text.toString();
  }

  private static String state(Status status) {
    int transfers = status.transfers();
    String state =
        transfers == 0 ? "idle" : transfers + (transfers == 1 ? " transfer" : " transfers");
    return status.reportsStale() ? state + "; reports are stale, so the last plan holds" : state;
  }

  private static String describe(Status.Flow flow) {
    return "%s %.4s from %s%s, %s delivered%s"
        .formatted(
            flow.kind(),
            flow.id(),
            flow.from(),
            flow.deadlineMs() == null ? "" : ", deadline " + flow.deadlineMs() + "ms",
            Units.size(flow.deliveredBytes()),
            flow.active() ? "" : ", idle");
  }

  private static String inForce(Status status) {
    RateLimit limit = status.rateLimit();
    String objective = "objective " + status.objective();
    if (status.transfers() == 0 || limit == null) {
      return objective;
    }
    return objective
        + ", rate "
        + Units.speed(status.rateBps())
        + "\nlimited by "
        + describe(limit);
  }

  private static String describe(RateLimit limit) {
    return switch (limit) {
      case CAP -> "the rate that was set";
      case LINK -> "what the link carries";
      case NEXT_HOP -> "the next hop's backlog";
      case NO_ANSWER -> "a next hop that does not answer";
      case INPUT -> "what arrives";
    };
  }

  private static String goodput(Status status) {
    String bound =
        status.transfers() > 0 && status.capacityBps() > 0
            ? ", of a capacity of " + Units.speed(status.capacityBps())
            : "";
    return Units.speed(status.goodputBps()) + bound;
  }

  private static String loss(Status status, Link link) {
    double burst = status.measuredBurst().get(link);
    PerLink emulated = status.emulatedLoss();
    return (status.isMeasured(link)
            ? Units.percent(status.measuredLoss().get(link))
            : "not measured yet")
        + (status.isBursty(link) ? String.format(Locale.ROOT, ", in bursts of %.1f", burst) : "")
        + (emulated == null ? "" : " (emulated: " + Units.percent(emulated.get(link)) + ")");
  }

  private static String drops(Status status) {
    String lines =
        status.dropped().entrySet().stream()
            .filter(drop -> drop.getValue() > 0)
            .map(drop -> Printable.of(drop.getKey()) + " " + drop.getValue())
            .collect(joining("\n"));
    boolean overflowed = status.dropped().getOrDefault("socket_overflow", 0L) > 0;
    return (lines.isEmpty() ? "none" : lines)
        + (overflowed ? "\nagainst overflows: sysctl -w net.core.rmem_max=4194304" : "");
  }
}
