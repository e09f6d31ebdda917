package batsnet.internal.tunnel.end;

import batsnet.internal.gf.Kernel;
import batsnet.internal.pathcheck.PathCheck;
import batsnet.internal.route.Demand;
import batsnet.internal.route.SourceRouter;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.SentStream;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.internal.tunnel.lane.BatchMemory;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.FlowId;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.StreamName;
import batsnet.internal.wire.TunnelData;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The near end of a tunnel. To relays and sinks, each of its streams is a flow of its own. They
 * share one route and one transmitter.
 */
public final class TunnelSource implements TunnelEnd {
  private final NodeContext context;
  private final SourceRouter router;
  private final String name;
  private final long bitsPerSecond;
  private final PathCheck pathCheck;
  private final DeliveryMeter returned = new DeliveryMeter(null);
  private final List<SourceStream> streams = new ArrayList<>();
  private final FairQueue<SourceStream> turns;
  private boolean routed;
  private boolean relayed;
  private long sentBytes;

  /** A source of the unnamed stream alone. */
  public TunnelSource(
      TunnelSettings settings,
      LocalPort.Opener port,
      EndpointKey key,
      Kernel kernel,
      NodeContext context) {
    this(
        settings,
        List.of(new SentStream(StreamName.NONE, settings.deadline(), 0, port)),
        key,
        kernel,
        context);
  }

  public TunnelSource(
      TunnelSettings settings,
      List<SentStream> sent,
      EndpointKey key,
      Kernel kernel,
      NodeContext context) {
    this.context = context;
    name = settings.nodeName();
    bitsPerSecond = settings.bitsPerSecond();
    long id = context.secrets().nextLong();
    context.host().announce(id);
    router = SourceRouter.of(settings.toNodes(), 0, context);
    router.carry(id);
    routed = router.hasRoute();
    pathCheck = new PathCheck(id, key, context.elapsedNs());
    var services = new EndServices(Role.SOURCE, context, key, new BatchMemory(kernel));
    var path = new SourcePath(router, pathCheck, new LogThrottle());
    for (SentStream each : sent) {
      streams.add(
          new SourceStream(
              FlowId.ofStream(id, streams.size()), each, settings, services, path, returned));
    }
    turns = new FairQueue<>(streams);
  }

  @Override
  public TunnelSnapshot status() {
    return TunnelSnapshot.of(
        isAnswered() ? List.of(NodeName.NONE) : List.of(),
        streams.stream().map(SourceStream::status).toList(),
        returned,
        context.drops().snapshot());
  }

  /** The wanted names that several sinks deliver under. */
  public Set<String> sharedNames() {
    return streams.stream()
        .flatMap(each -> each.roster.sharedNames().stream())
        .collect(Collectors.toSet());
  }

  @Override
  public Role role() {
    return Role.SOURCE;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<FlowCounts> flows() {
    return streams.stream().map(SourceStream::counts).toList();
  }

  @Override
  public SourceRouter router() {
    return router;
  }

  @Override
  public long bitsPerSecond() {
    return bitsPerSecond;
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
    if (!routed && router.hasRoute()) {
      // The first route decides the size of the cells.
      routed = true;
      streams.forEach(each -> each.limitCells(TunnelData.capacity(router.datagramBytes())));
    }
    boolean inUse = false;
    long wakeNs = Long.MAX_VALUE;
    for (SourceStream stream : streams) {
      inUse |= stream.keepalive.isInUse(nowNs);
      wakeNs = Math.min(wakeNs, stream.advance(nowNs));
    }
    router.setDemand(inUse ? Demand.LIVE : Demand.IDLE);
    router.sent(sentBytes);
    return context.toNodeNs(wakeNs);
  }

  @Override
  public boolean pollReply(Outbound out) {
    for (SourceStream stream : streams) {
      if (stream.pollReport(out)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean poll(Outbound out) {
    long nowNs = context.elapsedNs();
    if (!routed) {
      return false;
    }
    boolean connected = isAnswered();
    return pollReply(out)
        || (!(connected && relayed) && pathCheck.poll(out, connected, nowNs))
        || turns.serve(stream -> pollStream(stream, out, nowNs));
  }

  @Override
  public LocalPort.Intake intake(int stream) {
    return streams.get(stream)::offer;
  }

  @Override
  public void finish() {
    streams.forEach(SourceStream::finish);
  }

  /** Returns the bytes of the packet that the stream has written, or 0. */
  private int pollStream(SourceStream stream, Outbound out, long nowNs) {
    int bytes = stream.poll(out, nowNs) ? out.packet().length() : 0;
    sentBytes += bytes;
    return bytes;
  }

  private boolean isAnswered() {
    for (SourceStream stream : streams) {
      if (stream.presence.isAnswering()) {
        return true;
      }
    }
    return false;
  }

  private @Nullable DropReason take(Inbound in) {
    Packet packet = in.packet();
    for (SourceStream stream : streams) {
      if (stream.id == packet.transfer()) {
        relayed |= packet.type().isHopReport() && packet.hop() != Hop.SINK;
        return stream.take(in, context.elapsedNs());
      }
    }
    boolean own = context.ownBroadcasts().isFromOverhearingSink(packet, in.address());
    return !own && pathCheck.take(in) ? null : DropReason.STALE;
  }
}
