/**
 * Source, relays and sinks together. {@link batsnet.internal.testbed.Testbed} runs them on loopback
 * sockets, and {@link batsnet.internal.testbed.Simulator} runs the same classes in virtual time.
 */
package batsnet.internal.testbed;
