/**
 * Has the JVM compile the protocol before a node's first flow. {@link
 * batsnet.internal.warmup.WarmUp} runs one between real nodes in memory, with no sockets.
 */
package batsnet.internal.warmup;
