/**
 * Lossy links, measured and emulated.
 *
 * <p>To measure, a {@link batsnet.internal.link.SequenceWindow} turns sequence numbers into counts
 * and a {@link batsnet.internal.link.LossEstimator} turns counts into a loss rate and a burst
 * length. To emulate, {@link batsnet.internal.link.Air} loses, delays and repeats packets as {@link
 * batsnet.internal.link.LinkSettings} describes. Neither allocates per packet.
 */
package batsnet.internal.link;
