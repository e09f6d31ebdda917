/**
 * Drives a node on real UDP sockets with Netty. {@link batsnet.internal.udp.UdpEndpoint} is the way
 * in. One event loop owns the node; sockets are opened and mended on another thread.
 */
package batsnet.internal.udp;
