/** Sending from a Java program. Start at {@link batsnet.source.Sender#builder}. */
package batsnet.source;
