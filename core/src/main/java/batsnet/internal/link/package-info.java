/**
 * Measures a link. A {@link batsnet.internal.link.SequenceWindow} turns sequence numbers into
 * counts, and a {@link batsnet.internal.link.LossEstimator} turns counts into a loss rate and a
 * burst length. Neither allocates per packet.
 */
package batsnet.internal.link;
