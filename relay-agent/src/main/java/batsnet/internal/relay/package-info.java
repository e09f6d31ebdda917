/**
 * The relay's node and its flows. {@link batsnet.internal.relay.RelayNode} shares the line among
 * the flows, and each flow measures and plans with the package {@code tuning}. A {@code FileFlow}
 * leaves its batches to the package {@code batch}, and a {@code TunnelFlow} to {@code
 * batsnet.internal.tunnel.crossing}. {@code FileShare} makes files yield to tunnels.
 */
package batsnet.internal.relay;
