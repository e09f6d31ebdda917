package batsnet.internal.map.view;

import static java.util.stream.Collectors.joining;

import batsnet.internal.map.view.NetworkView.FlowRow;
import batsnet.internal.map.view.NetworkView.NodeRow;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** How something fares, and why. */
record Verdict(Health health, String words) {
  /** The worst news of a network. */
  static Verdict ofNetwork(List<NodeRow> nodes, List<FlowRow> flows, List<String> warnings) {
    FlowRow worst = flows.stream().max(Comparator.comparing(FlowRow::health)).orElse(null);
    if (worst != null && worst.health().compareTo(Health.GOOD) > 0) {
      return new Verdict(worst.health(), worst.label() + ": " + worst.limit());
    }
    if (worst != null && worst.health() != Health.IDLE) {
      List<FlowRow> busy = flows.stream().filter(flow -> flow.health() != Health.IDLE).toList();
      return new Verdict(
          worst.health(),
          Stream.of(count(busy, "file", "transfer"), count(busy, "tunnel", "tunnel"))
              .flatMap(Optional::stream)
              .collect(joining(" and ")));
    }
    if (!warnings.isEmpty()) {
      return new Verdict(Health.WARNING, warnings.get(0));
    }
    return nodes.stream()
        .filter(node -> !node.answers())
        .findFirst()
        .map(node -> new Verdict(Health.WARNING, node.name() + " does not answer"))
        .orElse(new Verdict(Health.IDLE, "idle"));
  }

  private static Optional<String> count(List<FlowRow> flows, String kind, String noun) {
    long count =
        flows.stream().filter(flow -> flow.kind().equals(kind)).map(FlowRow::id).distinct().count();
    return count == 0
        ? Optional.empty()
        : Optional.of(count + " " + noun + (count == 1 ? "" : "s"));
  }
}
