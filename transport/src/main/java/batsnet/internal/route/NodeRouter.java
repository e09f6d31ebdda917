package batsnet.internal.route;

import batsnet.internal.transport.Audience;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Leg;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Radio;
import batsnet.internal.transport.Router;
import batsnet.internal.wire.MapMessage;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Place;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.Route;
import batsnet.internal.wire.RoutingMessage;
import batsnet.internal.wire.RoutingMessage.Ack;
import batsnet.internal.wire.RoutingMessage.Adjacent;
import batsnet.internal.wire.RoutingMessage.Answer;
import batsnet.internal.wire.RoutingMessage.Beacon;
import batsnet.internal.wire.RoutingMessage.Echo;
import batsnet.internal.wire.RoutingMessage.Hello;
import batsnet.internal.wire.RoutingMessage.Padding;
import batsnet.internal.wire.RoutingMessage.Probing;
import batsnet.internal.wire.RoutingMessage.Query;
import batsnet.internal.wire.RoutingMessage.Setup;
import batsnet.internal.wire.RoutingMessage.Sounding;
import batsnet.internal.wire.RoutingMessage.TrainEnd;
import batsnet.internal.wire.RoutingPacket;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What every node does for routing: it keeps a table of the nodes that it hears, measures its links
 * to them, answers queries and passes them on, and takes its place in the routes that name it.
 */
public final class NodeRouter implements Router {

  /** A beacon draws a hello from a node that has posted nothing to its sender for this long. */
  private static final long HELLO_NS = Adjacencies.FORGOTTEN_NS / 3;

  /** Drawn at random, so that nodes need no setting to tell them apart. */
  final int id;

  private final Role role;
  private final String name;
  private final NodeContext context;
  private final Consumer<Answer> onAnswer;
  private final Adjacencies adjacencies = new Adjacencies();
  private final Courier courier;
  private final BeaconTimer beacons;
  private final Prober prober;
  private final LongTrains longTrains;
  private Supplier<List<InetSocketAddress>> metByMap = List::of;

  /** That of a relay or a sink. */
  public NodeRouter(Role role, String name, NodeContext context) {
    this(role, name, context, answer -> {});
  }

  /** {@code onAnswer} gets the answers to this node's own queries. */
  NodeRouter(Role role, String name, NodeContext context, Consumer<Answer> onAnswer) {
    this(context.secrets().nextInt() | 1, role, name, context, onAnswer);
  }

  private NodeRouter(
      int id, Role role, String name, NodeContext context, Consumer<Answer> onAnswer) {
    this.id = id;
    this.courier = new Courier(id);
    this.role = role;
    this.name = name;
    this.context = context;
    this.onAnswer = onAnswer;
    this.beacons = new BeaconTimer(context.random());
    this.prober = new Prober(role, courier, adjacencies, context.host(), context.random());
    this.longTrains = new LongTrains(courier, context);
    // A relay measures its links when it is put down, so that a source need not wait for that.
    keepAwake();
  }

  /** One that its neighbours leave out of their answers; see {@link Adjacency#takesRoutes}. */
  static NodeRouter takingNoRoutes(Role role, NodeContext context) {
    return new NodeRouter(
        context.secrets().nextInt() << 2 | 2, role, NodeName.NONE, context, answer -> {});
  }

  @Override
  public void receive(Inbound in) {
    RoutingPacket packet = Objects.requireNonNull(RoutingPacket.read(in.packet()));
    RoutingMessage message = packet.message();
    int meant =
        message instanceof Beacon
                || message instanceof Sounding
                || message instanceof RoutingMessage.Turn
            ? RoutingPacket.ANYONE
            : id;
    Adjacency from = packet.to() == meant && packet.from() != id ? hear(packet.from(), in) : null;
    if (from == null || message instanceof Padding) {
      return;
    }
    if (message instanceof Beacon) {
      takeBeacon(from);
    } else if (message instanceof Sounding sounding) {
      takeSounding(from, packet.serial(), sounding);
    } else if (message instanceof RoutingMessage.Turn) {
      prober.makeWayForTurn(context.nowNs());
    } else if (message instanceof Echo echo) {
      prober.takeEcho(from, packet.serial(), echo, context.nowNs());
    } else if (message instanceof Ack ack) {
      longTrains.takeAck(from, packet.serial());
      from.overhears = ack.overhears();
      if (courier.acknowledge(from, packet.serial(), context.nowNs()) instanceof TrainEnd) {
        prober.endTrain(from, context.nowNs());
      }
    } else {
      courier.sendOnce(
          from.node, packet.serial(), new Ack(context.host().overhears()), from.address());
      if (from.isNew(packet.serial() >>> Courier.TRY_BITS)) {
        take(packet, from, in);
      }
    }
  }

  @Override
  public long advance() {
    if (beacons.take(context.nowNs())) {
      List<InetSocketAddress> addresses =
          context.host().findsRoutes()
              ? context.host().radios().stream().map(Radio::broadcast).toList()
              : metByMap.get();
      addresses.forEach(each -> courier.sendOnce(RoutingPacket.ANYONE, 0, new Beacon(), each));
    }
    long trainNs = prober.advance(context.nowNs());
    if (prober.forMap(context.nowNs()) != MapMessage.Measuring.NOTHING) {
      trainNs = Math.min(trainNs, longTrains.advance(() -> prober.links(context.nowNs())));
    }
    return Math.min(Math.min(beacons.dueNs(), trainNs), courier.wakeNs(context.nowNs()));
  }

  @Override
  public boolean poll(Outbound out) {
    return courier.poll(out, role, context.nowNs());
  }

