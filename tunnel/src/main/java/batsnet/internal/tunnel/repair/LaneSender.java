package batsnet.internal.tunnel.repair;

import static batsnet.internal.wire.TunnelData.BATCH_SIZE;

import batsnet.internal.code.Subspace;
import batsnet.internal.congestion.TrafficClass;
import batsnet.internal.hop.NextHops;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Peers;
import batsnet.internal.tunnel.lane.CodedCell;
import batsnet.internal.tunnel.lane.Lane;
import batsnet.internal.tunnel.lane.LiveBatch;
import batsnet.internal.wire.BatchEntries;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Onward;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.TunnelData;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Sends a lane on from one node, be it an end or a relay. Each row goes as soon as it is gained,
 * and {@link RepairRule} adds combinations for what the next hops may lack.
 */
public final class LaneSender implements Lane.Listener {
  /**
   * A row is held back until reports come if every next hop overheard it with more than this
   * chance.
   */
  private static final double OVERHEARD = 0.7;

  /** A next hop reports only to a node that it hears, so a row goes at least this often. */
  private static final long LONGEST_QUIET_NS = 100_000_000;

  /** A batch that needs no repair yet is looked at again this many times in each deadline. */
  private static final int REVIEWS_PER_DEADLINE = 96;

  /** A link that carries less than this share of what the best one does is served last. */
  private static final double LAGGING_SHARE = 0.7;

  private final Lane lane;
  private final Role role;
  private final LaneLink link;
  private final TrafficClass traffic;
  private final NodeContext context;
  private final RelayPlan plan;
  private final NextHops<LaneNextHop> hops;
  private final CodedCell outgoing;
  private final LaneShare share = new LaneShare();
  private final Map<LiveBatch, BatchHistory> histories = new LinkedHashMap<>();

  /** The batches that some next hop may lack, oldest first. */
  private final List<BatchHistory> unfinished = new ArrayList<>();

  private @Nullable BatchHistory chosen;
  private Urgency urgency = Urgency.NONE;
  private double chosenChance;
  private long reviewNs = Long.MAX_VALUE;
  private long sentNs;
  private long deliveredBytes;

  /** How many packets may still go to lagging next hops alone. Each row earns at most one. */
  private int spareCredit;

  public LaneSender(Lane lane, Role role, LaneLink link, RelayPlan plan, NodeContext context) {
    this.lane = lane;
    this.role = role;
    this.link = link;
    this.traffic = TrafficClass.live(lane.shape.deadlineNs());
    this.plan = plan;
    this.context = context;
    this.hops =
        new NextHops<>(link.transmitter(), others -> new LaneNextHop(lane.shape, plan, context));
    this.outgoing = new CodedCell(lane.shape.capacity());
  }

  public NextHops<LaneNextHop> hops() {
    return hops;
  }

  /** An estimate of the bytes that have reached the first next hop. */
  public long deliveredBytes() {
    return deliveredBytes;
  }

  @Override
  public void gained(LiveBatch batch, int pivot, long decoded, long nowNs) {
    BatchHistory history = histories.computeIfAbsent(batch, BatchHistory::new);
    history.gained(pivot, nowNs);
    if (!unfinished.contains(history)) {
      int place = unfinished.size();
      while (place > 0 && unfinished.get(place - 1).batch.number - batch.number > 0) {
        place--;
      }
      unfinished.add(place, history);
    }
    reviewNs = nowNs;
  }

  /** Takes a {@link HopReport}, and tells whether it was meant for this sender. */
  public boolean takeReport(Inbound in, long nowNs) {
    LaneNextHop hop = link.hear(in, context.nowNs()) ? hops.hear(in, context.nowNs()) : null;
    if (hop == null) {
      return false;
    }
    hop.take(in.report(), nowNs);
    // Fewer reports would slow a sender that waits for the room in them.
    in.thinReports(hop.onward().room() == Onward.ANY_ROOM ? hop.thinning() : 1);
    readEntries(in.packet().entries(), hop);
    reviewNs = nowNs;
    return true;
  }

  /** Adds to a subspace of a batch what the later nodes are all known to hold. */
  public void addHeldOnward(LiveBatch batch, Subspace held) {
    if (hops.served().size() == 1 && histories.containsKey(batch)) {
      held.addAll(hops.served().get(0).held(batch.number));
    }
  }

  /** Whether the next hops can take a new row. */
  public boolean hasRoom(long nowNs) {
    return nowNs >= roomNs(nowNs);
  }

  /** How many rows have not yet been passed on or held back. */
  public int backlog() {
    int rows = 0;
    for (BatchHistory history : unfinished) {
      rows += Long.bitCount(history.waiting());
    }
    return rows;
  }

