package batsnet.internal.map.view;

import batsnet.internal.map.view.NetworkView.LinkRow;
import batsnet.internal.wire.NodeState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The links of a view. Either end may have measured a link, and the newest reading counts. */
final class Links {
  // A link is silent once nothing has crossed it for this long, while so many packets were sent.
  private static final double SILENT_SECONDS = 2;
  private static final int SILENT_PACKETS = 20;

  /** Soundings are few, so a weak link is silent only once so many should have crossed it. */
  private static final int SILENT_SOUNDINGS = 15;

  /** Two nodes that have heard each other within this time have a link, measured or not. */
  private static final int HEARD_MS = 15_000;

  /** One end's reading. Its age includes that of the state which brought it. */
  record Measured(Member from, Member to, NodeState.Reading reading, double ageSeconds) {
    /** The sender's part in the flow that was measured, unless it has moved on. */
    Optional<NodeState.Flow> sending() {
      return from.sending(reading.sender())
          .filter(flow -> reading.flow() != 0 && !flow.counts().isOver());
    }

    boolean isOfTrains() {
      return reading.flow() == 0 && !reading.incoming();
    }

    boolean hasLoss() {
      return !Float.isNaN(reading.loss());
    }

    /**
     * The word of the end that has measured counts for as long as that answers, however seldom it
     * is asked.
     */
    boolean isQuiet() {
      return !(reading.incoming() ? to : from).answers || reading.ageMs() / 1e3 >= SILENT_SECONDS;
    }

    /** Whether the sender has gone on since the last packet that arrived. */
    boolean isStillSent() {
      if (!from.answers || from.sighting == null) {
        return false;
      }
      if (reading.flow() == 0) {
        int missed = from.sighting.state().soundings() - reading.sequence();
        return missed * (1 - reading.loss()) > SILENT_SOUNDINGS;
      }
      return sending()
          .filter(flow -> flow.sequence() - reading.sequence() > SILENT_PACKETS)
          .isPresent();
    }
  }

  private final List<Measured> measured = new ArrayList<>();
  private final Map<List<String>, LinkRow> rows = new LinkedHashMap<>();

  Links(Roster roster) {
    for (Member member : roster.all()) {
      for (NodeState.Reading reading : member.readings()) {
        Member peer = roster.peerOf(reading);
        if (peer != null) {
          double ageSeconds = member.ageSeconds + reading.ageMs() / 1e3;
          measured.add(
              reading.incoming()
                  ? new Measured(peer, member, reading, ageSeconds)
                  : new Measured(member, peer, reading, ageSeconds));
        }
      }
    }
    measured.sort(Comparator.comparingDouble(Measured::ageSeconds));
    Map<List<String>, List<Measured>> byEnds = new LinkedHashMap<>();
    measured.forEach(
        each ->
            byEnds
                .computeIfAbsent(List.of(each.from.name, each.to.name), any -> new ArrayList<>())
                .add(each));
    byEnds.forEach((ends, readings) -> rows.put(ends, row(readings)));
    roster.all().stream()
        .sorted(Comparator.comparingInt(member -> member.hop))
        .forEach(member -> addUnmeasured(member, roster));
    rows.values().removeIf(row -> row.from().equals(row.to()));
  }

  List<LinkRow> rows() {
    return List.copyOf(rows.values());
  }

  /** Newest first. */
  List<Measured> measured() {
    return measured;
  }

  Optional<LinkRow> between(Member from, Member to) {
    return Optional.ofNullable(rows.get(List.of(from.name, to.name)));
  }

  static double rounded(double seconds) {
    return Math.round(seconds * 10) / 10.0;
  }

  private void addUnmeasured(Member member, Roster roster) {
    for (NodeState.Peer peer : member.peers()) {
      Member other = roster.find(peer.node());
      if (other != null && peer.heardMsAgo() < HEARD_MS && between(other, member).isEmpty()) {
        boolean silent = member.answers != other.answers;
        rows.putIfAbsent(
            List.of(member.name, other.name),
            new LinkRow(
                member.name,
                other.name,
                silent ? 1 : Double.NaN,
                null,
                null,
                rounded(member.ageSeconds + peer.heardMsAgo() / 1e3),
                silent));
      }
    }
  }

  private static LinkRow row(List<Measured> all) {
    List<Measured> counted = all.stream().filter(each -> !each.isOfTrains()).toList();
    // A flow's own loss goes before that of soundings, which differs where a radio retries
    // unicasts.
    Measured shown =
        Stream.of(
                counted.stream()
                    .filter(each -> each.hasLoss() && each.reading.flow() != 0 && !each.isQuiet()),
                counted.stream().filter(Measured::hasLoss),
                counted.stream(),
                all.stream())
            .flatMap(Function.identity())
            .findFirst()
            .orElseThrow();
    boolean unanswered = shown.from.answers != shown.to.answers;
    if (counted.stream().allMatch(Measured::isQuiet)
        && (unanswered || counted.stream().anyMatch(Measured::isStillSent))) {
      return new LinkRow(
          shown.from.name, shown.to.name, 1, null, 0L, rounded(shown.ageSeconds), true);
    }
    return new LinkRow(
        shown.from.name,
        shown.to.name,
        Math.rint(shown.reading.loss() * 1e4) / 1e4,
        rate(all, shown.reading.loss()),
        arriving(all),
        rounded(shown.ageSeconds),
        false);
  }

  /**
   * The cap that a flow is sent at; or what is sent on a link that flows fill, which is steadier
   * than a rate control's own figure; or else what trains have shown.
   */
  private static @Nullable Long rate(List<Measured> newestFirst, double loss) {
    double carried = Objects.requireNonNullElse(arriving(newestFirst), 0L) / (1 - loss);
    DoubleStream byFlows =
        newestFirst.stream()
            .flatMap(each -> each.sending().stream())
            .filter(flow -> flow.bitsPerSecond() > 0)
            .mapToDouble(
                flow ->
                    flow.limit() == NodeState.Limit.LINK && carried > 0
                        ? carried
                        : flow.bitsPerSecond());
    DoubleStream byTrains =
        newestFirst.stream()
            .filter(Measured::isOfTrains)
            .mapToDouble(each -> each.reading.bitsPerSecond());
    OptionalDouble rate =
        DoubleStream.concat(byFlows, byTrains).filter(Double::isFinite).findFirst();
    return rate.isPresent() ? Math.round(rate.getAsDouble()) : null;
  }

  private static @Nullable Long arriving(List<Measured> readings) {
    List<Measured> atReceiver =
        readings.stream()
            .filter(each -> each.reading.incoming() && each.reading.flow() != 0 && each.to.answers)
            .toList();
    return atReceiver.isEmpty()
        ? null
        : Math.round(atReceiver.stream().mapToDouble(each -> each.reading.bitsPerSecond()).sum());
  }
}
