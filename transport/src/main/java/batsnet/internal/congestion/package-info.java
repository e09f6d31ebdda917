/**
 * When a packet may go. A {@link batsnet.internal.congestion.Transmitter} keeps one table of the
 * {@link batsnet.internal.congestion.Neighbour}s that report on its packets, and each has a {@code
 * RateController}. Loss says little on a radio, so the signal is queueing delay.
 */
package batsnet.internal.congestion;