  /** Does what has fallen due, and returns when to call again. */
  public long advance(long nowNs) {
    int changes = hops.changes();
    link.followRoute();
    hops.review(context.nowNs());
    if (hops.changes() != changes) {
      // The packet that was chosen may have been for a hop that has gone.
      reviewNs = nowNs;
    }
    forgetExpired(nowNs);
    urgency(nowNs);
    long roomNs = roomNs(nowNs);
    return roomNs > nowNs ? Math.min(reviewNs, roomNs) : reviewNs;
  }

  /** The claim of the next packet if it may go now. */
  public Urgency claim(long nowNs) {
    return urgency(nowNs) != Urgency.NONE && maySend() ? urgency : Urgency.NONE;
  }

  /** Whether the path can take a packet now. If not, the node is woken when it can. */
  public boolean maySend() {
    return hops.maySend(traffic, context.nowNs());
  }

  /** The furthest {@link Hop} that answers, or {@link Hop#SOURCE} if none does. */
  public int reach() {
    return Math.max(Hop.SOURCE, hops.reach(context.nowNs()));
  }

  /** How long a row takes on the slowest link that the lane keeps pace with. */
  public double rowNs(long nowNs) {
    double rowNs = 0;
    for (LaneNextHop hop : hops.served()) {
      rowNs = lags(hop, nowNs) ? rowNs : Math.max(rowNs, hop.rowNs());
    }
    return rowNs;
  }

  /** Chooses the next packet, and returns its claim. */
  public Urgency urgency(long nowNs) {
    if (nowNs >= reviewNs || (chosen != null && chosen.batch.isReleased())) {
      review(nowNs);
    }
    return urgency;
  }

  /** Writes the packet that {@link #urgency} has just chosen. */
  public void send(Outbound out, long nowNs) {
    BatchHistory history = Objects.requireNonNull(chosen);
    LiveBatch batch = history.batch;
    int sequence = link.transmitter().numbering().nextSequence();
    boolean repair = urgency != Urgency.FRESH;
    if (repair) {
      batch.cells.combine(rowsToRepair(history), context.random(), outgoing);
      history.repaired(sequence);
    } else {
      int row = Long.numberOfTrailingZeros(history.waiting());
      batch.cells.read(row, outgoing);
      history.passedOn(row, sequence);
      repair = batch.isRepaired(row);
    }
    spareCredit += urgency == Urgency.FRESH && spareCredit < BATCH_SIZE ? 1 : 0;
    spareCredit -= urgency == Urgency.SPARE ? 1 : 0;
    write(out.packet(), batch, repair, nowNs);
    boolean asks = out.packet().tunnelData().asksForReport();
    int bytes = out.packet().length() + Peers.IPV6_AND_UDP_BYTES;
    share.sent(bytes, link.transmitter().sentBytes());
    for (LaneNextHop hop : hops.all()) {
      hop.sent(sequence, bytes, asks, nowNs);
    }
    link.send(out);
    sentNs = nowNs;
    reviewNs = nowNs;
  }

  private void readEntries(BatchEntries entries, LaneNextHop hop) {
    if (!entries.rewind() || entries.batchSize() != BATCH_SIZE) {
      return;
    }
    hop.countReport(entries.number());
    while (entries.next()) {
      LiveBatch batch = lane.find(entries.batch());
      if (batch != null && histories.containsKey(batch)) {
        Subspace held = hop.held(batch.number);
        long rank = held.rank();
        entries.addTo(held);
        boolean first = hop == hops.all().get(0);
        deliveredBytes += first ? (held.rank() - rank) * batch.cells.meanLength() : 0;
      }
    }
  }

  private void review(long nowNs) {
    chosen = null;
    urgency = Urgency.NONE;
    chosenChance = 0;
    for (int i = 0; i < unfinished.size() && urgency != Urgency.REPAIR; i++) {
      BatchHistory history = unfinished.get(i);
      if (isFinished(history, nowNs)) {
        unfinished.remove(i--);
        continue;
      }
      weigh(history, nowNs);
    }
    long intervalNs = lane.shape.deadlineNs() / REVIEWS_PER_DEADLINE;
    reviewNs = unfinished.isEmpty() ? Long.MAX_VALUE : nowNs + intervalNs;
  }

  private void forgetExpired(long nowNs) {
    lane.expire(nowNs);
    for (var oldestFirst = histories.keySet().iterator(); oldestFirst.hasNext(); ) {
      LiveBatch batch = oldestFirst.next();
      if (!batch.isReleased()) {
        return;
      }
      hops.all().forEach(hop -> hop.forget(batch.number));
      oldestFirst.remove();
    }
  }

  private boolean isFinished(BatchHistory history, long nowNs) {
    for (LaneNextHop hop : hops.all()) {
      if (wants(hop, history, nowNs)) {
        return false;
      }
    }
    history.holdBack(history.waiting());
    return true;
  }

