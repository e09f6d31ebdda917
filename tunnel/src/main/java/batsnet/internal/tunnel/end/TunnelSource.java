package batsnet.internal.tunnel.end;

import batsnet.internal.gf.Kernel;
import batsnet.internal.pathcheck.PathCheck;
import batsnet.internal.route.Demand;
import batsnet.internal.route.SourceRouter;
import batsnet.internal.transport.BoundedTable;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.internal.tunnel.lane.BatchMemory;
import batsnet.internal.tunnel.lane.LaneName;
import batsnet.internal.tunnel.lane.TunnelShape;
import batsnet.internal.tunnel.repair.LaneLink;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Frame.Summary;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.TunnelData;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The near end of a tunnel: sends the outward lane, and takes a way back from each sink. */
public final class TunnelSource implements TunnelEnd {
  private static final Logger LOG = LoggerFactory.getLogger(TunnelSource.class);

  /** There is room for the ways back of sixteen sinks, and for as many again after restarts. */
  private static final int MAX_WAYS_BACK = 32;

  private final NodeContext context;
  private final EndServices services;
  private final SourceRouter router;
  private final long bitsPerSecond;
  private final long tunnel;

  private final BoundedTable<WayBack> waysBack =
      new BoundedTable<>(MAX_WAYS_BACK, any -> true, way -> way.end.close());
  private final DeliveryMeter returned = new DeliveryMeter(null);
  private final DeliveryLog returnedLog;
  private final Keepalive keepalive;
  private final PathCheck pathCheck;
  private final SinkPresence presence;
  private final SinkRoster roster;
  private final LocalPort port;
  private TunnelShape shape;
  private LaneStart outward;
  private boolean routed;
  private int sinksMet;
  private boolean relayed;

  public TunnelSource(
      TunnelSettings settings,
      LocalPort.Opener ports,
      EndpointKey key,
      Kernel kernel,
      NodeContext context) {
    this.context = context;
    services =
        new EndServices(
            Role.SOURCE,
            context,
            key,
            new BatchMemory(kernel),
            Ordering.ORDERED,
            settings.nodeName());
    shape = TunnelShape.of(settings);
    bitsPerSecond = settings.bitsPerSecond();
    tunnel = context.secrets().nextLong();
    context.host().announce(tunnel);
    router = SourceRouter.of(settings.toNodes(), 0, context);
    router.carry(tunnel);
    routed = router.hasRoute();
    outward = startOutward();
    returnedLog = new DeliveryLog("back here", shape.deadlineNs(), context.elapsedNs());
    keepalive = new Keepalive(context.elapsedNs());
    pathCheck = new PathCheck(tunnel, key, context.elapsedNs());
    roster = new SinkRoster(settings.toNodes(), shape.deadlineNs());
    presence = new SinkPresence(shape, pathCheck, roster, router, context.elapsedNs());

    port = ports.open(this::offer);
  }

  @Override
  public TunnelSnapshot status() {
    DatagramQueue queue = outward.inlet.datagrams();
    int peers = presence.isAnswering() ? 1 : 0;
    return TunnelSnapshot.of(
        peers, List.of(), queue.offered(), queue.dropped(), returned, context.drops().snapshot());
  }

  /** The wanted names that several sinks deliver under. */
  public Set<String> sharedNames() {
    return roster.sharedNames();
  }

