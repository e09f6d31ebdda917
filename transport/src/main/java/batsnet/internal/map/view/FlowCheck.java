package batsnet.internal.map.view;

import batsnet.internal.map.view.NetworkView.LinkRow;
import batsnet.internal.text.Units;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.NodeState;
import batsnet.internal.wire.NodeState.Limit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds what limits a flow on the way to one sink, or what is wrong with it.
 *
 * @param path from the source, as far as the flow is known to get
 * @param counts those of any of its nodes
 * @param growth what the sink has counted in the last seconds, if it has told
 * @param settled whether a sink that has joined would have been found by now
 */
record FlowCheck(
    List<Party> path,
    Links links,
    FlowCounts counts,
    Party.@Nullable Growth growth,
    boolean settled) {
  private static final double GOOD_SHARE = 0.98;
  private static final double BAD_SHARE = 0.5;

  /** A path whose usual delay is above this share of the deadline leaves no time for a repair. */
  private static final double TIGHT_DELAY = 0.7;

  /** A node on the path, and the link from it to the next. */
  private record Stage(Party sender, NodeState.Flow flow, LinkRow link) {
    double rateBps() {
      return link.rateBps() == null ? flow.bitsPerSecond() : link.rateBps();
    }

    double passing() {
      return rateBps() * (Double.isNaN(link.loss()) ? 1 : 1 - link.loss());
    }
  }

  Verdict verdict() {
    if (end().hop() == Hop.SINK && end().flow() != null && end().flow().counts().isOver()) {
      return new Verdict(Health.IDLE, "the transfer has ended at " + end().name());
    }
    Optional<String> breach = breach();
    boolean arriving = growth != null && growth.bytes() + growth.datagrams() > 0;
    if (breach.isPresent()) {
      return new Verdict(arriving ? Health.WARNING : Health.BAD, breach.get());
    }
    if (!settled && !isWhole()) {
      return new Verdict(Health.UNKNOWN, "looking for the other nodes");
    }
    if (growth == null) {
      return unconfirmed();
    }
    return counts.isTunnel() ? ofTunnel(growth) : ofTransfer(arriving);
  }

  /** NaN if the sink has not told, or nothing was sent. */
  double shareInTime() {
    if (!counts.isTunnel() || (growth == null && verdict().health() != Health.BAD)) {
      return Double.NaN;
    }
    long settledDatagrams = growth == null ? 0 : growth.datagrams() + growth.late();
    if (growth != null && settledDatagrams > 0) {
      return (double) growth.datagrams() / settledDatagrams;
    }
    // A sink that hears nothing cannot count what it misses.
    return isOffered() ? 0 : Double.NaN;
  }

  private Party end() {
    return path.get(path.size() - 1);
  }

  /** Whether the path starts at the source, and each of its links is known. */
  private boolean isWhole() {
    return path.get(0).hop() == Hop.SOURCE && stages().count() == path.size() - 1;
  }

  /** Whether the source has had more datagrams than could still be on their way. */
  private boolean isOffered() {
    return path.get(0).hop() == Hop.SOURCE
        && path.get(0)
            .growth()
            .filter(offered -> offered.datagrams() > 2 * offered.seconds())
            .isPresent();
  }

  /** The link or the node at which the path is broken. */
  private Optional<String> breach() {
    for (int i = 1; i < path.size(); i++) {
      Member from = path.get(i - 1).member();
      Member to = path.get(i).member();
      Optional<LinkRow> silent = links.between(from, to).filter(LinkRow::silent);
      if (silent.isPresent()) {
        String cause =
            from.answers && to.answers
                ? ""
                : ", and " + (from.answers ? to : from).name + " does not answer";
        return Optional.of(
            "nothing has crossed %s for %s s%s"
                .formatted(silent.get().label(), Math.round(silent.get().ageSeconds()), cause));
      }
    }
    return end().member().answers
        ? Optional.empty()
        : Optional.of(end().name() + " does not answer");
  }

  private Verdict unconfirmed() {
    if (!settled || (end().hop() == Hop.SINK && end().flow() != null)) {
      return new Verdict(Health.UNKNOWN, "waiting for the sink's counts");
    }
    boolean reached =
        end().hop() == Hop.SINK
            || path.stream()
                .anyMatch(party -> party.flow() != null && party.flow().reach() == Hop.SINK);
    if (reached && end().flow() != null && counts.isTunnel()) {
      return new Verdict(
          Health.BAD,
          "packets reach a sink, but none has joined: is the deadline too short, or the name wrong?");
    }
    if (reached) {
      return new Verdict(
          Health.UNKNOWN,
          "a sink answers but gives no counts, as before release 0.3.0"
              + bottleneck().map(words -> "; " + words).orElse(""));
    }
    return new Verdict(
        Health.BAD,
        "no sink answers; "
            + (end().hop() == Hop.SOURCE
                ? "nor does any relay"
                : "packets get as far as " + end().name()));
  }

  private Verdict ofTransfer(boolean arriving) {
    NodeState.Flow source = path.get(0).hop() == Hop.SOURCE ? path.get(0).flow() : null;
    if (source != null && source.limit() == Limit.INPUT) {
      return new Verdict(
          arriving ? Health.GOOD : Health.IDLE,
          "limited by the input or the processor at %s, or by how fast %s stores it"
              .formatted(path.get(0).name(), end().name()));
    }
    Optional<Stage> unanswered =
        stages().filter(stage -> stage.flow.limit() == Limit.NO_ANSWER).findFirst();
    String words =
        unanswered
            .map(
                stage ->
                    "%s holds back, since the answers of %s are missing"
                        .formatted(stage.link.from(), stage.link.to()))
            .or(this::bottleneck)
            .orElse("no link is full" + weakest().map(link -> "; " + link).orElse(""));
    return arriving
        ? new Verdict(unanswered.isPresent() ? Health.WARNING : Health.GOOD, words)
        : new Verdict(Health.BAD, "nothing new reaches " + end().name() + "; " + words);
  }

  private Verdict ofTunnel(Party.Growth atSink) {
    double share = shareInTime();
    if (Double.isNaN(share)) {
      return new Verdict(Health.IDLE, "no datagrams are offered");
    }
    if (share >= GOOD_SHARE) {
      return new Verdict(
          Health.GOOD,
          "all that is offered is carried" + weakest().map(link -> "; " + link).orElse(""));
    }
    double delayMs = Objects.requireNonNull(end().flow()).counts().delayP50Us() / 1e3;
    String cause =
        delayMs > TIGHT_DELAY * counts.deadlineMs()
            ? "the path takes "
                + Math.round(delayMs)
                + " ms"
                + weakest().map(link -> ", and " + link).orElse("")
            : bottleneck()
                .or(this::weakest)
                .orElse("the path loses no packets, so it needs a longer deadline");
    String arrived = atSink.datagrams() == 0 ? "nothing" : "only " + Units.percent(share);
    return new Verdict(
        share < BAD_SHARE ? Health.BAD : Health.WARNING,
        "%s arrives within %s ms; %s".formatted(arrived, counts.deadlineMs(), cause));
  }

  /** Of the nodes that send as fast as they may, the one that gets least through. */
  private Optional<String> bottleneck() {
    return stages()
        .filter(
            stage ->
                stage.flow.bitsPerSecond() > 0
                    && (stage.flow.limit() == Limit.CAP || stage.flow.limit() == Limit.LINK))
        .min(Comparator.comparingDouble(Stage::passing))
        .map(
            stage -> {
              String rate = Units.speed(stage.rateBps());
              String loss = stage.link.loss() >= 0.005 ? Units.percent(stage.link.loss()) : null;
              return stage.flow.limit() == Limit.CAP
                  ? "limited by the rate of %s set at %s%s"
                      .formatted(
                          rate,
                          stage.sender.name(),
                          loss == null ? "" : ", and " + loss + " loss on " + stage.link.label())
                  : "limited by %s, which carries %s%s"
                      .formatted(
                          stage.link.label(), rate, loss == null ? "" : " and loses " + loss);
            });
  }

  private Optional<String> weakest() {
    return IntStream.range(1, path.size())
        .mapToObj(i -> links.between(path.get(i - 1).member(), path.get(i).member()))
        .flatMap(Optional::stream)
        .filter(link -> link.loss() >= 0.005)
        .max(Comparator.comparingDouble(LinkRow::loss))
        .map(
            link ->
                "the weakest link is %s, with %s loss"
                    .formatted(link.label(), Units.percent(link.loss())));
  }

  private Stream<Stage> stages() {
    List<Stage> stages = new ArrayList<>();
    for (int i = 1; i < path.size(); i++) {
      Party sender = path.get(i - 1);
      NodeState.Flow flow = sender.flow();
      if (flow != null) {
        links
            .between(sender.member(), path.get(i).member())
            .ifPresent(link -> stages.add(new Stage(sender, flow, link)));
      }
    }
    return stages.stream();
  }
}
