package batsnet.internal.tunnel.repair;

import static batsnet.internal.wire.TunnelData.BATCH_SIZE;

import batsnet.internal.code.Subspace;
import batsnet.internal.hop.Holdings;
import batsnet.internal.hop.PreviousHop;
import batsnet.internal.hop.PreviousHops;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.tunnel.lane.Lane;
import batsnet.internal.tunnel.lane.LiveBatch;
import batsnet.internal.wire.BatchEntries;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.Role;
import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes a lane's packets at a relay or an end, and has {@link PreviousHops} report on them at the
 * pace that the deadline calls for.
 */
public final class LaneReceiver implements Holdings, Holdings.Batches {
  /** What becomes of the lane at this node. */
  public interface Downstream extends Lane.Listener {
    Onward onward();

    /** Whether another relay at this hop does the work. */
    default boolean standsBy() {
      return false;
    }

    /** Adds to a subspace of a batch what the later nodes are all known to hold. */
    default void addHeldOnward(LiveBatch batch, Subspace held) {}
  }

  private static final int MAX_UNREPORTED_PACKETS = 32;

  /** When the sender asks for reports, the interval between them shrinks by up to this factor. */
  private static final int ASKED_SPEED_UP = 8;

  /** A link counts as clean after this many packets without a loss. */
  private static final int CLEAN_PACKETS = 512;

  /**
   * On a lossy link, the last report before a pause goes twice if it covers this many bytes. For
   * fewer, the repair that a lost report draws costs less than the repeats would.
   */
  private static final int REPEATED_BYTES = 750;

  private final Lane lane;
  private final Role role;
  private final Downstream downstream;
  private final NodeContext context;
  private final Subspace held = new Subspace(BATCH_SIZE);
  private PreviousHops previousHops;
  private int lost;
  private int cleanPackets;
  private int unreported;
  private int unreportedBytes;
  private long reportedNs = Long.MIN_VALUE;
  private boolean asked;
  private long dueNs = Long.MAX_VALUE;

  public LaneReceiver(Lane lane, Role role, Downstream downstream, NodeContext context) {
    this.lane = lane;
    this.role = role;
    this.downstream = downstream;
    this.context = context;
    this.previousHops = new PreviousHops(context, role, lane.name.tunnel());
  }

  /** Takes data or a request for spacing, and returns null or why it was dropped. */
  public @Nullable DropReason take(Inbound in, long nowNs) {
    if (in.packet().type().isSpacing()) {
      previousHops.hear(in);
      return null;
    }
    if (!lane.name.isOutward() && !isNearest(in) && in.leg().place().isOnRouteOf(in.packet())) {
      // A way back is sent to one node, so another sender means that the last has stopped.
      previousHops = new PreviousHops(context, role, lane.name.tunnel());
    }
    if (previousHops.hear(in)) {
      int lostNow = in.window().counts().lost();
      cleanPackets = lostNow == lost ? Math.min(CLEAN_PACKETS, cleanPackets + 1) : 0;
      lost = lostNow;
    }
    DropReason refusal = lane.take(in.packet(), context.heldUpNs(), downstream, nowNs);
    unreportedBytes += in.wireBytes();
    if (++unreported >= MAX_UNREPORTED_PACKETS) {
      dueNs = nowNs;
    } else if (in.packet().tunnelData().asksForReport() && isNearest(in)) {
      asked = true;
      dueNs = Math.min(dueNs, Math.max(nowNs, reportedNs + fastIntervalNs() / ASKED_SPEED_UP));
    } else if (cleanPackets < CLEAN_PACKETS) {
      reportSoon(nowNs);
    } else {
      dueNs = Math.min(dueNs, nowNs + ReportTiming.slowIntervalNs(lane.shape, spacing()));
    }
    return refusal;
  }

  /** Whether a packet comes from the node that gets the reports. */
  public boolean isNearest(Inbound in) {
    PreviousHop nearest = previousHops.nearest();
    return nearest != null && nearest.sender() == in.packet().sender();
  }

  public boolean hasPreviousHop() {
    return previousHops.nearest() != null;
  }

  /** Where the lane comes from, and so where the way back leads. */
  public InetSocketAddress previousAddress() {
    return Objects.requireNonNull(previousHops.nearest()).address();
  }

  public void reportSoon(long nowNs) {
    dueNs = Math.min(dueNs, Math.max(nowNs, reportedNs + fastIntervalNs()));
  }

  /** Does what has fallen due, and returns when to call again. */
  public long advance(long nowNs) {
    if (nowNs >= dueNs) {
      previousHops.requestReport();
      boolean repeat = cleanPackets < CLEAN_PACKETS && unreportedBytes >= REPEATED_BYTES;
      dueNs = repeat ? nowNs + fastIntervalNs() : Long.MAX_VALUE;
      reportedNs = nowNs;
      unreported = 0;
      unreportedBytes = 0;
    }
    return dueNs;
  }

  public boolean isReportDue() {
    return previousHops.isReportDue();
  }

  /** Writes a report if one is due. */
  public boolean pollReport(Outbound out) {
    return previousHops.poll(out, this);
  }

  @Override
  public Onward onward() {
    return downstream.onward();
  }

  @Override
  public boolean standsBy() {
    return downstream.standsBy();
  }

  @Override
  public Batches batches() {
    return this;
  }

  @Override
  public int batchSize() {
    return BATCH_SIZE;
  }

  @Override
  public int newest() {
    return lane.newestNumber();
  }

  /**
   * A sender that asks for a report may have missed earlier ones, so older batches are listed too,
   * as far as they fit.
   */
  @Override
  public void list(BatchEntries entries, long sinceNs) {
    append(entries, sinceNs, Long.MAX_VALUE);
    if (asked) {
      append(entries, Long.MIN_VALUE, sinceNs);
      asked = false;
    }
  }

  /** Lists the batches whose last packet came between two times on the node's clock. */
  private void append(BatchEntries entries, long fromNs, long untilNs) {
    for (LiveBatch batch : lane.batches()) {
      long heardNs = context.toNodeNs(batch.heardNs());
      if (heardNs >= fromNs && heardNs < untilNs) {
        held.set(batch.cells.span());
        downstream.addHeldOnward(batch, held);
        entries.append(batch.number, held.rank(), held, true);
      }
    }
  }

  private long fastIntervalNs() {
    return ReportTiming.fastIntervalNs(lane.shape, spacing());
  }

  private int spacing() {
    PreviousHop nearest = previousHops.nearest();
    return nearest == null ? 1 : nearest.spacing();
  }
}
