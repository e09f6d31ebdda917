package batsnet.internal.map.view;

import batsnet.internal.map.view.NetworkView.FlowRow;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.FlowId;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.NodeState;
import batsnet.internal.wire.Role;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The flows of a view: a row for each stream at each sink, with the path that leads there. */
final class Flows {
  private static final double ABANDONED_SECONDS = 5;
  private static final int SERVING_MS = 1000;

  private final Roster roster;
  private final Links links;
  private final boolean settled;

  Flows(Roster roster, Links links, boolean settled) {
    this.roster = roster;
    this.links = links;
    this.settled = settled;
  }

  List<FlowRow> rows() {
    return roster.all().stream()
        .filter(member -> member.answers)
        .flatMap(member -> member.flows().stream())
        .map(flow -> flow.counts().flow())
        .distinct()
        .flatMap(id -> rowsOf(partiesTo(id)))
        .sorted(
            Comparator.comparing(FlowRow::label).thenComparing(row -> String.valueOf(row.sink())))
        .toList();
  }

  /** In order of their hops; none if the flow is over. */
  private List<Party> partiesTo(long id) {
    List<Party> parties = new ArrayList<>();
    for (Member member : roster.all()) {
      member.flows().stream()
          .filter(flow -> flow.counts().flow() == id)
          .forEach(flow -> parties.add(new Party(member, flow)));
    }
    List<Member> heard =
        readingsOf(id).flatMap(each -> Stream.of(each.from(), each.to())).distinct().toList();
    if (isOver(parties, heard) || isAbandoned(id, parties)) {
      return List.of();
    }
    // A relay that the route has left keeps the flow for a while, under an older number. So does
    // one whose state is older than a change of route, but that was still getting reports.
    int route = flowsOf(parties).mapToInt(flow -> flow.place().route()).max().orElseThrow();
    parties.removeIf(
        party ->
            party.flow() != null
                && party.flow().place().route() < route
                && Role.RELAY.allowsHop(party.hop())
                && readingsOf(id)
                    .noneMatch(
                        each ->
                            each.from() == party.member()
                                && !each.reading().incoming()
                                && each.reading().ageMs() < SERVING_MS));
    heard.stream()
        .filter(member -> member.sighting == null)
        .forEach(member -> parties.add(new Party(member, null)));
    parties.sort(Comparator.comparingInt(Party::hop));
    return parties;
  }

  /** The source decides while it answers, and else the sinks, and else the relays. */
  private static boolean isOver(List<Party> parties, List<Member> heard) {
    for (int hop : List.of(Hop.SOURCE, Hop.SINK)) {
      List<Party> ends =
          parties.stream().filter(party -> party.hop() == hop && party.member().answers).toList();
      if (!ends.isEmpty()) {
        return flowsOf(ends).allMatch(flow -> flow.counts().isOver());
      }
      if (hop == Hop.SOURCE
          && heard.stream()
              .anyMatch(each -> each.hop == hop && each.answers && each.sighting != null)) {
        // It has gone on to another transfer.
        return true;
      }
    }
    return flowsOf(parties).anyMatch(flow -> flow.counts().isOver());
  }

  /** Whether its source is unknown or has restarted, and nothing of it has come for a while. */
  private boolean isAbandoned(long id, List<Party> parties) {
    return parties.stream().noneMatch(party -> party.hop() == Hop.SOURCE)
        && readingsOf(id).noneMatch(each -> each.ageSeconds() < ABANDONED_SECONDS);
  }

  /** The streams of a tunnel share their packets' numbers, and so their readings. */
  private Stream<Links.Measured> readingsOf(long id) {
    return links.measured().stream()
        .filter(each -> FlowId.family(each.reading().flow()) == FlowId.family(id));
  }

  private static Stream<NodeState.Flow> flowsOf(List<Party> parties) {
    return parties.stream().map(Party::flow).filter(Objects::nonNull);
  }

  private Stream<FlowRow> rowsOf(List<Party> parties) {
    List<Party> sinks = parties.stream().filter(party -> party.hop() == Hop.SINK).toList();
    if (parties.isEmpty()) {
      return Stream.empty();
    }
    List<Party> ends = sinks.isEmpty() ? List.of(parties.get(parties.size() - 1)) : sinks;
    return ends.stream().map(end -> row(pathTo(end, parties), parties));
  }

  /**
   * Goes back from a node, each time to the nearest earlier one; of several, to that best heard.
   */
  private List<Party> pathTo(Party end, List<Party> parties) {
    Deque<Party> path = new ArrayDeque<>();
    for (Optional<Party> next = Optional.of(end); next.isPresent(); ) {
      Party later = next.get();
      path.addFirst(later);
      next =
          parties.stream()
              .filter(party -> party.hop() < later.hop())
              .max(
                  Comparator.<Party, Boolean>comparing(
                          party -> isByHand(party) || reports(later, party))
                      .thenComparingInt(Party::hop)
                      .thenComparingDouble(
                          party ->
                              links
                                  .between(party.member(), later.member())
                                  .map(link -> 1 - link.loss())
                                  .orElse(0.0)));
    }
    return List.copyOf(path);
  }

  private static boolean isByHand(Party party) {
    return party.flow() == null || !party.flow().place().isRouted();
  }

  /** On a route that branches, only reports tell which relay serves a node. */
  private boolean reports(Party later, Party earlier) {
    return links.measured().stream()
        .anyMatch(
            each ->
                each.from() == earlier.member()
                    && each.to() == later.member()
                    && !each.reading().incoming()
                    && each.sending().isPresent());
  }

  private FlowRow row(List<Party> path, List<Party> parties) {
    Party end = path.get(path.size() - 1);
    // Only the ends of a tunnel know the name of its stream.
    FlowCounts any =
        Stream.concat(flowsOf(path), flowsOf(parties)).findFirst().orElseThrow().counts();
    boolean atSink = end.hop() == Hop.SINK;
    FlowCounts counts = atSink && end.flow() != null ? end.flow().counts() : null;
    String stream = counts != null ? counts.stream() : any.stream();
    Optional<Party.Growth> growth =
        atSink && end.member().answers ? end.growth() : Optional.empty();
    boolean timed =
        counts != null
            && counts.delayP50Us() > 0
            && growth.filter(each -> each.datagrams() + each.late() > 0).isPresent();
    FlowCheck check = new FlowCheck(path, links, any, growth.orElse(null), settled);
    Verdict verdict = check.verdict();
    // Of a sink that cannot be asked, a file's source still has the receipts.
    boolean byReceipts =
        verdict.health() == Health.UNKNOWN && !any.isTunnel() && path.get(0).hop() == Hop.SOURCE;
    Optional<Party.Growth> arrived =
        growth.or(() -> byReceipts ? path.get(0).growth() : Optional.empty());
    return new FlowRow(
        "%016x".formatted(any.flow()),
        any.isTunnel() ? "tunnel" : "file",
        stream.isEmpty() ? null : stream,
        atSink ? end.name() : null,
        path.stream().map(Party::name).toList(),
        counts == null ? null : counts.bytes(),
        arrived.map(each -> Math.round(Byte.SIZE * each.bytes() / each.seconds())).orElse(null),
        any.isTunnel() ? any.deadlineMs() : null,
        check.shareInTime(),
        counts != null && any.isTunnel() ? counts.late() : null,
        counts != null && timed ? counts.delayP50Us() / 1e3 : Double.NaN,
        counts != null && timed ? counts.delayP99Us() / 1e3 : Double.NaN,
        verdict.health(),
        verdict.words());
  }
}