  private static boolean wants(LaneNextHop hop, BatchHistory history, long nowNs) {
    return !history.batch.isReleased()
        && nowNs <= history.batch.lastCallNs(hop.restOfWayNs())
        && history.rankBeyond(hop.held(history.batch.number)) > 0;
  }

  private void weigh(BatchHistory history, long nowNs) {
    if (history.waiting() != 0 && nowNs - sentNs < LONGEST_QUIET_NS) {
      history.holdBack(overheardRows(history.batch));
    }
    if (history.waiting() != 0 && hasRoom(nowNs)) {
      consider(history, Urgency.FRESH, 1);
    }
    for (LaneNextHop hop : hops.served()) {
      if (nowNs <= history.batch.lastCallNs(hop.restOfWayNs())) {
        double chance = history.chanceOfLack(hop, hop.held(history.batch.number), nowNs);
        Urgency claim = RepairRule.urgency(chance, history, hop, plan, share.isSlight(), nowNs);
        if (claim != Urgency.NONE && !lags(hop, nowNs)) {
          consider(history, claim, chance);
        } else if (claim != Urgency.NONE
            && spareCredit > 0
            && !anyLeader(LaneNextHop::isQueueing, nowNs)) {
          consider(history, Urgency.SPARE, chance);
        }
      }
    }
  }

  /**
   * Chooses a batch if its claim is the best so far. Among equal claims, the oldest batch that
   * probably needs a packet wins, or else the one most likely to need it.
   */
  private void consider(BatchHistory history, Urgency claim, double chance) {
    boolean likelier = chance > chosenChance && chosenChance < RepairRule.LIKELY;
    if (claim.exceeds(urgency) || (claim == urgency && likelier)) {
      chosen = history;
      urgency = claim;
      chosenChance = chance;
    }
  }

  /** The rows that every next hop has, or has probably overheard. */
  private long overheardRows(LiveBatch batch) {
    long rows = -1;
    for (LaneNextHop hop : hops.served()) {
      rows &= 1 - hop.bypassLoss() > OVERHEARD ? -1 : cellsHeld(hop, batch);
    }
    return rows;
  }

  /** Leaving out the cells that all next hops have often makes a repair shorter. */
  private long rowsToRepair(BatchHistory history) {
    long everywhere = history.batch.cells.decoded();
    for (LaneNextHop hop : hops.served()) {
      everywhere &= cellsHeld(hop, history.batch);
    }
    long rows = history.batch.cells.span().pivots() & ~everywhere;
    return (rows & ~history.waiting()) != 0 ? rows & ~history.waiting() : rows;
  }

  private static long cellsHeld(LaneNextHop hop, LiveBatch batch) {
    Subspace held = hop.held(batch.number);
    return held.pivots() & ~held.mixed() & batch.cells.decoded();
  }

  /** Whether serving a hop in full could delay another that fares much better. */
  private boolean lags(LaneNextHop hop, long nowNs) {
    for (LaneNextHop other : hops.served()) {
      if (other != hop
          && !other.isSilent(nowNs)
          && (hop.isSilent(nowNs) || 1 - hop.loss() < LAGGING_SHARE * (1 - other.loss()))) {
        return true;
      }
    }
    return false;
  }

  /** Whether {@code test} holds for any next hop that is served and does not lag. */
  private boolean anyLeader(Predicate<LaneNextHop> test, long nowNs) {
    for (LaneNextHop hop : hops.served()) {
      if (test.test(hop) && !lags(hop, nowNs)) {
        return true;
      }
    }
    return false;
  }

  /** When every hop will have room for a new row. */
  private long roomNs(long nowNs) {
    long roomNs = Long.MIN_VALUE;
    for (LaneNextHop hop : hops.served()) {
      roomNs = Math.max(roomNs, hop.roomNs(nowNs));
    }
    return roomNs;
  }

  private long transitNs() {
    long least = Long.MAX_VALUE;
    for (LaneNextHop hop : hops.all()) {
      least = Math.min(least, hop.transitNs());
    }
    return least;
  }

  private void write(Packet packet, LiveBatch batch, boolean repair, long nowNs) {
    TunnelData data = packet.tunnelData();
    data.begin(
        role, lane.name.tunnel(), lane.name.sink(), outgoing.row(), repair, outgoing.length());
    data.label(batch.number, lane.shape.deadlineNs(), lane.shape.capacity());
    long readingNs = nowNs - lane.clock.transitNs();
    data.stamp(
        lane.clock.readingUs(nowNs),
        lane.clock.transitNs() + transitNs(),
        readingNs - batch.oldestNs(),
        readingNs - batch.newestNs());
    if (anyLeader(hop -> hop.needsAsking(nowNs), nowNs)) {
      data.askForReport();
    }
    outgoing.writeTo(packet);
  }
}
