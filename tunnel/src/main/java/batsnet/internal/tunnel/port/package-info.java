/**
 * Joins an end of a tunnel to real sockets and threads. A {@code ListeningPort} at a source and a
 * {@code DeliveringPort} at a sink exchange datagrams with the user's program, and a {@code
 * TunPort} exchanges IP packets with the host. {@code UdpTunnel} runs the node, and {@code
 * NodeThread} hands it what the ports have read.
 */
package batsnet.internal.tunnel.port;
