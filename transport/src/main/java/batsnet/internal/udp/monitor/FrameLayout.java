package batsnet.internal.udp.monitor;

/**
 * Where things are in a frame, for the filter and the parser alike.
 *
 * <pre>
 * +----------+---------------+ - - - +----------+----+-----+---------+ - - - - - - - - - + - - +
 * | radiotap | 802.11 (24 B) | extra | SNAP (8) | IP | UDP | payload | extra, SNAP, IP...  FCS |
 * +----------+---------------+ - - - +----------+----+-----+---------+ - - - - - - - - - + - - +
 * </pre>
 *
 * <p>The extra bytes may be a fourth address (6), QoS control (2), HT control (4), a driver's
 * padding (2), an A-MSDU's subframe header (14) and a mesh header (6 to 18). Drivers do not all
 * flag their padding and checksum truly, nor an A-MSDU that they have already split. So the SNAP
 * header is searched for, and lengths are taken from IP. A false match fails at batsnet's tag.
 */
final class FrameLayout {
  /** In the radiotap header, whose numbers are little-endian. */
  static final int RADIOTAP_LENGTH = 2;

  // In the 802.11 header.
  static final int KIND = 0;
  static final int FLAGS = 1;
  static final int RECEIVER = 4;
  static final int TRANSMITTER = 10;
  static final int SHORTEST_HEADER_BYTES = 24;

  // The bits of KIND that say version 0, a data frame, and one that has a body.
  static final int KIND_MASK = 0x4F;
  static final int DATA = 0x08;

  /** The bit of FLAGS that says that the body is encrypted. */
  static final int PROTECTED = 0x40;

  /** Their number is always even. */
  static final int MOST_EXTRA_BYTES = 44;

  // A SNAP header starts with these four bytes, and ends with the EtherType.
  static final int SNAP = 0xAAAA0300;
  static final int ETHER_TYPE = 6;
  static final int SNAP_BYTES = 8;
  static final int IPV4 = 0x0800;
  static final int IPV6 = 0x86DD;

  // In the IP headers.
  static final int IPV4_FRAGMENT = 6;
  static final int IPV4_PROTOCOL = 9;
  static final int IPV6_NEXT_HEADER = 6;
  static final int IPV6_BYTES = 40;
  static final int UDP = 17;

  /** The bits of IPV4_FRAGMENT that only a part of a datagram has. */
  static final int FRAGMENT_MASK = 0x3FFF;

  // In the UDP header.
  static final int DESTINATION_PORT = 2;
  static final int UDP_BYTES = 8;

  private FrameLayout() {}
}
