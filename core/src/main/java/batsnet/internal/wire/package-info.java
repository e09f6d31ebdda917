/**
 * The wire format and its cryptography, defined here and nowhere else. {@link
 * batsnet.internal.wire.Packet} has the header and the tag, and {@link
 * batsnet.internal.wire.PacketType} lists the bodies. A file travels as {@code Data} that codes an
 * {@code Envelope}, and a tunnel as {@code TunnelData} that codes cells of {@code Frame}s. The two
 * ends talk by {@code Probe} and {@code Receipt}, and neighbours by {@code HopReport}. All integers
 * are big-endian.
 */
package batsnet.internal.wire;