  @Override
  public Role role() {
    return Role.SOURCE;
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
      fitRoute();
    }
    router.setDemand(keepalive.isInUse(nowNs) ? Demand.LIVE : Demand.IDLE);
    long wakeNs = Long.MAX_VALUE;
    for (WayBack way : waysBack.members()) {
      wakeNs = Math.min(wakeNs, way.advance(nowNs));
    }
    returnedLog.advance(returned::summary, nowNs);
    presence.advance(outward.sender.reach(), nowNs);
    outward.inlet.setOpen(presence.isAnswering());
    wakeNs = Math.min(wakeNs, outward.inlet.keepAlive(keepalive.intervalNs(nowNs), nowNs));
    return context.toNodeNs(Math.min(wakeNs, outward.advance(nowNs)));
  }

  @Override
  public boolean pollReply(Outbound out) {
    for (WayBack way : waysBack.members()) {
      if (way.end.receiver.pollReport(out)) {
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
    if (pollReply(out)) {
      return true;
    }
    boolean connected = presence.isAnswering();
    if (!(connected && relayed) && pathCheck.poll(out, connected, nowNs)) {
      return true;
    }
    boolean sent = outward.poll(out, nowNs);
    if (sent) {
      presence.asked(nowNs);
    }
    return sent;
  }

  @Override
  public void offer(byte[] datagram, long waitedNs) {
    keepalive.use(context.elapsedNs());
    outward.inlet.datagrams().add(datagram, waitedNs, context.elapsedNs());
  }

  @Override
  public void finish() {
    returnedLog.logNews(returned.summary());
    for (WayBack way : waysBack.members()) {
      if (way.outwardLog != null) {
        way.outwardLog.logNews(way.summary);
      }
    }
  }

  private LaneStart startOutward() {
    LaneStart start =
        services.start(LaneName.outward(tunnel), shape, LaneLink.outward(context.legs().own()));
    start.inlet.sendPing(context.elapsedNs());
    return start;
  }

  /** The first route decides the size of the cells, of which none has been sent yet. */
  private void fitRoute() {
    routed = true;
    int capacity = TunnelData.capacity(router.datagramBytes());
    if (capacity < shape.capacity()) {
      shape = new TunnelShape(shape.deadlineNs(), capacity);
      outward.close();
      outward = startOutward();
    }
  }

  private @Nullable DropReason take(Inbound in) {
    long nowNs = context.elapsedNs();
    Packet packet = in.packet();
    if (packet.transfer() != tunnel) {
      boolean own = context.ownBroadcasts().isFromOverhearingSink(packet, in.address());
      return !own && pathCheck.take(in) ? null : DropReason.STALE;
    }
    if (packet.type().isHopReport()) {
      relayed |= packet.hop() != Hop.SINK;
      if (outward.sender.takeReport(in, nowNs)) {
        presence.reported(outward.sender.reach() == Hop.SINK);
      }
      return null;
    }
    if (!packet.type().isTunnelData()) {
      return DropReason.UNEXPECTED;
    }
    WayBack way = wayBackOf(packet.tunnelData());
    return way == null ? DropReason.OVER_LIMIT : way.end.take(in, nowNs);
  }

  private @Nullable WayBack wayBackOf(TunnelData data) {
    WayBack way = waysBack.hear(data.sink(), context.nowNs());
    if (way == null && waysBack.makeRoomFor(data.sink(), context.nowNs())) {
      way = new WayBack(data.sink());
      waysBack.add(data.sink(), way, context.nowNs());
    }
    return way;
  }

  /** What comes from one sink: the far program's datagrams, and how the outward ones fare. */
  private final class WayBack implements Outlet.Listener {
    final LaneEnd end;

    private final long sink;
    private @Nullable DeliveryLog outwardLog;
    private Summary summary = Summary.NOTHING;

    WayBack(long sink) {
      this.sink = sink;
      end = services.end(new LaneName(tunnel, sink), shape, outward.inlet, returned, this);
    }

    long advance(long nowNs) {
      if (outwardLog != null) {
        outwardLog.advance(() -> summary, nowNs);
      }
      return end.advance(nowNs);
    }

    @Override
    public boolean accepts(String name) {
      return roster.accepts(name);
    }

    @Override
    public void challenged() {
      presence.challenged();
    }

    @Override
    public void proven() {
      String node = end.outlet.peerName();
      roster.joined(node, sink, context.elapsedNs());
      String name = ++sinksMet == 1 ? "the sink" : "sink " + sinksMet;
      LOG.info("{}{} has joined the tunnel", name, node.isEmpty() ? "" : " (" + node + ")");
      outwardLog = new DeliveryLog("at " + name, shape.deadlineNs(), context.elapsedNs());
    }

    @Override
    public void summarised(Summary summary) {
      this.summary = summary;
      roster.delivers(end.outlet.peerName(), sink, context.elapsedNs());
    }

    @Override
    public void deliver(byte[] datagram) {
      keepalive.use(context.elapsedNs());
      port.deliver(datagram);
    }
  }
}