  @Override
  public void measureForMap(
      MapMessage.Measuring what, Supplier<List<InetSocketAddress>> neighbours) {
    metByMap = neighbours;
    keepAwake();
    prober.askForMap(what, context.nowNs());
    if (what == MapMessage.Measuring.LOSS_AND_RATE) {
      prober.makeWayForTurn(context.nowNs());
      longTrains.takeTurn(prober.links(context.nowNs()));
    }
  }

  @Override
  public int number() {
    return id;
  }

  @Override
  public int soundings() {
    return prober.soundings();
  }

  @Override
  public List<LinkRate> rates() {
    return prober.links(context.nowNs()).stream().map(longTrains::rateOf).toList();
  }

  /** A sink sends no beacons, since it need not know its radios. */
  void keepAwake() {
    if (role != Role.SINK) {
      beacons.keepAwake(context.nowNs());
    }
  }

  /** Takes a source's wish for figures, and tells whether some are still coming in. */
  boolean measure(Probing probing) {
    prober.ask(probing, context.nowNs());
    return role != Role.SINK && (beacons.isWaking() || prober.isMeasuring(context.nowNs()));
  }

  /**
   * The nodes that it has lately heard and that take routes, less the sources that are not asking.
   */
  List<Adjacent> adjacent(int asker) {
    return adjacencies.all(context.nowNs()).stream()
        .filter(each -> each.takesRoutes() && (each.role != Role.SOURCE || each.node == asker))
        .map(
            each ->
                new Adjacent(
                    each.node,
                    each.role,
                    each.radio(context.host()).datagramBytes(),
                    each.gauge.figures(context.nowNs())))
        .toList();
  }

  /** Sends a query on to the node that follows this one on its path. */
  void passOn(long transfer, Query query) {
    post(adjacencies.find(query.path().get(query.path().indexOf(id) + 1)), transfer, query);
  }

  /** Moves a leg to this node's stop on a route, and tells the next stops. */
  void follow(long transfer, Setup setup, Leg leg) {
    Route route = setup.route();
    int index = route.indexOf(id);
    List<Adjacency> next =
        route.nextNodes(index).stream().map(adjacencies::find).filter(Objects::nonNull).toList();
    leg.moveTo(
        new Place(route.hop(index), setup.number()),
        audienceOf(next, route.stops().get(index).broadcasts()));
    next.forEach(each -> post(each, transfer, setup));
  }

  private Audience audienceOf(List<Adjacency> next, boolean broadcasts) {
    if (broadcasts) {
      return new Audience(
          next.stream().map(each -> each.radio(context.host()).broadcast()).distinct().toList(),
          List.of());
    }
    Comparator<Adjacency> fastestFirst =
        Comparator.comparingLong(
            each -> each.gauge.unicastNs() == 0 ? Long.MAX_VALUE : each.gauge.unicastNs());
    return new Audience(
        next.stream().filter(each -> !each.overhears).map(Adjacency::address).toList(),
        next.stream()
            .filter(each -> each.overhears)
            .sorted(fastestFirst.reversed())
            .map(Adjacency::address)
            .toList());
  }

  private @Nullable Adjacency hear(int node, Inbound in) {
    Adjacency heard = adjacencies.hear(node, context.nowNs());
    if (heard == null) {
      heard =
          new Adjacency(
              node, in.packet().type().sender(), in.address(), prober.newGauge(), context.nowNs());
      if (!adjacencies.add(heard, context.nowNs())) {
        return null;
      }
      prober.welcome(heard, context.nowNs());
    }
    if (in.isNewest()) {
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

  private void takeSounding(Adjacency from, int serial, Sounding sounding) {
    int heard = from.hearSounding(serial);
    if (sounding.last()) {
      courier.sendOnce(from.node, serial, new Echo(heard), from.address());
    }
  }

  private void take(RoutingPacket packet, Adjacency from, Inbound in) {
    if (packet.message() instanceof Query query && follows(query.path(), from.node, id)) {
      keepAwake();
      if (isLast(id, query)) {
        // A host must not confirm its own transfer, and no source chooses a sink with no name.
        boolean own = role == Role.SINK && context.ownBroadcasts().isLocal(in);
        boolean measuring = measure(query.probing());
        post(
            from,
            packet.transfer(),
            new Answer(
                query,
                own ? NodeName.NONE : name,
                measuring,
                context.host().overhears(),
                adjacent(query.path().get(0))));
      } else if (role == Role.RELAY) {
        passOn(packet.transfer(), query);
      }
    } else if (packet.message() instanceof Answer answer
        && follows(answer.query().path(), id, from.node)) {
      passBack(packet.transfer(), answer);
    } else if (packet.message() instanceof Setup setup && namesThisNode(setup.route(), from)) {
      keepAwake();
      Leg leg = context.legs().open(packet.transfer());
      if (leg != null && setup.number() >= leg.place().route()) {
        leg.setUpBy(from.address(), context.nowNs());
        follow(packet.transfer(), setup, leg);
      }
    }
  }

  private void passBack(long transfer, Answer answer) {
    int index = answer.query().path().indexOf(id);
    if (index == 0) {
      onAnswer.accept(answer);
    } else {
      post(adjacencies.find(answer.query().path().get(index - 1)), transfer, answer);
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

  private void post(@Nullable Adjacency to, long transfer, RoutingMessage message) {
    if (to != null) {
      to.postedNs = context.nowNs();
      courier.sendUntilAcknowledged(to, transfer, message);
    }
  }

  private static boolean isLast(int node, Query query) {
    return query.path().indexOf(node) == query.path().size() - 1;
  }

  private static boolean follows(List<Integer> path, int earlier, int later) {
    return path.contains(earlier) && path.indexOf(later) == path.indexOf(earlier) + 1;
  }
}
