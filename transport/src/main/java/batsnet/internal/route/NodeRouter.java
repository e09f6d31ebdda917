package batsnet.internal.route;

import batsnet.internal.transport.BoundedTable;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Leg;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Radio;
import batsnet.internal.transport.Router;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Place;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.Route;
import batsnet.internal.wire.RoutingMessage;
import batsnet.internal.wire.RoutingMessage.Ack;
import batsnet.internal.wire.RoutingMessage.Adjacent;
import batsnet.internal.wire.RoutingMessage.Answer;
import batsnet.internal.wire.RoutingMessage.Beacon;
import batsnet.internal.wire.RoutingMessage.Hello;
import batsnet.internal.wire.RoutingMessage.Padding;
import batsnet.internal.wire.RoutingMessage.Query;
import batsnet.internal.wire.RoutingMessage.Setup;
import batsnet.internal.wire.RoutingMessage.Train;
import batsnet.internal.wire.RoutingPacket;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What every node does for routing: it keeps a table of the nodes that it hears, answers queries
 * and passes them on, and takes its place in the routes that name it.
 */
public final class NodeRouter implements Router {
  /** So many full packets go ahead of a query that times a link. */
  static final int TRAIN_PACKETS = 4;

  private static final int TRAIN_PACKET_BYTES = 1400;

  /** A node that has not been heard for this long is forgotten. */
  static final long FORGOTTEN_NS = 20_000_000_000L;

  /** A beacon draws a hello from a node that has posted nothing to its sender for this long. */
  private static final long HELLO_NS = FORGOTTEN_NS / 3;

  /** Drawn at random, so that nodes need no setting to tell them apart. */
  final int id;

  private final Role role;
  private final String name;
  private final NodeContext context;
  private final Consumer<Answer> onAnswer;
  private final BoundedTable<Adjacency> adjacencies =
      new BoundedTable<>(Answer.MAX_ADJACENT, any -> true, any -> {});
  private final Courier courier;
  private final BeaconTimer beacons;

  /** That of a relay or a sink. */
  public NodeRouter(Role role, String name, NodeContext context) {
    this(role, name, context, answer -> {});
  }

  /** {@code onAnswer} gets the answers to this node's own queries. */
  NodeRouter(Role role, String name, NodeContext context, Consumer<Answer> onAnswer) {
    this.id = context.secrets().nextInt() | 1;
    this.courier = new Courier(id);
    this.role = role;
    this.name = name;
    this.context = context;
    this.onAnswer = onAnswer;
    this.beacons = new BeaconTimer(context.random());
  }

  @Override
  public void receive(Inbound in) {
    RoutingPacket packet = Objects.requireNonNull(RoutingPacket.read(in.packet()));
    RoutingMessage message = packet.message();
    int meant = message instanceof Beacon ? RoutingPacket.ANYONE : id;
    Adjacency from = packet.to() == meant && packet.from() != id ? hear(packet.from(), in) : null;
    if (from == null || message instanceof Padding) {
      return;
    }
    if (message instanceof Beacon) {
      takeBeacon(from);
    } else if (message instanceof Ack) {
      if (courier.acknowledge(from, packet.serial(), context.nowNs()) instanceof Query query
          && hasTrainFor(from, query)) {
        from.endTrain(context.nowNs());
      }
    } else {
      courier.sendOnce(from.node, packet.serial(), new Ack(), from.address());
      if (from.isNew(packet.serial() >>> Courier.TRY_BITS)) {
        take(packet, from, in);
      }
    }
  }

  @Override
  public long advance() {
    if (beacons.take(context.nowNs())) {
      for (Radio radio : context.host().radios()) {
        courier.sendOnce(RoutingPacket.ANYONE, 0, new Beacon(), radio.broadcast());
      }
    }
    return Math.min(beacons.dueNs(), courier.wakeNs(context.nowNs()));
  }

  @Override
  public boolean poll(Outbound out) {
    return courier.poll(out, role, context.nowNs());
  }

  /** A sink sends no beacons, since it need not know its radios. */
  void keepAwake() {
    if (role != Role.SINK) {
      beacons.keepAwake(context.nowNs());
    }
  }

  /** The nodes that it has lately heard, less the sources that are not asking. */
  List<Adjacent> adjacent(int asker) {
    adjacencies.removeIf(each -> context.nowNs() - each.heardNs() > FORGOTTEN_NS);
    return adjacencies.members().stream()
        .filter(each -> each.role != Role.SOURCE || each.node == asker)
        .map(each -> new Adjacent(each.node, each.role, datagramBytes(each)))
        .toList();
  }

  /** Sends a query on to the node that follows this one on its path. */
  void passOn(long transfer, Query query) {
    Adjacency next = find(query.path().get(query.path().indexOf(id) + 1));
    if (next == null) {
      return;
    }
    if (hasTrainFor(next, query)) {
      var padding =
          new Padding(
              Math.min(TRAIN_PACKET_BYTES, datagramBytes(next)) - RoutingPacket.OVERHEAD_BYTES);
      InetSocketAddress address =
          query.train() == Train.BROADCAST ? broadcastToward(next) : next.address();
      for (int i = 0; i < TRAIN_PACKETS; i++) {
        courier.sendOnce(next.node, 0, padding, address);
      }
      next.startTrain(context.nowNs());
    }
    post(next, transfer, query);
  }

