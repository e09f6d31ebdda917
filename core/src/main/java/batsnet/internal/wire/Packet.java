package batsnet.internal.wire;

import batsnet.internal.crypto.ChaChaPoly;
import java.nio.ByteBuffer;
import java.util.Objects;

/**
 * A reusable buffer for one datagram, with the header that all types share.
 *
 * <pre>
 *  0         1      2            10         14           22
 * +---------+------+------------+----------+------------+--- ... ---+----------+
 * | version | type | sender (8) | seq. (4) | transfer(8)|   body    | tag (16) |
 * +---------+------+------------+----------+------------+--- ... ---+----------+
 * </pre>
 *
 * <p>Sender and sequence number together are the nonce of the tag. Read nothing but {@link
 * #version} before the tag has been verified and {@link #isWellFormed} has passed.
 */
public final class Packet {
  public static final int VERSION = 1;
  public static final int TYPE_OFFSET = 1;

  /** The version byte's high nibble, which tells batsnet from stray traffic. */
  public static final int MARK = 0xB0;

  static final int SENDER = 2;
  static final int SEQUENCE = 10;
  static final int TRANSFER = 14;
  static final int BODY = 22;
  static final int TAG_BYTES = ChaChaPoly.TAG_BYTES;

  final ByteBuffer buffer = ByteBuffer.allocate(Limits.MAX_MTU);
  private final Data data = new Data(this);
  private final TunnelData tunnelData = new TunnelData(this);
  private final Version1Report report = new Version1Report(this);
  private final BatchEntries entries = new BatchEntries(this);
  private int length;

  /** The backing array, of which the first {@link #length} bytes are the datagram. */
  public byte[] bytes() {
    return buffer.array();
  }

  public int length() {
    return length;
  }

  /** Declares how much of {@link #bytes} a received datagram fills. */
  public void setLength(int length) {
    this.length = Objects.checkIndex(length, buffer.capacity() + 1);
  }

  /** The protocol version, or -1 if this is no batsnet packet. */
  public int version() {
    return length > 0 && (buffer.get(0) & 0xF0) == MARK ? buffer.get(0) & 0x0F : -1;
  }

  /** Whether there is room for a header and a tag. */
  public boolean isFramed() {
    return length >= BODY + TAG_BYTES;
  }

  /** Whether the type is known and the body obeys its layout and the {@link Limits}. */
  public boolean isWellFormed() {
    PacketType type = PacketType.of(buffer.get(TYPE_OFFSET));
    if (type == null || !isFramed()) {
      return false;
    }
    return switch (type) {
      case SOURCE_DATA -> data.isWellFormed() && data.index() >= 0;
      case RELAY_DATA -> data.isWellFormed();
      case SOURCE_PROBE, RELAY_PROBE -> Probe.isWellFormed(this);
      case SINK_REPORT -> report.isWellFormed();
      case SINK_RECEIPT, RELAY_RECEIPT -> Receipt.isWellFormed(this);
      case SINK_HOP_REPORT, RELAY_HOP_REPORT -> HopReport.isWellFormed(this);
      case SOURCE_WAY_BACK_REPORT, RELAY_WAY_BACK_REPORT -> HopReport.isWellFormed(this);
      case SOURCE_TUNNEL_DATA, RELAY_TUNNEL_DATA, SINK_WAY_BACK_DATA, RELAY_WAY_BACK_DATA ->
          tunnelData.isWellFormed();
      case SOURCE_SPACING, RELAY_SPACING -> ReportSpacing.isWellFormed(this);
      case SOURCE_ROUTING, RELAY_ROUTING, SINK_ROUTING -> RoutingPacket.read(this) != null;
      case SOURCE_MAP, RELAY_MAP, SINK_MAP -> MapPacket.read(this) != null;
    };
  }

  public PacketType type() {
    return Objects.requireNonNull(PacketType.of(buffer.get(TYPE_OFFSET)));
  }

  public long sender() {
    return buffer.getLong(SENDER);
  }

  /** Whether the sender says which hop it is, as all releases after 0.1.0 do. */
  public boolean declaresHop() {
    return type().sender().allowsHop(Numbering.declaredHop(sender()));
  }

  /** The sender's {@link Hop}. */
  public int hop() {
    return declaresHop() ? Numbering.declaredHop(sender()) : type().sender().usualHop();
  }

  /** The low bits of the number of the route that it was sent along, or {@link Place#BY_HAND}. */
  public int route() {
    return declaresHop() ? Numbering.declaredRoute(sender()) : Place.BY_HAND;
  }

  public int sequence() {
    return buffer.getInt(SEQUENCE);
  }

  public long transfer() {
    return buffer.getLong(TRANSFER);
  }

  /** This packet seen as data. */
  public Data data() {
    return data;
  }

  /** This packet seen as a tunnel's. */
  public TunnelData tunnelData() {
    return tunnelData;
  }

  /** This packet seen as a report. */
  public Version1Report version1Report() {
    return report;
  }

  /** The entries of this packet, which is a {@link HopReport}. */
  public BatchEntries entries() {
    return entries;
  }

  /** Starts a packet whose body is a copy of {@code body}: how a relay passes on what ends say. */
  public void wrap(PacketType type, long transfer, byte[] body) {
    begin(type, transfer, body.length);
    buffer.put(BODY, body);
  }

  /** A copy of the body. */
  public byte[] copyBody() {
    byte[] body = new byte[bodyBytes()];
    buffer.get(BODY, body);
    return body;
  }

  /** Writes the header, all but sender and sequence number, and leaves room for the tag. */
  void begin(PacketType type, long transfer, int bodyBytes) {
    setLength(BODY + bodyBytes + TAG_BYTES);
    buffer.put(0, (byte) (MARK | VERSION)).put(TYPE_OFFSET, (byte) type.code);
    buffer.putLong(TRANSFER, transfer);
  }

  int bodyBytes() {
    return length - BODY - TAG_BYTES;
  }

  /** The body, to be read or written in order. */
  ByteBuffer body() {
    return buffer.slice(BODY, bodyBytes());
  }

  int unsignedByte(int offset) {
    return Byte.toUnsignedInt(buffer.get(offset));
  }
}
