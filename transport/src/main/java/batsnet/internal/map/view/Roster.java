package batsnet.internal.map.view;

import batsnet.internal.map.view.NetworkView.FlowRow;
import batsnet.internal.map.view.NetworkView.LinkRow;
import batsnet.internal.map.view.NetworkView.NodeRow;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.NodeState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The nodes of a view, each with a name that tells it from the others. */
final class Roster {
  /** A node that cannot be asked is shown for this long after a neighbour has heard it. */
  private static final int HEARD_MS = 5000;

  private static final List<String> ROLES = List.of("map", "source", "relay", "sink");

  private final Member self;
  private final Map<Integer, Member> members = new LinkedHashMap<>();

  Roster(Sighting own, List<Sighting> others) {
    self = new Member(own);
    members.put(self.node, self);
    others.stream()
        .filter(each -> each.answers() || !each.state().mapsOnly())
        .filter(each -> others.stream().noneMatch(other -> hasRestartedAs(each, other)))
        .forEach(each -> members.put(each.node(), new Member(each)));
    for (Member member : all()) {
      for (NodeState.Peer peer : member.peers()) {
        if (member.answers
            && !peer.canBeAsked()
            && peer.heardMsAgo() < HEARD_MS
            && !isKnownByItsPackets(member, peer)) {
          members.putIfAbsent(peer.node(), new Member(peer));
        }
      }
    }
    giveNames();
  }

  List<Member> all() {
    return List.copyOf(members.values());
  }

  @Nullable Member find(int node) {
    return members.get(node);
  }

  /**
   * The other end of a link. A hello may never cross a link that is only overheard, so a sender is
   * also known by the number of its packets.
   */
  @Nullable Member peerOf(NodeState.Reading reading) {
    Optional<Member> known =
        members.values().stream()
            .filter(
                each ->
                    reading.flow() == 0
                        ? each.hasRouter(reading.sender())
                        : reading.incoming() && each.sending(reading.sender()).isPresent())
            .findAny();
    return known.orElse(reading.flow() == 0 ? null : members.get(reading.peer()));
  }

  /** Leaves out the sources that have ended, which is no fault unless a flow waits for one. */
  void dropDeparted(List<FlowRow> flows) {
    members
        .values()
        .removeIf(
            each ->
                !each.answers
                    && each.hop == Hop.SOURCE
                    && flows.stream().noneMatch(flow -> flow.path().contains(each.name)));
  }

  /** In order of their distance from the sources, with sinks last and by name. */
  List<NodeRow> rows(List<LinkRow> links) {
    Map<String, List<Member>> hosts = new LinkedHashMap<>();
    members
        .values()
        .forEach(each -> hosts.computeIfAbsent(each.name, any -> new ArrayList<>()).add(each));
    List<NodeRow> rows = new ArrayList<>();
    hosts.forEach((name, nodes) -> rows.add(row(name, nodes)));
    Map<String, Double> distances = distances(rows, links);
    Predicate<NodeRow> isSink = row -> row.roles().equals(List.of("sink"));
    rows.sort(
        Comparator.comparing(isSink::test)
            .thenComparingInt(row -> hopOf(hosts.getOrDefault(row.name(), List.of())))
            .thenComparingDouble(
                row -> isSink.test(row) ? 0 : distances.getOrDefault(row.name(), Double.MAX_VALUE))
            .thenComparing(NodeRow::name));
    return rows;
  }

  /** A relay's place in a flow; or else after all that have one. */
  private static int hopOf(List<Member> host) {
    return host.stream()
        .flatMapToInt(
            each ->
                each.hop == Hop.SOURCE
                    ? IntStream.of(Hop.SOURCE)
                    : each.flows().stream().mapToInt(flow -> flow.place().hop()))
        .min()
        .orElse(Hop.SINK);
  }

  /** The tries that it takes to reach each node from a source or a map. */
  private static Map<String, Double> distances(List<NodeRow> rows, List<LinkRow> links) {
    Map<String, Double> distances = new HashMap<>();
    rows.stream()
        .filter(row -> ROLES.indexOf(row.roles().get(0)) <= 1)
        .forEach(row -> distances.put(row.name(), 0.0));
    for (int round = 0; round < rows.size(); round++) {
      for (LinkRow link : links) {
        Double near = distances.get(link.from());
        if (near != null) {
          distances.merge(
              link.to(), near + (link.loss() < 0.9 ? 1 / (1 - link.loss()) : 10), Math::min);
        }
      }
    }
    return distances;
  }

  private NodeRow row(String name, List<Member> nodes) {
    return new NodeRow(
        NetworkView.idOf(nodes.get(nodes.size() - 1).node),
        name,
        ROLES.stream()
            .filter(role -> nodes.stream().anyMatch(each -> each.role().equals(role)))
            .toList(),
        nodes.contains(self),
        nodes.stream().anyMatch(each -> each.answers),
        Links.rounded(nodes.stream().mapToDouble(each -> each.ageSeconds).min().orElseThrow()));
  }

  /** Whether one node has fallen silent, and another just like it has appeared since. */
  private static boolean hasRestartedAs(Sighting gone, Sighting other) {
    return !gone.answers()
        && other.knownNs() < gone.ageNs()
        && gone.state().role() == other.state().role()
        && gone.state().name().equals(other.state().name());
  }

  private boolean isKnownByItsPackets(Member hearer, NodeState.Peer peer) {
    return hearer.readings().stream()
        .filter(reading -> reading.flow() != 0 && reading.peer() == peer.node())
        .map(this::peerOf)
        .anyMatch(member -> member != null && member.sighting != null);
  }

  /**
   * The nodes of one host that have one name are shown as one, and a map takes the name of a node
   * on its host. Other nodes that share a name are told apart by their numbers.
   */
  private void giveNames() {
    Map<Member, Member> hosts = new HashMap<>();
    for (Member member : members.values()) {
      hosts.put(
          member,
          members.values().stream()
              .filter(
                  other ->
                      other == member
                          || (shareHost(member, other)
                              && (other.name.equals(member.name) || member.role().equals("map"))))
              .min(
                  Comparator.<Member, Boolean>comparing(other -> other.role().equals("map"))
                      .thenComparingInt(other -> other.node))
              .orElseThrow());
    }
    Map<Member, String> names = new HashMap<>();
    hosts.forEach(
        (member, host) -> {
          boolean shared =
              hosts.values().stream()
                  .anyMatch(other -> other != host && other.name.equals(host.name));
          names.put(
              member,
              shared ? "%s#%04x".formatted(host.name, host.node >>> 1 & 0xFFFF) : host.name);
        });
    names.forEach((member, name) -> member.name = name);
  }

  /** A map and a source never hear each other, so for them one name stands for one host. */
  private static boolean shareHost(Member one, Member other) {
    if (one.hop == other.hop) {
      return one.name.equals(other.name) && !one.role().equals(other.role());
    }
    return Stream.concat(
            one.peers().stream().filter(peer -> peer.node() == other.node),
            other.peers().stream().filter(peer -> peer.node() == one.node))
        .anyMatch(NodeState.Peer::onSameHost);
  }
}