  /** Moves a leg to this node's stop on a route, and tells the next stops. */
  void follow(long transfer, Setup setup, Leg leg) {
    Route route = setup.route();
    int index = route.indexOf(id);
    List<Adjacency> next =
        route.nextNodes(index).stream().map(this::find).filter(Objects::nonNull).toList();
    Function<Adjacency, InetSocketAddress> addressOf =
        route.stops().get(index).broadcasts() ? this::broadcastToward : Adjacency::address;
    leg.moveTo(
        new Place(route.hop(index), setup.number()),
        next.stream().map(addressOf).distinct().toList());
    next.forEach(each -> post(each, transfer, setup));
  }

  private @Nullable Adjacency hear(int node, Inbound in) {
    Adjacency heard = adjacencies.hear(node, context.nowNs());
    if (heard == null && adjacencies.makeRoomFor(node, context.nowNs())) {
      heard = new Adjacency(node, in.packet().type().sender(), in.address());
      adjacencies.add(node, heard, context.nowNs());
    }
    if (heard != null && in.isNewest()) {
      heard.hear(in.address(), context.nowNs());
    }
    return heard;
  }

  /**
   * A relay that sends beacons needs no hello to be known, except by a source, which hears none.
   */
  private void takeBeacon(Adjacency from) {
    if (from.role == Role.SOURCE) {
      keepAwake();
    }
    boolean heardAnyway = beacons.isAwake(context.nowNs()) && from.role != Role.SOURCE;
    if (role != Role.SOURCE && !heardAnyway && from.postedNs < context.nowNs() - HELLO_NS) {
      post(from, 0, new Hello());
    }
  }

  private void take(RoutingPacket packet, Adjacency from, Inbound in) {
    if (packet.message() instanceof Query query && follows(query.path(), from.node, id)) {
      keepAwake();
      if (isLast(id, query)) {
        // A host must not confirm its own transfer, and no source chooses a sink with no name.
        boolean own = role == Role.SINK && context.ownBroadcasts().isLocal(in);
        post(
            from,
            packet.transfer(),
            new Answer(query, 0, own ? NodeName.NONE : name, adjacent(query.path().get(0))));
      } else if (role == Role.RELAY) {
        passOn(packet.transfer(), query);
      }
    } else if (packet.message() instanceof Answer answer
        && follows(answer.query().path(), id, from.node)) {
      passBack(packet.transfer(), answer, from);
    } else if (packet.message() instanceof Setup setup && namesThisNode(setup.route(), from)) {
      keepAwake();
      Leg leg = context.legs().open(packet.transfer());
      if (leg != null && setup.number() >= leg.place().route()) {
        follow(packet.transfer(), setup, leg);
      }
    }
  }

  private void passBack(long transfer, Answer answer, Adjacency from) {
    Answer timed =
        hasTrainFor(from, answer.query())
            ? answer.withTrainUs(
                (int) Math.min(Integer.MAX_VALUE, from.endTrain(context.nowNs()) / 1000))
            : answer;
    int index = answer.query().path().indexOf(id);
    Adjacency back = index == 0 ? null : find(answer.query().path().get(index - 1));
    if (index == 0) {
      onAnswer.accept(timed);
    } else if (back != null) {
      post(back, transfer, timed);
    }
  }

  /**
   * Whether a route gives this node a stop that suits its role, after the node that has sent it.
   */
  private boolean namesThisNode(Route route, Adjacency from) {
    int index = route.indexOf(id);
    return index > 0
        && follows(route.pathTo(index), from.node, id)
        && role.allowsHop(route.hop(index));
  }

  private void post(Adjacency to, long transfer, RoutingMessage message) {
    to.postedNs = context.nowNs();
    boolean behindTrain = message instanceof Query query && hasTrainFor(to, query);
    courier.sendUntilAcknowledged(
        to, transfer, message, behindTrain ? Courier.TRAIN_TRIES : Courier.TRIES);
  }

  private @Nullable Adjacency find(int node) {
    return adjacencies.members().stream().filter(each -> each.node == node).findAny().orElse(null);
  }

  private InetSocketAddress broadcastToward(Adjacency next) {
    return context.host().radioToward(next.address()).map(Radio::broadcast).orElse(next.address());
  }

  private int datagramBytes(Adjacency next) {
    int bytes =
        context.host().radioToward(next.address()).map(Radio::datagramBytes).orElse(Limits.MAX_MTU);
    return Math.max(Limits.MIN_DATAGRAM_BYTES, Math.min(Limits.MAX_MTU, bytes));
  }

  private static boolean hasTrainFor(Adjacency next, Query query) {
    return query.train() != Train.NONE && isLast(next.node, query);
  }

  private static boolean isLast(int node, Query query) {
    return query.path().indexOf(node) == query.path().size() - 1;
  }

  private static boolean follows(List<Integer> path, int earlier, int later) {
    return path.contains(earlier) && path.indexOf(later) == path.indexOf(earlier) + 1;
  }
}
