/**
 * Finds the rate at which a node should send, from its next hops' reports. Loss says little on a
 * radio, so the signal is queueing delay. Start at {@link
 * batsnet.internal.congestion.CongestionControl}.
 */
package batsnet.internal.congestion;
