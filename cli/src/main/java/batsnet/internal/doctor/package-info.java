/**
 * Whether this host suits a node: its JVM, socket limits, radios and speed. Nothing here changes a
 * setting or sends a packet.
 */
package batsnet.internal.doctor;
