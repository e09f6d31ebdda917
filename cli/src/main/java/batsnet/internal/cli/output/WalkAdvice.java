package batsnet.internal.cli.output;

import batsnet.internal.map.view.NetworkView;
import batsnet.internal.map.view.NetworkView.LinkRow;
import batsnet.internal.map.view.NetworkView.NodeRow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Tells someone who walks away from a sink whether to go on, or to put a relay down. */
public final class WalkAdvice {
  /** Beyond this loss a link is near the end of its range, where a few more steps cost much. */
  private static final double WEAK_LOSS = 0.2;

  private static final double TOO_MUCH_LOSS = 0.5;

  private WalkAdvice() {}

  /**
   * Judges the weakest link on the best way from this host to a sink; with no sink, to any node.
   */
  public static String of(NetworkView view) {
    String self = view.self().name();
    List<NodeRow> others = view.nodes().stream().filter(node -> !node.self()).toList();
    List<NodeRow> sinks = others.stream().filter(node -> node.roles().contains("sink")).toList();
    Optional<LinkRow> weakest =
        weakestOnBestWay(
            view, (sinks.isEmpty() ? others : sinks).stream().map(NodeRow::name).toList());
    if (weakest.isEmpty()) {
      return others.isEmpty() ? "no other node is heard yet" : "measuring";
    }
    LinkRow link = weakest.get();
    String fact =
        link.label()
            + (link.silent() ? " is silent" : " loses " + Math.round(100 * link.loss()) + "%");
    boolean own = link.from().equals(self) || link.to().equals(self);
    if (link.loss() < WEAK_LOSS) {
      return "walk on: at worst, " + fact;
    }
    if (!own) {
      return "a link behind you is weak: " + fact;
    }
    return (link.loss() < TOO_MUCH_LOSS ? "put a relay down here: " : "too far, go back: ") + fact;
  }

  /** Grows a tree from this host by the best link each time, as Prim's algorithm does. */
  private static Optional<LinkRow> weakestOnBestWay(NetworkView view, List<String> goals) {
    Set<String> reached = new HashSet<>(Set.of(view.self().name()));
    Comparator<LinkRow> byLoss = Comparator.comparingDouble(LinkRow::loss);
    List<LinkRow> taken = new ArrayList<>();
    while (goals.stream().noneMatch(reached::contains)) {
      Optional<LinkRow> next =
          view.links().stream()
              .filter(
                  link ->
                      !Double.isNaN(link.loss())
                          && reached.contains(link.from()) != reached.contains(link.to()))
              .min(byLoss);
      if (next.isEmpty()) {
        return next;
      }
      taken.add(next.get());
      reached.addAll(List.of(next.get().from(), next.get().to()));
    }
    return taken.stream().max(byLoss);
  }
}
