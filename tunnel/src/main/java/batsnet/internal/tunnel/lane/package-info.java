/**
 * What one node holds of one direction of a tunnel: a {@code Lane} with its live batches, the
 * memory that they share, and the clock of the lane's first node. Nothing here sends a packet.
 */
package batsnet.internal.tunnel.lane;
