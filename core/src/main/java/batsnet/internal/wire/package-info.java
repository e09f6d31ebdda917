/**
 * The wire format and its cryptography, defined here and nowhere else. {@link
 * batsnet.internal.wire.Packet} is the frame; {@link batsnet.internal.wire.Data}, {@link
 * batsnet.internal.wire.Probe}, {@link batsnet.internal.wire.Report} and {@link
 * batsnet.internal.wire.Receipt} are its bodies. All integers are big-endian.
 */
package batsnet.internal.wire;
