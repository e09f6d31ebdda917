package batsnet.internal.tunnel.end;

import batsnet.internal.text.Units;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.lane.LaneName;
import batsnet.internal.tunnel.lane.TunnelShape;
import batsnet.internal.tunnel.repair.LaneLink;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.Frame;
import batsnet.internal.wire.NodeName;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.StreamName;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One source's stream at a sink: the end of the outward lane, and the start of this sink's way
 * back.
 */
final class SinkSession implements Outlet.Listener, PortPool.Tenant {
  private static final Logger LOG = LoggerFactory.getLogger(SinkSession.class);

  /** A source that has missed this many pings has gone. */
  private static final double GONE_INTERVALS = 2.5;

  /** So has one that takes this much longer over a challenge than it did over its first. */
  private static final long ANSWER_NS = 500_000_000;

  /** The sink stops sending datagrams back once the source has been silent for this long. */
  private static final long DESERTED_NS = 5_000_000_000L;

  /**
   * Only the way back is at fault if a source misses this sink after it has been heard for this
   * long, with no such gap.
   */
  private static final long FADE_NS = 1_000_000_000;

  private static final long FORGOTTEN_NS = 60_000_000_000L;
  private static final long SUMMARY_INTERVAL_NS = 1_000_000_000;
  private static final long NEVER = Long.MIN_VALUE;

  /** What a session has once its source is admitted. */
  private record Admitted(
      SinkStream stream, LocalPort port, DeliveryMeter meter, DeliveryLog log) {}

  final long id;

  private final NodeContext context;
  private final SinkStreams streams;
  private final TunnelShape shape;
  private final LaneLink link;
  private final LaneStart wayBack;
  private final LaneEnd outward;
  private final Keepalive keepalive;
  private final LogThrottle warnings = new LogThrottle();
  private final long startNs;
  private @Nullable Admitted admitted;
  private Frame.Summary summarised = Frame.Summary.NOTHING;
  private long summaryDueNs;
  private long heardNs;
  private long heardSinceNs;
  private long provenNs = NEVER;
  private long askedAgainNs = NEVER;
  private boolean challenged;
  private boolean refused;
  private boolean evicted;

  /** {@code name} is that of its way back. No lane of this tunnel may ever have had it. */
  SinkSession(Packet first, long name, EndServices services, SinkStreams streams) {
    this.context = services.context();
    this.streams = streams;
    id = first.transfer();
    shape = TunnelShape.of(first.tunnelData());
    startNs = context.elapsedNs();
    heardNs = startNs;
    heardSinceNs = startNs;
    keepalive = new Keepalive(startNs);
    LaneName back = new LaneName(id, name);
    link = LaneLink.wayBack(context, back, this::previousAddress);
    wayBack = services.start(back, shape, link, streams.introduction(), tunnelName() + ": ");
    outward = services.end(LaneName.outward(id), shape, wayBack.inlet, this);
  }

