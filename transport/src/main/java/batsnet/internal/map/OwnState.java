package batsnet.internal.map;

import batsnet.internal.congestion.RateLimit;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.transport.Leg;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Router;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.NodeState;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Puts together what a node tells of itself. */
final class OwnState {
  /** A next hop that has reported within this time answers. */
  private static final long ANSWERING_NS = 3_000_000_000L;

  private final Node node;
  private final Router router;
  private final NodeContext context;
  private final StreamMeters meters;
  private final Contacts contacts;

  OwnState(Node node, NodeContext context, StreamMeters meters, Contacts contacts) {
    this.node = node;
    this.router = node.router();
    this.context = context;
    this.meters = meters;
    this.contacts = contacts;
  }

  NodeState now() {
    long nowNs = context.nowNs();
    List<StreamMeter> recent = meters.recent(nowNs);
    Set<List<Object>> links = new HashSet<>();
    List<NodeState.Reading> readings =
        Stream.of(
                recent.stream().map(meter -> meter.reading(contacts.meet(meter), nowNs)),
                meters.ofSoundings(nowNs).stream()
                    .map(meter -> meter.reading(contacts.nodeAt(meter.address), nowNs)),
                router.rates().stream()
                    .filter(rate -> rate.bitsPerSecond() > 0)
                    .map(this::readingOf))
            .flatMap(Function.identity())
            .filter(
                reading ->
                    links.add(
                        List.of(
                            reading.flow() == 0 ? reading.sender() : reading.peer(),
                            reading.incoming(),
                            reading.flow())))
            .limit(NodeState.MAX_ENTRIES)
            .toList();
    List<NodeState.Flow> flows =
        node.flows().stream()
            .sorted(Comparator.comparing(FlowCounts::isOver))
            .limit(NodeState.MAX_ENTRIES)
            .map(counts -> partIn(counts, recent))
            .toList();
    return new NodeState(
        node.role(),
        node instanceof MapOnlyNode,
        router.number(),
        router.soundings(),
        node.name(),
        (int) (nowNs / 1_000_000),
        contacts.peers(),
        readings,
        flows);
  }

  private NodeState.Reading readingOf(Router.LinkRate rate) {
    return new NodeState.Reading(
        contacts.nodeAt(rate.address()),
        false,
        0,
        rate.neighbour(),
        0,
        Float.NaN,
        (float) rate.bitsPerSecond(),
        (int) (rate.ageNs() / 1_000_000));
  }

  private NodeState.Flow partIn(FlowCounts counts, List<StreamMeter> recent) {
    Leg leg = context.legs().of(counts.flow());
    Transmitter transmitter = leg.transmitter();
    long sender = transmitter.numbering().sender();
    int reach =
        recent.stream()
            .filter(
                meter -> meter.sender == sender && context.nowNs() - meter.heardNs < ANSWERING_NS)
            .mapToInt(meter -> meter.reach)
            .max()
            .orElse(-1);
    RateLimit limit =
        transmitter.limit() == RateLimit.LINK && transmitter.isAtCap()
            ? RateLimit.CAP
            : transmitter.limit();
    // Until a node has filled its link, its rate is only a guess.
    long found = limit == RateLimit.LINK && reach >= 0 ? transmitter.bitsPerSecond() : 0;
    return new NodeState.Flow(
        counts,
        leg.place(),
        (int) sender,
        transmitter.numbering().nextSequence(),
        NodeState.Limit.valueOf(limit.name()),
        transmitter.isAtCap() ? node.bitsPerSecond() : found,
        reach);
  }
}
