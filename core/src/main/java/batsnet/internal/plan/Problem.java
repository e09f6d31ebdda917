package batsnet.internal.plan;

import batsnet.core.Objective;

/**
 * What to plan for.
 *
 * @param channel the three links and the source's pace
 * @param packets F, the input packets to deliver: at least 1
 * @param batchSize M, the packets that the source sends of each batch
 * @param objective what to maximise
 */
public record Problem(Channel channel, long packets, int batchSize, Objective objective) {
  /** ωM: the slots that the source takes to send one batch. */
  public double sourceSlots() {
    return channel.omega() * batchSize;
  }
}
