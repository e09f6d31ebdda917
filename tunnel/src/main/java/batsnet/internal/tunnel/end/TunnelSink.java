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
import batsnet.internal.tunnel.lane.BatchMemory;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Role;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The far end of tunnels, of which each source that it hears has its own. */
public final class TunnelSink implements TunnelEnd {
  private static final Logger LOG = LoggerFactory.getLogger(TunnelSink.class);

  private static final int MAX_SESSIONS = 16;

  private final NodeContext context;
  private final EndServices services;
  private final PortPool ports;
  private final Router router;
  private final DeliveryMeter total = new DeliveryMeter(null);
  private final BoundedTable<SinkSession> sessions;
  private final LogThrottle warnings = new LogThrottle();
  private final PathCheckResponder pathChecks;
  private long offeredToClosed;
  private long droppedByClosed;
  private int turn;

  /** A sink that gives no name, and so joins only tunnels that are for every sink. */
  public TunnelSink(
      Ordering ordering,
      LocalPort.Opener ports,
      EndpointKey key,
      Kernel kernel,
      NodeContext context) {
    this(ordering, NodeName.NONE, ports, key, kernel, context);
  }

  public TunnelSink(
      Ordering ordering,
      String nodeName,
      LocalPort.Opener ports,
      EndpointKey key,
      Kernel kernel,
      NodeContext context) {
    this.context = context;
    this.services =
        new EndServices(Role.SINK, context, key, new BatchMemory(kernel), ordering, nodeName);
    this.pathChecks = PathCheckResponder.forTunnelSink(key);
    this.ports = new PortPool(ports);
    this.router = new NodeRouter(Role.SINK, nodeName, context);
    this.sessions =
        new BoundedTable<>(
            MAX_SESSIONS, session -> !session.isConnected(context.elapsedNs()), this::close);
  }

  @Override
  public TunnelSnapshot status() {
    int peers = 0;
    long offered = offeredToClosed + ports.dropped();
    long dropped = droppedByClosed + ports.dropped();
    for (SinkSession session : sessions.members()) {
      peers += session.isConnected(context.elapsedNs()) ? 1 : 0;
      offered += session.queue().offered();
      dropped += session.queue().dropped();
    }
    List<String> sources =
        sessions.members().stream()
            .filter(session -> session.isConnected(context.elapsedNs()))
            .map(SinkSession::source)
            .filter(name -> !name.equals(NodeName.NONE))
            .sorted()
            .toList();
    return TunnelSnapshot.of(peers, sources, offered, dropped, total, context.drops().snapshot());
  }

  @Override
  public Role role() {
    return Role.SINK;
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
    DropReason refusal = take(in);
    if (refusal != null) {
      context.drops().count(refusal, in.address());
    }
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
  public void offer(byte[] datagram, long waitedNs) {
    ports.offerToLatest(datagram, waitedNs);
  }

  @Override
  public void finish() {
    sessions.removeIf(any -> true);
  }

  private @Nullable DropReason take(Inbound in) {
    Packet packet = in.packet();
    if (pathChecks.take(in, context.nowNs())) {
      return null;
    }
    SinkSession session = sessions.hear(packet.transfer(), context.nowNs());
    if (session != null && packet.type().isWayBackReport()) {
      session.takeReport(in, context.elapsedNs());
      return null;
    }
    if (!packet.type().isTunnelData() && (session == null || !packet.type().isSpacing())) {
      if ((packet.type().isProbe() || packet.type().isData())
          && sessions.members().isEmpty()
          && warnings.allows(context.nowNs())) {
        LOG.warn("a source is sending a file, but this sink takes tunnels; give --out a folder");
      }
      return DropReason.UNEXPECTED;
    }
    if (session == null) {
      if (!sessions.makeRoomFor(packet.transfer(), context.nowNs())) {
        return DropReason.OVER_LIMIT;
      }
      session = new SinkSession(packet, services, ports, total);
      sessions.add(packet.transfer(), session, context.nowNs());
    }
    return session.takeData(in, context.elapsedNs());
  }

  private void close(SinkSession session) {
    offeredToClosed += session.queue().offered();
    droppedByClosed += session.queue().dropped();
    session.close();
  }
}
