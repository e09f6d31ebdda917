package batsnet.internal.map;

import batsnet.internal.map.view.NetworkView;
import batsnet.internal.map.view.Sighting;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Router;
import batsnet.internal.wire.Knock;
import batsnet.internal.wire.MapMessage;
import batsnet.internal.wire.MapMessage.Answer;
import batsnet.internal.wire.MapMessage.Hello;
import batsnet.internal.wire.MapMessage.Inquiry;
import batsnet.internal.wire.MapMessage.TraceReply;
import batsnet.internal.wire.MapMessage.TraceRequest;
import batsnet.internal.wire.MapPacket;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.RoutingMessage;
import batsnet.internal.wire.RoutingPacket;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A node's part in the map, driven beside the node on its thread. It sends nothing until some node
 * is watched.
 */
public final class Mapper {
  private static final int MAX_WAITING = 256;

  // For a time after it has been asked, a node looks for its neighbours in rounds.
  private static final long AWAKE_NS = 1_500_000_000;
  private static final long ROUND_NS = 250_000_000;

  /** It looks beyond those of its flows at most this often. */
  private static final long SEARCH_NS = 1_500_000_000;

  /** A null address stands for those that the node was told to send to. */
  private record Letter(Consumer<Packet> writer, @Nullable InetSocketAddress address) {}

  private final Node node;
  private final NodeContext context;
  private final StreamMeters meters = new StreamMeters();
  private final Contacts contacts;
  private final Router router;
  private final OwnState own;
  private final Deque<Letter> letters = new ArrayDeque<>();

  /** The latest messages that came along a path, so that their copies are known. */
  private final Deque<List<Integer>> handled = new ArrayDeque<>();

  private int id;
  private long awakeUntilNs;
  private long nextRoundNs;
  private long nextSearchNs;
  private @Nullable Watch watch;
  private @Nullable Recorder recorder;

  public Mapper(Node node, NodeContext context) {
    this.node = node;
    this.context = context;
    this.contacts = new Contacts(context);
    this.router = node.router();
    this.own = new OwnState(node, context, meters, contacts);
  }

  /**
   * Has the node follow the network for a time from now, and returns what it knows so far.
   *
   * @param measures whether this node and the relays should measure the links that carry no flow
   */
  public NetworkView watch(Duration time, boolean measures) {
    if (watch == null) {
      watch =
          new Watch(id(), own::now, this::pass, this::measure, context.random(), context.nowNs());
    }
    watch.prolong(context.nowNs() + time.toNanos(), measures);
    return view();
  }

  /** What the node knows now. Unless it is watching, that is only its own state. */
  public NetworkView view() {
    var alone = new Sighting(id(), own.now(), null, 0, 0, true);
    List<Sighting> others = watch == null ? List.of() : watch.sightings(context.nowNs());
    Sighting self = watch == null ? alone : watch.own(alone.state(), context.nowNs());
    return NetworkView.of(
        self,
        others,
        watch != null && watch.isSettled(context.nowNs()),
        context.drops().recentAdvice());
  }

  /** Whether the node has a part in a flow that is not over. */
  public boolean isBusy() {
    return node.flows().stream().anyMatch(flow -> !flow.isOver());
  }

  /** The {@linkplain NetworkView.NodeRow#id id} of the node that reports under a number. */
  public Optional<String> idOf(long reporter) {
    return meters.recent(context.nowNs()).stream()
        .filter(meter -> meter.peerSender == reporter)
        .findFirst()
        .map(meter -> NetworkView.idOf(contacts.meet(meter)));
  }

  /** The packets that the node has dropped, by reason. */
  public Map<String, Long> dropped() {
    return context.drops().snapshot();
  }

  /** Whether a packet is for {@link #receive}. */
  public static boolean takes(Packet packet) {
    return packet.type().isMap() || Knock.is(packet);
  }

  /** Has a relay hand over the fate of each packet on its three links. */
  public void record(Recorder.Tape tape) {
    recorder = new Recorder(meters, tape, this::befriend, (request, to) -> post(request, to, 1));
  }

  /** Takes any other packet that has passed the filter. */
  public void observe(Inbound in) {
    RoutingPacket routing = in.packet().type().isRouting() ? RoutingPacket.read(in.packet()) : null;
    if (routing == null) {
      meters.observe(in, context.nowNs());
    } else if (routing.message() instanceof RoutingMessage.Sounding
        && routing.from() != router.number()
        && in.isNewest()) {
      meters.observeSounding(in, routing, context.nowNs());
    }
  }

  /** Takes a {@link MapPacket} or a {@link Knock}. */
  public void receive(Inbound in) {
    if (Knock.is(in.packet())) {
      post(new Hello(List.of()), in.address(), 2);
      return;
    }
    MapPacket packet = Objects.requireNonNull(MapPacket.read(in.packet()));
    MapMessage message = packet.message();
    if (packet.from() == id() || !in.isNewest()) {
      return;
    }
    contacts.hear(packet.from(), in.packet().hop(), in.address());

    if (message instanceof Hello hello && !hello.heard().contains(id())) {
      // The greeter is named even if there is no room for it, or the two would never stop.
      post(new Hello(List.of(packet.from())), in.address(), 2);
    } else if (message instanceof Inquiry inquiry && isNew(inquiry, packet.from(), 1)) {
      take(inquiry);
    } else if (message instanceof Answer answer && isNew(answer.inquiry(), packet.from(), -1)) {
      take(answer);

    } else if (message instanceof TraceRequest request) {
      post(new TraceReply(request, meters.received(request)), in.address(), 1);
    } else if (message instanceof TraceReply reply && recorder != null) {
      recorder.take(reply);
    }
  }

