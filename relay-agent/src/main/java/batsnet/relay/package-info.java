/** Runs a relay inside a Java program. Start at {@link batsnet.relay.Relay#builder}. */
package batsnet.relay;
