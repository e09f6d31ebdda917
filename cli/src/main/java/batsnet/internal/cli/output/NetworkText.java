package batsnet.internal.cli.output;

import static java.util.stream.Collectors.joining;

import batsnet.internal.map.view.NetworkView;
import batsnet.internal.map.view.NetworkView.FlowRow;
import batsnet.internal.map.view.NetworkView.LinkRow;
import batsnet.internal.map.view.NetworkView.NodeRow;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A view of the network, for people. It may come from any server, so all its text is made
 * printable.
 */
public final class NetworkText {
  private NetworkText() {}

  /** Adds rows for the nodes, the links and the flows. */
  public static Summary addTo(Summary text, NetworkView view) {
    text.add("Nodes", columns(view.nodes().stream().map(NetworkText::cells).toList()));
    if (!view.links().isEmpty()) {
      text.add("Links", columns(view.links().stream().map(NetworkText::cells).toList()));
    }
    for (FlowRow flow : view.flows()) {
      text.add(
          "Flow",
          lines(
              Stream.of(
                  flow.label() + ": " + String.join(" → ", flow.path()),
                  figures(flow),
                  flow.limit())));
    }
    view.warnings().stream()
        .filter(warning -> !warning.equals(view.state()))
        .forEach(warning -> text.add("Warning", Printable.of(warning)));
    return text;
  }

  /** Whether a view that has been read from JSON has all that is shown of it. */
  public static boolean isWhole(NetworkView view) {
    return present(view.state(), view.warnings(), view.nodes(), view.links(), view.flows())
        && present(view.warnings().toArray())
        && view.nodes().stream()
            .allMatch(node -> node != null && present(node.name(), node.roles()))
        && view.nodes().stream().anyMatch(NodeRow::self)
        && view.links().stream().allMatch(link -> link != null && present(link.from(), link.to()))
        && view.flows().stream()
            .allMatch(flow -> flow != null && present(flow.id(), flow.path(), flow.limit()));
  }

  private static boolean present(@Nullable Object... fields) {
    return Stream.of(fields).allMatch(Objects::nonNull);
  }

  private static List<String> cells(NodeRow node) {
    String note =
        node.self()
            ? "this host"
            : node.answers() ? "" : "no answer for " + seconds(node.ageSeconds());
    return List.of(node.name(), String.join(", ", node.roles()), note);
  }

  private static List<String> cells(LinkRow link) {
    if (link.silent()) {
      return List.of(link.label(), "silent", "", "for " + seconds(link.ageSeconds()));
    }
    return List.of(
        link.label(),
        Double.isNaN(link.loss()) ? "not measured" : "loss " + Math.round(100 * link.loss()) + "%",
        link.rateBps() == null ? "" : "rate " + Units.speed(link.rateBps()),
        seconds(link.ageSeconds()) + " ago");
  }

  private static String figures(FlowRow flow) {
    List<String> figures = new ArrayList<>();
    if (flow.goodputBps() != null) {
      figures.add(Units.speed(flow.goodputBps()));
    }
    if (!Double.isNaN(flow.inTime())) {
      figures.add(Units.percent(flow.inTime()) + " within " + flow.deadlineMs() + " ms");
    }
    if (flow.late() != null) {
      figures.add(flow.late() + " late");
    }
    if (!Double.isNaN(flow.delayP50Ms() + flow.delayP99Ms())) {
      figures.add(
          "delay %s ms (99%%: %s ms)"
              .formatted(
                  PlanResult.rounded(flow.delayP50Ms(), 1),
                  PlanResult.rounded(flow.delayP99Ms(), 1)));
    }
    if (flow.deliveredBytes() != null) {
      figures.add(Units.size(flow.deliveredBytes()) + " delivered");
    }
    return String.join(", ", figures);
  }

  private static String seconds(double seconds) {
    return Math.round(seconds) + " s";
  }

  private static String lines(Stream<String> lines) {
    return lines
        .filter(line -> !line.isEmpty())
        .map(Printable::of)
        .map(NetworkText::forTerminal)
        .collect(joining("\n"));
  }

  /** A serial console or a minimal system may show nothing beyond ASCII. */
  public static String forTerminal(String text) {
    return text.replace("→", "->");
  }

  private static String columns(List<List<String>> rows) {
    int[] widths = new int[rows.get(0).size()];
    rows.forEach(row -> Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
    return lines(
        rows.stream()
            .map(
                row ->
                    IntStream.range(0, widths.length)
                        .filter(i -> widths[i] > 0)
                        .mapToObj(i -> row.get(i) + " ".repeat(widths[i] - row.get(i).length()))
                        .collect(joining("  "))
                        .stripTrailing()));
  }
}
