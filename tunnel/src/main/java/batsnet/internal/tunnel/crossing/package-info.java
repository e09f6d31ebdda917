/**
 * A tunnel at a relay. {@code TunnelRelay} has a {@code LaneCrossing} for each lane, which joins a
 * receiver to a sender. A relay never decrypts a cell.
 */
package batsnet.internal.tunnel.crossing;
