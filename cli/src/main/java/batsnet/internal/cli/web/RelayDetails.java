package batsnet.internal.cli.web;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.http.MetricSet;
import batsnet.internal.http.Request;
import batsnet.internal.map.view.NetworkView;
import batsnet.internal.map.view.NetworkView.FlowRow;
import batsnet.internal.map.view.NetworkView.LinkRow;
import batsnet.internal.map.view.NetworkView.NodeRow;
import batsnet.internal.relay.FlowSnapshot;
import batsnet.internal.relay.MonitoredRelay;
import batsnet.internal.relay.RelaySnapshot;
import batsnet.internal.testbed.LossControls;
import batsnet.internal.text.Json;
import batsnet.internal.text.Units;
import batsnet.internal.transport.Peers;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A relay's plan and settings, and on the testbed the true losses too. */
public final class RelayDetails implements Details {
  private final MonitoredRelay relay;
  private final @Nullable LossControls links;
  private final RelayGoodput goodput = new RelayGoodput();

  /** {@code links} are the testbed's, or null for real ones. */
  public RelayDetails(MonitoredRelay relay, @Nullable LossControls links) {
    this.relay = relay;
    this.links = links;
  }

  @Override
  public Rates sample(NetworkView view, OptionalLong atSinks, long ms) {
    return goodput.sample(relay.status(), view, atSinks, ms);
  }

  @Override
  public List<Record> status(Overview overview) {
    return List.of(statusOf(overview));
  }

  @Override
  public void addMetrics(Overview overview, MetricSet metrics) {
    RelayMetrics.add(statusOf(overview), metrics);
  }

  @Override
  public Map<String, Consumer<Request>> changes() {
    LossControls emulated = links;
    return emulated == null
        ? Map.of("/settings", this::steer)
        : Map.of("/settings", this::steer, "/links", request -> moveLinks(request, emulated));
  }

  @Override
  public Map<String, Double> emulatedLoss() {
    return links == null
        ? Map.of()
        : links.links().stream()
            .collect(
                Collectors.toMap(
                    link -> NetworkView.label(link.from(), link.to()), link -> link.loss()));
  }

  private void steer(Request request) {
    List<Map.Entry<String, String>> changes = Json.members(request.body());
    // A trial run here keeps refusals, and the loading of the parsers, off the relay's thread.
    Steering.check(changes);
    // Only this thread changes the settings, so they cannot change between the check and the
    // change.
    request.parameter("if").ifPresent(tag -> Steering.requireTag(tag, relay.status().settings()));
    if (!changes.isEmpty()) {
      relay.change(settings -> Steering.apply(changes, settings));
    }
  }

  private static void moveLinks(Request request, LossControls emulated) {
    Map<String, Double> losses = new LinkedHashMap<>();
    Json.members(request.body())
        .forEach(member -> losses.put(member.getKey(), Units.probability(member.getValue())));
    emulated.set(losses);
  }

  private Status statusOf(Overview overview) {
    RelaySnapshot now = relay.status();
    RelaySettings settings = now.settings();
    NetworkView view = overview.network();
    Status.Triangle nodes = triangle(now, view);
    List<Status.Flow> flows = now.flows().stream().map(flow -> flow(flow, view)).toList();
    Predicate<Link> silent = link -> nodes.link(link, view).filter(LinkRow::silent).isPresent();
    return new Status(
        Peers.name(relay.localAddress()),
        Stream.concat(relay.destinations().stream(), now.routedTo().stream())
            .map(Peers::name)
            .toList(),
        now.hop(),
        now.nextHop().isPresent() ? now.nextHop().getAsInt() : null,
        nodes,
        settings.policy(),
        now.objective(),
        settings.isObjectiveAuto() ? Status.Mode.AUTO : Status.Mode.FIXED,
        now.rate(),
        settings.isRateAuto() ? Status.Mode.AUTO : Status.Mode.FIXED,
        settings.isRateAuto() ? null : settings.rate(),
        now.limit(),
        PerLink.of(link -> settings.pinnedLoss(link).orElse(Double.NaN)),
        settings.pinnedTAvg().orElse(Double.NaN),
        Steering.tag(settings),
        PerLink.of(link -> silent.test(link) ? 1 : now.measuredLoss().get(link)),
        now.measuredBurst(),
        Stream.of(Link.values()).filter(now::isMeasured).toList(),
        Stream.of(Link.values())
            .filter(now.burstyLinks()::contains)
            .filter(silent.negate())
            .toList(),
        links == null ? null : links.loss(),
        links == null ? null : links.links(),
        now.omega(),
        now.t(),
        now.tAvg(),
        now.replans(),
        now.reportsStale(),
        (int) flows.stream().filter(Status.Flow::active).count(),
        flows,
        now.packetsReceived(),
        now.packetsSent(),
        goodput.deliveredBytes(now),
        overview.goodputBps(),
        goodput.capacityBps(),
        now.dropped(),
        overview.access());
  }

  /** A relay cannot tell a few datagrams from pings, but the ends can. */
  private Status.Flow flow(FlowSnapshot flow, NetworkView view) {
    return new Status.Flow(
        "%016x".formatted(flow.id()),
        flow.deadline().isPresent() ? "tunnel" : "file",
        Peers.name(flow.from()),
        flow.deadline().map(Duration::toMillis).orElse(null),
        flow.isActive()
            || RelayGoodput.rowsOf(flow, view).anyMatch(row -> !Double.isNaN(row.inTime())),
        flow.packetsReceived(),
        flow.packetsSent(),
        goodput.deliveredBytes(flow));
  }

  /** The nodes on either side of the relay in the flow whose plan is shown. */
  private Status.Triangle triangle(RelaySnapshot now, NetworkView view) {
    String self = view.self().name();
    Optional<String> next =
        relay
            .askMapper(mapper -> mapper.idOf(now.nextHopSender()))
            .flatMap(id -> view.nodes().stream().filter(node -> node.id().equals(id)).findAny())
            .map(NodeRow::name);
    Stream<FlowRow> rows =
        Stream.concat(
            now.flows().stream()
                .sorted(Comparator.comparing(flow -> !flow.isActive()))
                .flatMap(flow -> RelayGoodput.rowsOf(flow, view)),
            view.flows().stream());
    Optional<String> previous =
        rows.map(FlowRow::path)
            .filter(path -> path.indexOf(self) > 0)
            .findFirst()
            .map(path -> path.get(path.indexOf(self) - 1));
    return new Status.Triangle(previous.orElse(null), next.orElse(null));
  }
}