  /** Does what has fallen due, and returns the time of the next such thing. */
  public long advance() {
    long nowNs = context.nowNs();
    long wakeNs = recorder == null ? Long.MAX_VALUE : recorder.advance(nowNs);
    if (watch != null && watch.isOver(nowNs)) {
      watch = null;
    } else if (watch != null) {
      keepAwake();
      wakeNs = Math.min(wakeNs, watch.advance(nowNs));
    }
    if (nowNs < awakeUntilNs) {
      lookAround();
      wakeNs = Math.min(wakeNs, nextRoundNs);
    }
    return wakeNs;
  }

  /** Writes the next packet to send, if there is one. */
  public boolean poll(Outbound out) {
    Letter next = letters.poll();
    if (next != null) {
      next.writer.accept(out.packet());
      out.sendBy(null, next.address);
    }
    return next != null;
  }

  private void take(Inquiry inquiry) {
    if (inquiry.path().indexOf(id()) < inquiry.path().size() - 1) {
      pass(inquiry);
    } else {
      keepAwake();
      if (node.role() == Role.RELAY) {
        measure(inquiry.measuring());
      }
      pass(new Answer(inquiry, own.now()), inquiry, -1);
    }
  }

  private void take(Answer answer) {
    if (answer.inquiry().path().indexOf(id()) > 0) {
      pass(answer, answer.inquiry(), -1);
    } else if (watch != null) {
      watch.take(answer, context.nowNs());
    }
  }

  private void pass(Inquiry inquiry) {
    pass(inquiry, inquiry, 1);
  }

  /** Sends a message one step along a path: 1 away from the node that asks, or -1 back to it. */
  private void pass(MapMessage message, Inquiry along, int step) {
    contacts
        .addressOf(along.path().get(along.path().indexOf(id()) + step))
        .ifPresent(address -> post(message, address, along.copies()));
  }

  /** Whether a message has come from the node before this one on its way, and is no copy. */
  private boolean isNew(Inquiry along, int from, int step) {
    int index = along.path().indexOf(id());
    List<Integer> key = List.of(along.path().get(0), along.number(), step);
    if (index < 0
        || !along.path().contains(from)
        || along.path().indexOf(from) + step != index
        || handled.contains(key)) {
      return false;
    }
    if (handled.size() == MAX_WAITING) {
      handled.remove();
    }
    return handled.add(key);
  }

  /** Tells whether the other end of a link has given its number, and greets it if not. */
  private boolean befriend(StreamMeter meter) {
    boolean known = (contacts.meet(meter) & 1) != 0;
    if (!known) {
      keepAwake();
    }
    return known;
  }

  private void measure(MapMessage.Measuring what) {
    if (what != MapMessage.Measuring.NOTHING) {
      router.measureForMap(what, contacts::receivers);
    }
  }

  private void keepAwake() {
    awakeUntilNs = context.nowNs() + AWAKE_NS;
  }

  /** Greets the nodes that may not be known yet. */
  private void lookAround() {
    long nowNs = context.nowNs();
    if (nowNs < nextRoundNs) {
      return;
    }
    nextRoundNs = nowNs + ROUND_NS;
    Set<InetSocketAddress> greeted = new HashSet<>();
    for (StreamMeter meter : meters.recent(nowNs)) {
      contacts.meet(meter);
      int copies = greeted.add(meter.address) ? contacts.greet(meter) : 0;
      if (meter.routed) {
        post(new Hello(List.of()), meter.address, copies);
      } else if (meter.declaresHop) {
        knock(!meter.incoming, meter.address, copies);
      }
    }
    for (Router.LinkRate link : router.rates()) {
      if (contacts.nodeAt(link.address()) == 0 && greeted.add(link.address())) {
        post(new Hello(List.of()), link.address(), 1);
      }
    }
    boolean searches = nowNs >= nextSearchNs;
    if (searches) {
      nextSearchNs = nowNs + SEARCH_NS;
      var hello = new Hello(contacts.listed());
      context.host().radios().forEach(radio -> post(hello, radio.broadcast(), 1));
    }
    boolean idleByHand = node.role() != Role.SINK && !context.host().findsRoutes() && !isBusy();
    if (idleByHand && (searches || !contacts.hasLaterHopThan(node.hop()))) {
      knock(true, null, 2);
    }
  }

  private void post(MapMessage message, InetSocketAddress address, int copies) {
    enqueue(
        new Letter(packet -> new MapPacket(id(), message).write(packet, node.role()), address),
        copies);
  }

  private void knock(boolean forward, @Nullable InetSocketAddress address, int copies) {
    enqueue(new Letter(packet -> Knock.write(packet, node.role(), forward), address), copies);
  }

  private void enqueue(Letter letter, int copies) {
    letters.addAll(Collections.nCopies(Math.min(copies, MAX_WAITING - letters.size()), letter));
  }

  /** It is drawn at first use, so that a simulation which nobody watches draws nothing for it. */
  private int id() {
    id = id != 0 ? id : context.secrets().nextInt() | 1;
    return id;
  }
}
