/**
 * Has the JVM compile the protocol before a node's first transfer. {@link
 * batsnet.internal.warmup.WarmUp} runs one transfer between real nodes in memory, with no sockets.
 */
package batsnet.internal.warmup;
