package batsnet.internal.wire;

import org.jspecify.annotations.Nullable;

/**
 * What a packet holds and who sent it. In the code, the high nibble is the body and the low one the
 * sender's role; the unused values leave room for other kinds of flow.
 */
public enum PacketType {
  SOURCE_DATA(0x10, Role.SOURCE),
  RELAY_DATA(0x11, Role.RELAY),
  SOURCE_PROBE(0x20, Role.SOURCE),
  RELAY_PROBE(0x21, Role.RELAY),
  SINK_REPORT(0x3F, Role.SINK),
  SINK_RECEIPT(0x4F, Role.SINK),
  RELAY_RECEIPT(0x41, Role.RELAY),
  SINK_HOP_REPORT(0x5F, Role.SINK),
  RELAY_HOP_REPORT(0x51, Role.RELAY),
  SOURCE_SPACING(0x60, Role.SOURCE),
  RELAY_SPACING(0x61, Role.RELAY),
  SOURCE_TUNNEL_DATA(0x70, Role.SOURCE),
  RELAY_TUNNEL_DATA(0x71, Role.RELAY),
  SINK_WAY_BACK_DATA(0x8F, Role.SINK),
  RELAY_WAY_BACK_DATA(0x81, Role.RELAY),
  SOURCE_WAY_BACK_REPORT(0x90, Role.SOURCE),
  RELAY_WAY_BACK_REPORT(0x91, Role.RELAY),
  SOURCE_ROUTING(0xA0, Role.SOURCE),
  RELAY_ROUTING(0xA1, Role.RELAY),
  SINK_ROUTING(0xAF, Role.SINK),
  SOURCE_MAP(0xB0, Role.SOURCE),
  RELAY_MAP(0xB1, Role.RELAY),
  SINK_MAP(0xBF, Role.SINK);

  private static final @Nullable PacketType[] BY_CODE = new PacketType[256];

  static {
    for (PacketType type : values()) {
      BY_CODE[type.code] = type;
    }
  }

  final int code;
  private final Role sender;

  PacketType(int code, Role sender) {
    this.code = code;
    this.sender = sender;
  }

  /** The type that a datagram's second byte claims, or null if it names none. */
  public static @Nullable PacketType of(byte code) {
    return BY_CODE[code & 0xFF];
  }

  public Role sender() {
    return sender;
  }

  /** Whether this is a file's data. */
  public boolean isData() {
    return this == SOURCE_DATA || this == RELAY_DATA;
  }

  public boolean isProbe() {
    return this == SOURCE_PROBE || this == RELAY_PROBE;
  }

  public boolean isSpacing() {
    return this == SOURCE_SPACING || this == RELAY_SPACING;
  }

  /** Whether this is a {@link RoutingPacket}, which belongs to no direction. */
  public boolean isRouting() {
    return this == SOURCE_ROUTING || this == RELAY_ROUTING || this == SINK_ROUTING;
  }

  /** Whether this is a {@link MapPacket}, which belongs to no direction either. */
  public boolean isMap() {
    return this == SOURCE_MAP || this == RELAY_MAP || this == SINK_MAP;
  }

  /** Whether the packet is part of a transfer or a tunnel. */
  public boolean isOfFlow() {
    return !isRouting() && !isMap();
  }

  /** Whether this is {@link TunnelData}, in either direction. */
  public boolean isTunnelData() {
    return this == SOURCE_TUNNEL_DATA || this == RELAY_TUNNEL_DATA || isWayBackData();
  }

  /** Whether this is a {@link HopReport} on packets that went toward the sink. */
  public boolean isHopReport() {
    return this == SINK_HOP_REPORT || this == RELAY_HOP_REPORT;
  }

  /** Whether this is a {@link HopReport} on a tunnel's way back, and so goes toward the sink. */
  public boolean isWayBackReport() {
    return this == SOURCE_WAY_BACK_REPORT || this == RELAY_WAY_BACK_REPORT;
  }

  /** Whether this reports, in the old or the new format, on packets that went toward the sink. */
  public boolean isReport() {
    return this == SINK_REPORT || isHopReport();
  }

  /** Whether the packet is meant for a later hop than its sender's. */
  public boolean towardSink() {
    return !isReport() && this != SINK_RECEIPT && this != RELAY_RECEIPT && !isWayBackData();
  }

  /** Whether the packet serves whichever later hop hears it, and not only its addressee. */
  public boolean mayBeOverheard() {
    return towardSink() && isOfFlow() && !isSpacing();
  }

  /** Whether some node of this role has a use for the packet. For a relay, its hop decides. */
  public boolean isFor(Role receiver) {
    if (!isOfFlow()) {
      return isMap() || receiver == Role.RELAY || receiver != sender;
    }
    return switch (receiver) {
      case SOURCE -> !towardSink() && this != SINK_REPORT;
      case RELAY -> true;
      case SINK -> towardSink();
    };
  }

  private boolean isWayBackData() {
    return this == SINK_WAY_BACK_DATA || this == RELAY_WAY_BACK_DATA;
  }
}
