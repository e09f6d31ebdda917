package batsnet.internal.relay;

import batsnet.core.Link;
import batsnet.internal.relay.tuning.MeasuredHop;
import batsnet.internal.relay.tuning.PacketShape;
import batsnet.internal.relay.tuning.Tuning;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.tunnel.crossing.TunnelRelay;
import batsnet.internal.tunnel.repair.RelayPlan;
import batsnet.internal.tunnel.repair.Urgency;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.TunnelData;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * A tunnel on its way through the relay. A {@link TunnelRelay} carries it, and this class joins
 * that to the relay's estimates, settings and plan.
 */
final class TunnelFlow implements Flow, RelayPlan {
  private static final long LIVE_NS = 5_000_000_000L;
  private static final long FORGOTTEN_NS = 30_000_000_000L;

  // A tunnel is active while it brings more cells in a period than its pings account for.
  private static final long PERIOD_NS = 1_000_000_000;
  private static final int IDLE_CELLS = 8;

  private final RelayServices relay;
  private final NodeContext context;
  private final RelayCounters counters;
  private final Tuning tuning;
  private final TunnelRelay tunnel;
  private long heardNs;
  private long previousHopPackets;
  private long periodNs;
  private long cellsBeforePeriod;
  private boolean active;

  /** Starts from a packet of the outward lane, which the caller then hands to {@link #receive}. */
  TunnelFlow(Inbound first, RelayServices relay) {
    this.relay = relay;
    this.context = relay.context();
    this.counters = new RelayCounters(relay.counters());
    this.tuning = relay.newTuning(PacketShape.ofTunnel(first));
    this.tunnel = new TunnelRelay(first.packet(), relay.leg(), this, relay.cells(), context);
    this.periodNs = context.nowNs();
  }

  @Override
  public @Nullable DropReason receive(Inbound in) {
    PacketType type = in.packet().type();
    if (type.isHopReport()) {
      measureNextHop(in);
    }
    long deliveredBytes = tunnel.deliveredBytes();
    DropReason refusal = tunnel.take(in);
    counters.countDelivered(tunnel.deliveredBytes() - deliveredBytes);
    if (refusal == null && type.isTunnelData()) {
      counters.countReceived();
      heardNs = type.towardSink() ? context.nowNs() : heardNs;
      if (in.isNewest() && tunnel.isFromPreviousHop(in)) {
        previousHopPackets += Math.min(in.arrivals().lastStep(), Limits.MAX_BATCH_SIZE);
        tuning.review(in, Limits.MAX_BLOCK_PACKETS, 1);
      }
    }
    return refusal;
  }

  @Override
  public long advance() {
    if (context.nowNs() - periodNs >= PERIOD_NS) {
      active = tunnel.cells() - cellsBeforePeriod > IDLE_CELLS;
      cellsBeforePeriod = tunnel.cells();
      periodNs = context.nowNs();
    }
    return tunnel.advance();
  }

  @Override
  public Priority choose() {
    return switch (tunnel.choose()) {
      case NONE -> Priority.NONE;
      case SPARE -> Priority.BUDGETED;
      case PRECAUTION, FRESH, REPAIR, REPORT -> Priority.DEADLINE;
    };
  }

  @Override
  public void send(Outbound out) {
    tunnel.send(out);
    if (out.packet().type().isTunnelData()) {
      counters.countSent();

      relay.fileShare().tunnelSent(out.packet().length());
    }
  }

  @Override
  public boolean pollReply(Outbound out) {
    boolean found = tunnel.chooseReply() != Urgency.NONE;
    if (found) {
      send(out);
    }
    return found;
  }

  @Override
  public Tuning tuning() {
    return tuning;
  }

  @Override
  public boolean isActive() {
    return active;
  }

  @Override
  public boolean isLive() {
    return tunnel.reachesSink() && context.nowNs() - heardNs < LIVE_NS;
  }

  @Override
  public boolean isForgotten() {
    return context.nowNs() - heardNs > FORGOTTEN_NS;
  }

  @Override
  public boolean hasStaleReports() {
    return active && !tunnel.hearsReports();
  }

  @Override
  public RelayCounters counters() {
    return counters;
  }

  @Override
  public Optional<Duration> deadline() {
    return Optional.of(Duration.ofNanos(tunnel.deadlineNs()));
  }

  @Override
  public TunnelDemand demand() {
    return new TunnelDemand(tunnel.deadlineNs(), tunnel.crowding(), tunnel.isOverloaded());
  }

  @Override
  public void release() {
    tunnel.close();
  }

  @Override
  public double loss(double measured) {
    return MeasuredHop.usable(Link.RD, measured, tuning.inForce().settings());
  }

  /** A relay that may not repair cannot count on overhearing, and so passes on every row. */
  @Override
  public double bypassLoss(long reporter) {
    if (tuning.inForce().settings().policy() == Policy.FORWARD) {
      return 1;
    }
    for (MeasuredHop hop : tuning.nextHops().all()) {
      if (hop.is(reporter)) {
        return hop.loss(Link.SD, tuning.inForce().settings());
      }
    }
    return 1;
  }

  /**
   * A batch that is not full gets its share of what a full one would. A tunnel that is not active
   * has no budget under any policy, so that its pings and the cells by which its ends meet are
   * repaired.
   */
  @Override
  public OptionalInt budget(int rank, int cells) {
    if (!active) {
      return OptionalInt.empty();
    }
    RelaySettings settings = tuning.inForce().settings();
    double share = (double) cells / TunnelData.BATCH_SIZE;
    OptionalInt planned =
        OptionalInt.of(
            (int)
                Math.round(
                    share * tuning.inForce().byOwnRank().get((int) Math.round(rank / share))));
    return switch (settings.policy()) {
      case FORWARD -> OptionalInt.of(0);
      case FIXED -> OptionalInt.of(cells);
      case PAPER -> planned;
      case EAGER -> settings.pinnedTAvg().isPresent() ? planned : OptionalInt.empty();
    };
  }

  private void measureNextHop(Inbound in) {
    MeasuredHop hop = tuning.nextHops().hear(in, context.nowNs());
    if (hop != null) {
      hop.measure(in.report(), relay.transmitter(), previousHopPackets, context.nowNs());
    }
  }
}
