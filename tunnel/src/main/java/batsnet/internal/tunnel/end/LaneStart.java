package batsnet.internal.tunnel.end;

import batsnet.internal.transport.Outbound;
import batsnet.internal.tunnel.lane.Lane;
import batsnet.internal.tunnel.repair.LaneSender;
import batsnet.internal.tunnel.repair.Urgency;

/** A lane at its first node. A cell is made only when it can leave at once. */
final class LaneStart {
  final Inlet inlet;
  final LaneSender sender;

  private final Lane lane;

  LaneStart(Lane lane, LaneSender sender, Inlet inlet) {
    this.lane = lane;
    this.sender = sender;
    this.inlet = inlet;
  }

  /** Does what has fallen due, and returns when to call again. */
  long advance(long nowNs) {
    inlet.linger().setQueueing(sender.hops().first().queueingNs());
    return Math.min(inlet.advance(nowNs), sender.advance(nowNs));
  }

  /** Writes the next packet, if there is one and it may go. */
  boolean poll(Outbound out, long nowNs) {
    Urgency urgency = sender.urgency(nowNs);
    boolean newCell =
        Urgency.FRESH.exceeds(urgency) && inlet.isReady(nowNs) && sender.hasRoom(nowNs);
    if (!(newCell || urgency != Urgency.NONE) || !sender.maySend()) {
      return false;
    }
    if (newCell) {
      Inlet.Cell cell = inlet.nextCell(nowNs);
      lane.append(cell.bytes(), cell.enteredNs(), sender, nowNs);
    }
    if (sender.urgency(nowNs) == Urgency.NONE) {
      return false;
    }
    sender.send(out, nowNs);
    return true;
  }

  void close() {
    lane.close();
  }
}
