package batsnet.internal.tunnel.end;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.gf.Kernel;
import batsnet.internal.pathcheck.PathCheckResponder;
import batsnet.internal.route.NodeRouter;
import batsnet.internal.transport.BoundedTable;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Router;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.TakenStream;
import batsnet.internal.tunnel.lane.BatchMemory;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.FlowId;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.StreamName;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The far end of tunnels, which has a session for each stream of each source that it hears. */
public final class TunnelSink implements TunnelEnd {
  private static final Logger LOG = LoggerFactory.getLogger(TunnelSink.class);
  private static final int MAX_SESSIONS = 64;

  private final NodeContext context;
  private final EndServices services;
  private final SinkStreams streams;
  private final Router router;
  private final BoundedTable<SinkSession> sessions;
  private final LogThrottle warnings = new LogThrottle();
  private final PathCheckResponder pathChecks;

  /** Counts up by two from a random start. It is odd, and so never the name of the outward lane. */
  private long nextWayBack;

  private int turn;

  /**
   * A sink that gives no name and takes the unnamed stream, and so joins only tunnels that are for
   * every sink.
   */
  public TunnelSink(
      Ordering ordering,
      LocalPort.Opener ports,
      EndpointKey key,
      Kernel kernel,
      NodeContext context) {
    this(
        NodeName.NONE,
        List.of(new TakenStream(StreamName.NONE, ordering, ports)),
        key,
        kernel,
        context);
  }

  public TunnelSink(
      String nodeName,
      List<TakenStream> streams,
      EndpointKey key,
      Kernel kernel,
      NodeContext context) {
    this.context = context;
    this.nextWayBack = context.secrets().nextLong() | 1;
    this.services = new EndServices(Role.SINK, context, key, new BatchMemory(kernel));
    this.pathChecks = PathCheckResponder.forTunnelSink(key);
    this.streams = new SinkStreams(nodeName, streams);
    this.router = new NodeRouter(Role.SINK, nodeName, context);
    this.sessions =
        new BoundedTable<>(
            MAX_SESSIONS, session -> !session.isConnected(context.elapsedNs()), SinkSession::close);
  }

  @Override
  public TunnelSnapshot status() {
    long nowNs = context.elapsedNs();
    Map<Long, String> sources = new HashMap<>();
    for (SinkSession session : sessions.members()) {
      if (session.isConnected(nowNs)) {
        sources.put(FlowId.family(session.id), session.source().name());
      }
    }
    return TunnelSnapshot.of(
        List.copyOf(sources.values()),
        streams.all.stream().map(each -> each.status(nowNs)).toList(),
        streams.total,
        context.drops().snapshot());
  }

  @Override
  public Role role() {
    return Role.SINK;
  }

  @Override
  public String name() {
    return streams.introduction().name();
  }

  @Override
  public List<FlowCounts> flows() {
    return sessions.members().stream().flatMap(session -> session.counts().stream()).toList();
  }

  @Override
  public Router router() {
    return router;
  }

  @Override
  public long bitsPerSecond() {
    return Transmitter.NO_CAP;
  }

  @Override
  public void receive(Inbound in) {
    if (takeOwn(in)) {
      return;
    }
    PacketType type = in.packet().type();
    if ((type.isProbe() || type.isData())
        && sessions.members().isEmpty()
        && warnings.allows(context.nowNs())) {
      LOG.warn(
          "a source is sending a file, but this sink takes tunnels only; add an --out with a folder");
    }
    context.drops().count(DropReason.UNEXPECTED, in.address());
  }

  @Override
  public long advance() {
    long nowNs = context.elapsedNs();
    sessions.removeIf(session -> session.isForgotten(nowNs));
    long wakeNs = Long.MAX_VALUE;
    for (SinkSession session : sessions.members()) {
      wakeNs = Math.min(wakeNs, session.advance(nowNs));
    }
    return context.toNodeNs(wakeNs);
  }

  @Override
  public boolean poll(Outbound out) {
    if (pathChecks.poll(out)) {
      return true;
    }
    for (int asked = 0; asked < sessions.members().size(); asked++) {
      turn = (turn + 1) % sessions.members().size();
      if (sessions.members().get(turn).poll(out, context.elapsedNs())) {
        return true;
      }
    }
    return false;
  }

  @Override
  public LocalPort.Intake intake(int stream) {
    return streams.all.get(stream).ports::offerToLatest;
  }

  @Override
  public void finish() {
    sessions.removeIf(any -> true);
  }

  /** Takes a packet if it is a tunnel's, and tells whether it was. */
  boolean takeOwn(Inbound in) {
    if (pathChecks.take(in, context.nowNs())) {
      return true;
    }
    PacketType type = in.packet().type();
    SinkSession session = sessions.hear(in.packet().transfer(), context.nowNs());
    if (!type.isTunnelData() && !type.isWayBackReport() && (session == null || !type.isSpacing())) {
      return false;
    }
    DropReason refusal = take(in, session);
    if (refusal != null) {
      context.drops().count(refusal, in.address());
    }
    return true;
  }

  private @Nullable DropReason take(Inbound in, @Nullable SinkSession known) {
    Packet packet = in.packet();
    if (packet.type().isWayBackReport()) {
      if (known == null) {
        return DropReason.UNEXPECTED;
      }
      known.takeReport(in, context.elapsedNs());
      return null;
    }
    SinkSession session = known;
    if (session == null) {
      if (!sessions.makeRoomFor(packet.transfer(), context.nowNs())) {
        return DropReason.OVER_LIMIT;
      }
      session = new SinkSession(packet, nextWayBack, services, streams);
      nextWayBack += 2;
      sessions.add(packet.transfer(), session, context.nowNs());
    }
    return session.takeData(in, context.elapsedNs());
  }
}
