package batsnet.internal.tunnel.end;

import batsnet.internal.transport.BoundedTable;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.SentStream;
import batsnet.internal.tunnel.TunnelSettings;
import batsnet.internal.tunnel.lane.LaneName;
import batsnet.internal.tunnel.lane.TunnelShape;
import batsnet.internal.tunnel.repair.LaneLink;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.Frame;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.StreamName;
import batsnet.internal.wire.TunnelData;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One stream at a source: sends its outward lane, and takes a way back from each sink. */
final class SourceStream {
  private static final Logger LOG = LoggerFactory.getLogger(SourceStream.class);

  /** There is room for the ways back of sixteen sinks, and for as many again after restarts. */
  private static final int MAX_WAYS_BACK = 32;

  final long id;
  final SinkPresence presence;
  final SinkRoster roster;
  final Keepalive keepalive;

  private final NodeContext context;
  private final EndServices services;
  private final Introduction own;
  private final String label;
  private final BoundedTable<WayBack> waysBack =
      new BoundedTable<>(MAX_WAYS_BACK, any -> true, way -> way.end.close());
  private final DeliveryMeter returned;
  private final DeliveryLog returnedLog;
  private final LocalPort port;
  private TunnelShape shape;
  private LaneStart outward;
  private int sinksMet;

  /** What comes back is also counted in {@code total}. */
  SourceStream(
      long id,
      SentStream stream,
      TunnelSettings settings,
      EndServices services,
      SourcePath path,
      DeliveryMeter total) {
    this.id = id;
    this.services = services;
    context = services.context();
    long nowNs = context.elapsedNs();
    own = new Introduction(settings.nodeName(), List.of(stream.name()), stream.identity());
    label = stream.name().equals(StreamName.NONE) ? "" : stream.name() + ": ";
    shape = TunnelShape.of(stream.deadline(), settings.packetBytes());
    outward = startOutward();
    returned = new DeliveryMeter(total);
    returnedLog = new DeliveryLog(label + "back here", shape.deadlineNs(), nowNs);
    keepalive = new Keepalive(nowNs);
    roster = new SinkRoster(settings.toNodes(), shape.deadlineNs());
    presence = new SinkPresence(label, shape, settings.timeout(), path, roster, nowNs);
    port = stream.port().open(this::offer);
  }

  FlowCounts counts() {
    return FlowCounts.ofTunnel(
        id, own.stream(), shape.deadlineNs(), outward.inlet.datagrams().offered());
  }

  StreamSnapshot status() {
    DatagramQueue queue = outward.inlet.datagrams();
    List<String> peers = presence.isAnswering() ? List.of(NodeName.NONE) : List.of();
    return StreamSnapshot.of(own.stream(), peers, queue.offered(), queue.dropped(), returned);
  }

  void offer(byte[] datagram, long waitedNs) {
    keepalive.use(context.elapsedNs());
    outward.inlet.datagrams().add(datagram, waitedNs, context.elapsedNs());
  }

  /** Keeps the cells within a length. None may have been sent yet. */
  void limitCells(int capacity) {
    if (capacity < shape.capacity()) {
      shape = new TunnelShape(shape.deadlineNs(), capacity);
      outward.close();
      outward = startOutward();
    }
  }

  /** Takes a packet of this stream, and returns null or why it was dropped. */
  @Nullable DropReason take(Inbound in, long nowNs) {
    Packet packet = in.packet();
    if (packet.type().isHopReport()) {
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

  /** Does what has fallen due, and returns when to call again. */
  long advance(long nowNs) {
    long wakeNs = Long.MAX_VALUE;
    for (WayBack way : waysBack.members()) {
      wakeNs = Math.min(wakeNs, way.advance(nowNs));
    }
    returnedLog.advance(returned::summary, nowNs);
    presence.advance(outward.sender.reach(), nowNs);
    outward.inlet.setOpen(presence.isAnswering() || presence.isBlind());
    outward.inlet.setNotices(notices(), nowNs);
    wakeNs = Math.min(wakeNs, outward.inlet.keepAlive(keepalive.intervalNs(nowNs), nowNs));
    return Math.min(wakeNs, outward.advance(nowNs));
  }

  /** Writes a report on a way back, if one is due. */
  boolean pollReport(Outbound out) {
    for (WayBack way : waysBack.members()) {
      if (way.end.receiver.pollReport(out)) {
        return true;
      }
    }
    return false;
  }

  /** Writes the next packet of the outward lane, if there is one and it may go. */
  boolean poll(Outbound out, long nowNs) {
    boolean sent = outward.poll(out, nowNs);
    if (sent) {
      presence.asked(nowNs);
    }
    return sent;
  }

  /** Logs what has not been logged yet. */
  void finish() {
    returnedLog.logNews(returned.summary());
    for (WayBack way : waysBack.members()) {
      if (way.outwardLog != null) {
        way.outwardLog.logNews(way.summary);
      }
    }
  }

  private List<Frame> notices() {
    List<Frame> notices = new ArrayList<>(0);
    if (!port.addresses().isEmpty()) {
      notices.add(new Frame.Addresses(port.addresses()));
    }
    if (presence.isBlind()) {
      notices.add(new Frame.Unanswered());
    }
    return notices;
  }

  private LaneStart startOutward() {
    LaneLink link = LaneLink.outward(context.legs().own());
    LaneStart start = services.start(LaneName.outward(id), shape, link, own, label);
    start.inlet.sendPing(context.elapsedNs());
    return start;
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
    private Frame.Summary summary = Frame.Summary.NOTHING;

    WayBack(long sink) {
      this.sink = sink;
      end = services.end(new LaneName(id, sink), shape, outward.inlet, this);
    }

    long advance(long nowNs) {
      if (outwardLog != null) {
        outwardLog.advance(() -> summary, nowNs);
      }
      return end.advance(nowNs);
    }

    @Override
    public Outlet.Verdict judge(Introduction peer) {
      if (!roster.accepts(peer.name())) {
        return Outlet.Verdict.UNWANTED;
      }
      if (peer.streams().contains(own.stream())) {
        return Outlet.Verdict.WELCOME;
      }
      roster.joined(peer.name(), sink, context.elapsedNs());
      presence.lacks(peer, own.stream(), context.elapsedNs());
      return Outlet.Verdict.LACKS_STREAM;
    }

    @Override
    public void challenged() {
      presence.challenged();
    }

    @Override
    public Outlet.Destination admit() {
      String node = end.outlet.peer().name();
      roster.joined(node, sink, context.elapsedNs());
      String name = ++sinksMet == 1 ? "the sink" : "sink " + sinksMet;
      LOG.info(
          "{}{}{} has joined the tunnel", label, name, node.isEmpty() ? "" : " (" + node + ")");
      outwardLog = new DeliveryLog(label + "at " + name, shape.deadlineNs(), context.elapsedNs());
      return new Outlet.Destination(
          Ordering.ORDERED,
          returned,
          datagram -> {
            keepalive.use(context.elapsedNs());
            port.deliver(datagram);
          });
    }

    @Override
    public void notice(Frame frame) {
      if (frame instanceof Frame.Summary latest) {
        summary = latest;
        roster.delivers(end.outlet.peer().name(), sink, context.elapsedNs());
      }
    }
  }
}
