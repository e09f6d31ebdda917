package batsnet.internal.relay.batch;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells when the hop before has finished with a batch: at its last packet, at a packet of a later
 * batch, or when its last packet is overdue. A relay that waits for that knows the batch's rank.
 */
final class BatchEnds {
  /** How long past its last packet's time a batch stays open, in the sender's packet times. */
  private static final double GRACE = 0.25;

  // A flow has paused after this long, or the time of this many batches if that is more.
  private static final long MIN_PAUSE_NS = 20_000_000;
  private static final int PAUSE_BATCHES = 3;

  private final BatchBuffer buffer;

  /** The latest batch that the nearest earlier hop has reached. */
  private @Nullable HeldBatch front;

  private long frontSerial;
  private long frontEndsNs = Long.MAX_VALUE;
  private long pauseNs = Long.MAX_VALUE;

  BatchEnds(BatchBuffer buffer) {
    this.buffer = buffer;
  }

  /**
   * Takes a packet. The caller reconsiders its batch.
   *
   * @param leads whether it is the newest from the nearest earlier hop
   * @param packetsLeft how many more of the batch that hop is expected to send
   * @param intervalNs the time that it takes for one
   */
  void hear(
      HeldBatch batch,
      boolean leads,
      int packetsLeft,
      double intervalNs,
      SendRule rule,
      long nowNs) {
    pauseNs =
        nowNs + Math.max(MIN_PAUSE_NS, (long) (PAUSE_BATCHES * buffer.batchSize() * intervalNs));
    int ahead = front == null || front.serial() != frontSerial ? 1 : batch.id() - front.id();
    if (ahead < 0 && -ahead * (long) buffer.batchSize() < buffer.packets()) {
      batch.setEnded(true);
    } else if (leads) {
      if (ahead != 0) {
        endBefore(batch, rule);
      }
      front = batch;
      frontSerial = batch.serial();
      batch.setEnded(packetsLeft == 0);
      frontEndsNs =
          packetsLeft == 0 ? Long.MAX_VALUE : nowNs + (long) ((packetsLeft + GRACE) * intervalNs);
    }
  }

  /** Ends the batches that are overdue, and returns when to call again. */
  long advance(SendRule rule, long nowNs) {
    if (nowNs >= frontEndsNs && front != null) {
      frontEndsNs = Long.MAX_VALUE;
      end(front, rule);
    }
    if (nowNs >= pauseNs) {
      pauseNs = Long.MAX_VALUE;
      buffer.held().forEach(batch -> end(batch, rule));
    }
    return Math.min(frontEndsNs, pauseNs);
  }

  /** Whether packets have stopped coming. */
  boolean hasPaused() {
    return pauseNs == Long.MAX_VALUE;
  }

  private void endBefore(HeldBatch next, SendRule rule) {
    List<HeldBatch> held = buffer.held();
    for (int i = 0; i < held.size(); i++) {
      if (held.get(i) == front || held.get(i).id() - next.id() < 0) {
        end(held.get(i), rule);
      }
    }
  }

  private void end(HeldBatch batch, SendRule rule) {
    if (!batch.hasEnded()) {
      batch.setEnded(true);
      buffer.reconsider(batch, rule);
    }
  }
}
