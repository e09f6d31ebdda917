package batsnet.internal.wire;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Whom an IPv4 or IPv6 packet is from, and whom it is for. */
public record IpHeader(InetAddress source, InetAddress destination) {
  /** Null if the bytes are no such packet. */
  public static @Nullable IpHeader read(byte[] packet) {
    int version = packet.length == 0 ? 0 : Byte.toUnsignedInt(packet[0]) >>> 4;
    int offset = version == 4 ? 12 : 8;
    int bytes = version == 4 ? 4 : 16;
    if ((version != 4 && version != 6) || packet.length < offset + 2 * bytes) {
      return null;
    }
    ByteBuffer addresses = ByteBuffer.wrap(packet).position(offset);
    return new IpHeader(HostAddress.read(addresses, bytes), HostAddress.read(addresses, bytes));
  }
}
