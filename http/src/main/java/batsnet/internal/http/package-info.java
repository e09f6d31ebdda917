/**
 * A small HTTP server for watching and steering a node. It has a thread of its own, so that no
 * client can hold up packets, and a bound on all that a client can make it keep.
 */
package batsnet.internal.http;
