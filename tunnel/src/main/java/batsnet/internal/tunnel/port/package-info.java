/**
 * Joins an end of a tunnel to real sockets and threads. {@code UdpPort} exchanges datagrams with
 * the user's program, and {@code UdpTunnel} hands them to the node's thread.
 */
package batsnet.internal.tunnel.port;
