package batsnet.internal.cli.output;

import static java.util.stream.Collectors.joining;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.cli.web.Overview;
import batsnet.internal.cli.web.Status;
import batsnet.internal.cli.web.Status.Mode;
import batsnet.internal.congestion.RateLimit;
import batsnet.internal.map.view.NetworkView;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Units;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A node's status, for people. */
public final class StatusText {
  private StatusText() {}

  public static Summary of(NodeStatus status) {
    var text = new Summary();
    Overview overview = status.overview();
    NetworkView view = overview == null ? null : overview.network();
    if (overview != null) {
      text.add("State", NetworkText.forTerminal(Printable.of(overview.network().state())));
      NetworkText.addTo(text, overview.network());
    }
    if (status.relay() != null) {
      addRelay(text, status.relay(), view);
    } else if (overview != null) {
      text.add("Goodput", Units.speed(overview.goodputBps()))
          .add("Dropped", drops(overview.droppedPackets()));
    } else if (status.tunnel() != null) {
      NodeStatus.TunnelCounts counts = status.tunnel();
      text.add("Sources", String.valueOf(counts.peers()))
          .add(
              "Datagrams",
              "%d in time, %d late, %d sent back",
              counts.delivered(),
              counts.late(),
              counts.offered())
          .add("Delivered", Units.size(counts.deliveredBytes()));
    }
    return text;
  }

  /** {@code view} is null for a relay of a release before 0.3.0. */
  private static void addRelay(Summary text, Status status, @Nullable NetworkView view) {
    if (view == null) {
      text.add("State", state(status));
      Objects.requireNonNullElse(status.flows(), List.<Status.Flow>of())
          .forEach(flow -> text.add("Flow", Printable.of(describe(flow))));
    }
    boolean placed = status.to() != null && !status.to().isEmpty();
    if (placed) {
      text.add("Place", "relay " + status.hop() + " from the source");
    }
    if (status.listen() != null && status.to() != null) {
      text.add("Listens on", Printable.of(status.listen()));
      text.add(
          "Sends to",
          placed
              ? Printable.of(String.join(" and ", status.to()))
              : "wherever each flow's route leads");
    }
    text.add("Settings", settings(status))
        .add("In force", inForce(status))
        .add("Goodput", goodput(status));
    for (Link link : Link.values()) {
      text.add("Loss " + link, loss(status, link) + ends(status, link, view));
    }
    if (status.usesPlan()) {
      text.add(
              "Plan",
              "t_avg %.2f, omega %.2f, %s",
              status.tAvg(),
              status.omega(),
              status.packetsReceived() == 0
                  ? "from a first guess at the losses"
                  : "re-plans " + status.replans())
          .add("t", status.t().isEmpty() ? "none yet" : PlanResult.vector(status.t()));
    } else {
      text.add("Plan", "none: policy %s uses no t-vector, and no pin", status.policy());
    }
    text.add("Packets", "%d received, %d sent", status.packetsReceived(), status.packetsSent())
        .add("Delivered", Units.size(status.deliveredBytes()))
        .add("Dropped", drops(status.dropped()));
  }

  /** Which link one of the plan's three is, or that its figure is no longer current. */
  private static String ends(Status status, Link link, @Nullable NetworkView view) {
    boolean current =
        status.transfers() > 0 || (status.flows() != null && !status.flows().isEmpty());
    Optional<NetworkView.LinkRow> row =
        view == null || status.plannedFor() == null
            ? Optional.empty()
            : status.plannedFor().link(link, view);
    if (!current && status.isMeasured(link) && row.filter(NetworkView.LinkRow::silent).isEmpty()) {
      return ", in the last flow";
    }
    return row.map(each -> ", on " + NetworkText.forTerminal(Printable.of(each.label())))
        .orElse("");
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
        + "\nthis relay is limited by "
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
            ? ", and this relay's links allow " + Units.speed(status.capacityBps())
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

  private static String drops(Map<String, Long> dropped) {
    String lines =
        dropped.entrySet().stream()
            .filter(drop -> drop.getValue() > 0)
            .map(drop -> Printable.of(drop.getKey()) + " " + drop.getValue())
            .collect(joining("\n"));
    return lines.isEmpty() ? "none" : lines;
  }
}
