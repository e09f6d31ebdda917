package batsnet.internal.wire;

/**
 * Asks one next hop to report less often, so that all of them together take a small share of the
 * channel. It is sent in answer to each {@link HopReport} that shows another spacing.
 *
 * @param factor how many times the usual number of packets to leave between reports, 1 to 255
 */
public record ReportSpacing(int factor) {
  /** Reads a well-formed request. */
  public static ReportSpacing read(Packet packet) {
    return new ReportSpacing(packet.unsignedByte(Packet.BODY));
  }

  public void write(Packet packet, Role sender, long transfer) {
    PacketType type = sender == Role.SOURCE ? PacketType.SOURCE_SPACING : PacketType.RELAY_SPACING;
    packet.wrap(type, transfer, new byte[] {(byte) factor});
  }

  static boolean isWellFormed(Packet packet) {
    return packet.bodyBytes() == 1 && packet.unsignedByte(Packet.BODY) > 0;
  }
}
