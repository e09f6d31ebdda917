package batsnet.internal.map.view;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The network as one node sees it. The components are the fields of its JSON, where NaN is null.
 * Nodes are called by their names, which differ from each other.
 *
 * @param state the worst news, in a few words
 * @param settled false for the first seconds of watching, while nodes are still being found
 * @param warnings why the watching node has dropped packets in the last seconds
 */
public record NetworkView(
    Health health,
    String state,
    boolean settled,
    List<String> warnings,
    List<NodeRow> nodes,
    List<LinkRow> links,
    List<FlowRow> flows) {

  /**
   * One host. The list goes from sources to sinks, as far as links tell.
   *
   * @param id the number that it has until it restarts, in hexadecimal
   * @param self whether it is the one that watches
   * @param answers false for one that has gone silent
   */
  public record NodeRow(
      String id,
      String name,
      List<String> roles,
      boolean self,
      boolean answers,
      double ageSeconds) {}

  /**
   * One direction of a link.
   *
   * @param loss 1 if it is silent, and NaN if it has not been measured
   * @param rateBps what the link carries at most, or what the sender's cap allows
   * @param arrivingBps the packets of flows that cross it now
   * @param ageSeconds since a packet was last known to cross it
   * @param silent whether nothing crosses it, though its sender tries
   */
  public record LinkRow(
      String from,
      String to,
      double loss,
      @Nullable Long rateBps,
      @Nullable Long arrivingBps,
      double ageSeconds,
      boolean silent) {
    /** Such as "rover → mast". */
    public String label() {
      return NetworkView.label(from, to);
    }
  }

  /**
   * One transfer, or one stream of a tunnel, at one sink. Its figures are that sink's own.
   *
   * @param kind "file" or "tunnel"
   * @param sink null if none is known to have joined
   * @param path the nodes from the source to the sink, as far as they are known
   * @param inTime the share of the last seconds' datagrams that met the deadline
   * @param late all that have missed it
   * @param limit what limits the flow or is wrong with it, in words
   */
  public record FlowRow(
      String id,
      String kind,
      @Nullable String stream,
      @Nullable String sink,
      List<String> path,
      @Nullable Long deliveredBytes,
      @Nullable Long goodputBps,
      @Nullable Integer deadlineMs,
      double inTime,
      @Nullable Long late,
      double delayP50Ms,
      double delayP99Ms,
      Health health,
      String limit) {
    /** Such as "tunnel 3fa2" or "tunnel video". */
    public String label() {
      return kind + " " + (stream != null ? stream : id.substring(0, Math.min(4, id.length())));
    }
  }

  public static NetworkView of(
      Sighting self, List<Sighting> others, boolean settled, List<String> warnings) {
    Roster roster = new Roster(self, others);
    Links links = new Links(roster);
    List<FlowRow> flows = new Flows(roster, links, settled).rows();
    roster.dropDeparted(flows);
    List<NodeRow> nodes = roster.rows(links.rows());
    List<String> order = nodes.stream().map(NodeRow::name).toList();
    List<LinkRow> shown =
        links.rows().stream()
            .filter(link -> order.contains(link.from) && order.contains(link.to))
            .sorted(
                Comparator.<LinkRow>comparingInt(link -> order.indexOf(link.from))
                    .thenComparingInt(link -> order.indexOf(link.to)))
            .toList();
    Verdict worst = Verdict.ofNetwork(nodes, flows, warnings);
    return new NetworkView(worst.health(), worst.words(), settled, warnings, nodes, shown, flows);
  }

  public static String label(String from, String to) {
    return from + " → " + to;
  }

  public static String idOf(int node) {
    return "%08x".formatted(node);
  }

  /** The node that watches. */
  public NodeRow self() {
    return nodes.stream().filter(NodeRow::self).findAny().orElseThrow();
  }

  /**
   * What the sinks get of the flows that cross the watching node: a sink's own, or else the best
   * sink's of each. Empty if there is no flow, or a sink may be getting more than it has told.
   */
  public OptionalLong goodputBps() {
    List<FlowRow> own = flows.stream().filter(flow -> flow.path.contains(self().name)).toList();
    if (own.isEmpty()
        || own.stream()
            .anyMatch(flow -> flow.health == Health.UNKNOWN && flow.goodputBps == null)) {
      return OptionalLong.empty();
    }
    Map<String, Long> best = new HashMap<>();
    own.forEach(
        flow -> best.merge(flow.id, Objects.requireNonNullElse(flow.goodputBps, 0L), Math::max));
    return OptionalLong.of(best.values().stream().mapToLong(Long::longValue).sum());
  }

  public Optional<LinkRow> link(String from, String to) {
    return links.stream().filter(link -> link.from.equals(from) && link.to.equals(to)).findAny();
  }
}