  @Nullable DropReason takeData(Inbound in, long nowNs) {
    heardSinceNs = nowNs - heardNs > FADE_NS ? nowNs : heardSinceNs;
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
    if (admitted != null) {
      admitted.log.advance(admitted.meter::summary, nowNs);
      summarise(admitted.meter, nowNs);
    }
    boolean sourceIsHeard = nowNs - heardNs < DESERTED_NS;
    wayBack.inlet.setOpen(challenged && sourceIsHeard);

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

  /** Empty until the source is admitted. */
  Optional<FlowCounts> counts() {
    return Optional.ofNullable(admitted)
        .map(
            each ->
                FlowCounts.ofTunnel(id, source().stream(), shape.deadlineNs(), 0)
                    .delivered(each.meter.deliveredBytes(), each.meter.summary()));
  }

  boolean isConnected(long nowNs) {
    return outward.outlet.isAdmitted() && !isQuiet(nowNs) && !evicted;
  }

  boolean isForgotten(long nowNs) {
    return evicted || nowNs - heardNs > FORGOTTEN_NS;
  }

  void close() {
    if (admitted != null) {
      admitted.stream.remove(this);
      admitted.log.logNews(admitted.meter.summary());
      LOG.info("{} has ended", name());
    }
    link.close(context);
    outward.close();
    wayBack.close();
  }

  @Override
  public Introduction source() {
    return outward.outlet.peer();
  }

  @Override
  public void challenged() {
    challenged = true;
  }

  /** The session stays, and says nothing more, so that no node spends airtime on this sink. */
  @Override
  public void refused(Frame.Refusal refusal) {
    if (refusal.lacksStream() && !refused) {
      streams.warnOfLack(source(), context.elapsedNs());
    }
    refused = true;
  }

  @Override
  public Outlet.@Nullable Destination admit() {
    SinkStream stream = streams.find(source().stream());
    if (stream == null) {
      // A source of release 0.2.0 does not read which streams a sink takes, and so refuses none.
      refused(new Frame.Refusal(0, true));
      return null;
    }
    provenNs = provenNs == NEVER ? context.elapsedNs() : provenNs;
    LocalPort port = stream.ports.claim(this, provenNs);
    if (port == null) {
      return null;
    }
    var log = new DeliveryLog(name(), shape.deadlineNs(), context.elapsedNs());
    admitted = new Admitted(stream, port, new DeliveryMeter(stream.meter), log);
    stream.add(this);
    LOG.info(
        "{}{} has started, with a deadline of {}",
        name(),
        source().name().equals(NodeName.NONE) ? "" : " from " + source().name(),
        Units.time(Duration.ofNanos(shape.deadlineNs())));
    return new Outlet.Destination(
        stream.ordering,
        admitted.meter,
        datagram -> {
          keepalive.use(context.elapsedNs());
          stream.ports.deliver(this, datagram);
        });
  }

  @Override
  public void notice(Frame frame) {
    if (frame instanceof Frame.Addresses addresses && admitted != null) {
      admitted.port.announce(addresses.all());
    } else if (frame instanceof Frame.Unanswered
        && context.elapsedNs() - heardSinceNs > FADE_NS
        && warnings.allows(context.elapsedNs())) {
      LOG.warn(
          "{}: the way back has faded; the source is heard here, but hears nothing of this sink",
          name());
    }
  }

  @Override
  public void offer(byte[] datagram, long waitedNs) {
    queue().add(datagram, waitedNs, context.elapsedNs());
  }

  @Override
  public PortPool.Presence presenceSince(long sinceNs) {
    long nowNs = context.elapsedNs();
    if (isQuiet(nowNs)) {
      return PortPool.Presence.GONE;
    }
    if (askedAgainNs < sinceNs) {
      askedAgainNs = nowNs;
      outward.outlet.challengeAgain();
    }
    if (outward.outlet.isAnswered()) {
      return PortPool.Presence.PRESENT;
    }
    boolean overdue = nowNs - askedAgainNs > ANSWER_NS + provenNs - startNs;
    return overdue ? PortPool.Presence.GONE : PortPool.Presence.UNCERTAIN;
  }

  @Override
  public void evict() {
    evicted = true;
  }

  private void summarise(DeliveryMeter meter, long nowNs) {
    if (nowNs >= summaryDueNs && isConnected(nowNs)) {
      summaryDueNs = nowNs + SUMMARY_INTERVAL_NS;
      Frame.Summary summary = meter.summary();
      if (!summary.equals(summarised)) {
        wayBack.inlet.send(summary);
        summarised = summary;
      }
    }
  }

  private String tunnelName() {
    return "tunnel %04x".formatted(id >>> 48);
  }

  private String name() {
    String stream = source().stream();
    return tunnelName() + (stream.equals(StreamName.NONE) ? "" : " (" + stream + ")");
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
