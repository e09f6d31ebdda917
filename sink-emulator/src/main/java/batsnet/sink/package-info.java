/** Receiving in a Java program. Start at {@link batsnet.sink.Receiver#builder}. */
package batsnet.sink;
