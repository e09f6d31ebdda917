package batsnet.internal.wire;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/** An address of a network device, and how many of its first bits name its subnet. */
public record HostAddress(InetAddress address, int prefixLength) {
  /** The address of 4 or 16 bytes that is next in a buffer. */
  public static InetAddress read(ByteBuffer from, int bytes) {
    byte[] address = new byte[bytes];
    from.get(address);
    try {
      return InetAddress.getByAddress(address);
    } catch (UnknownHostException wrongLength) {
      throw new BufferUnderflowException();
    }
  }

  public boolean sharesSubnetWith(InetAddress other) {
    byte[] own = address.getAddress();
    byte[] theirs = other.getAddress();
    BigInteger difference = new BigInteger(1, own).xor(new BigInteger(1, theirs));
    return own.length == theirs.length
        && difference.bitLength() <= Byte.SIZE * own.length - prefixLength;
  }
}
