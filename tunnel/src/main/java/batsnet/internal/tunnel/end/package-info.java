/**
 * The two ends of a tunnel, {@code TunnelSource} and {@code TunnelSink}. An {@code Inlet} packs
 * datagrams into encrypted cells, and an {@code Outlet} verifies, orders and delivers them. Nothing
 * here opens a socket.
 */
package batsnet.internal.tunnel.end;
