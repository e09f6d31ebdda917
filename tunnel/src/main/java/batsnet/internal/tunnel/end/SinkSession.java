package batsnet.internal.tunnel.end;

import batsnet.internal.text.Units;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.tunnel.lane.LaneName;
import batsnet.internal.tunnel.lane.TunnelShape;
import batsnet.internal.tunnel.repair.LaneLink;
import batsnet.internal.wire.Frame.Summary;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Packet;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One tunnel at a sink: the end of the outward lane, and the start of this sink's way back. */
final class SinkSession implements Outlet.Listener, PortPool.Tenant {
  private static final Logger LOG = LoggerFactory.getLogger(SinkSession.class);

  /** A source that has missed this many pings has gone. */
  private static final double GONE_INTERVALS = 2.5;

  /** The sink stops sending datagrams back once the source has been silent for this long. */
  private static final long DESERTED_NS = 5_000_000_000L;

  private static final long FORGOTTEN_NS = 60_000_000_000L;
  private static final long SUMMARY_INTERVAL_NS = 1_000_000_000;

  private final NodeContext context;
  private final String name;
  private final TunnelShape shape;
  private final LaneStart wayBack;
  private final LaneEnd outward;
  private final PortPool ports;
  private final DeliveryMeter meter;
  private final DeliveryLog log;
  private final Keepalive keepalive;
  private Summary summarised = Summary.NOTHING;
  private long summaryDueNs;
  private long heardNs;
  private boolean challenged;
  private boolean refused;
  private boolean closed;

  SinkSession(Packet first, EndServices services, PortPool ports, DeliveryMeter total) {
    this.context = services.context();
    this.ports = ports;
    long tunnel = first.transfer();
    name = "tunnel %04x".formatted(tunnel >>> 48);
    shape = TunnelShape.of(first.tunnelData());
    heardNs = context.elapsedNs();
    meter = new DeliveryMeter(total);
    log = new DeliveryLog(name, shape.deadlineNs(), heardNs);
    keepalive = new Keepalive(heardNs);
    // The lowest bit keeps the name from being that of the outward lane.
    LaneName back = new LaneName(tunnel, context.secrets().nextLong() | 1);
    wayBack = services.start(back, shape, LaneLink.wayBack(context, tunnel, this::previousAddress));
    outward = services.end(LaneName.outward(tunnel), shape, wayBack.inlet, meter, this);
  }

  @Nullable DropReason takeData(Inbound in, long nowNs) {
    heardNs = nowNs;
    return refused ? DropReason.UNEXPECTED : outward.take(in, nowNs);
  }

  void takeReport(Inbound in, long nowNs) {
    if (!refused) {
      wayBack.sender.takeReport(in, nowNs);
    }
  }

  /** Does what has fallen due, and returns when to call again. */
  long advance(long nowNs) {
    if (refused) {
      outward.close();
      wayBack.close();
      return Long.MAX_VALUE;
    }
    long wakeNs = outward.advance(nowNs);
    log.advance(meter::summary, nowNs);
    if (nowNs >= summaryDueNs && isConnected(nowNs)) {
      summaryDueNs = nowNs + SUMMARY_INTERVAL_NS;
      Summary summary = meter.summary();
      if (!summary.equals(summarised)) {
        wayBack.inlet.send(summary);
        summarised = summary;
      }
    }
    wayBack.inlet.setOpen(challenged && nowNs - heardNs < DESERTED_NS);
    return Math.min(wakeNs, wayBack.advance(nowNs));
  }

  boolean poll(Outbound out, long nowNs) {
    return !refused
        && (outward.receiver.pollReport(out)
            || (outward.receiver.hasPreviousHop() && wayBack.poll(out, nowNs)));
  }

  DatagramQueue queue() {
    return wayBack.inlet.datagrams();
  }

  /** The source's {@link NodeName}, once this session is connected. */
  String source() {
    return outward.outlet.peerName();
  }

  boolean isConnected(long nowNs) {
    return outward.outlet.isProven() && !isQuiet(nowNs);
  }

  boolean isForgotten(long nowNs) {
    return nowNs - heardNs > FORGOTTEN_NS;
  }

  void close() {
    closed = true;
    log.logNews(meter.summary());
    if (outward.outlet.isProven()) {
      LOG.info("{} has ended", name);
    }
    outward.close();
    wayBack.close();
  }

  @Override
  public void challenged() {
    challenged = true;
  }

  /** The session stays, and says nothing more, so that no node spends airtime on this sink. */
  @Override
  public void refused() {
    refused = true;
  }

  @Override
  public void proven() {
    LOG.info(
        "{}{} has started, with a deadline of {}",
        name,
        source().equals(NodeName.NONE) ? "" : " from " + source(),
        Units.time(Duration.ofNanos(shape.deadlineNs())));
  }

  @Override
  public void deliver(byte[] datagram) {
    keepalive.use(context.elapsedNs());
    ports.deliver(this, datagram);
  }

  @Override
  public boolean offer(byte[] datagram, long waitedNs) {
    if (!closed) {
      queue().add(datagram, waitedNs, context.elapsedNs());
    }
    return !closed;
  }

  @Override
  public boolean hasGone() {
    return closed || isQuiet(context.elapsedNs());
  }

  private InetSocketAddress previousAddress() {
    return outward.receiver.previousAddress();
  }

  private boolean isQuiet(long nowNs) {
    // The source may have gone idle a little before this end thinks so.
    long intervalNs = keepalive.intervalNs(heardNs + 1_000_000_000);
    return nowNs - heardNs > GONE_INTERVALS * intervalNs;
  }
}
