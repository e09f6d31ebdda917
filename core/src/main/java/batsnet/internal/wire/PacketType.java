package batsnet.internal.wire;

import org.jspecify.annotations.Nullable;

/**
 * What a packet holds and who sent it. In the code, the high nibble is the body and the low one the
 * sender's role; the unused values leave room for other kinds of flow and for further relays.
 */
public enum PacketType {
  SOURCE_DATA(0x10, Role.SOURCE),
  RELAY_DATA(0x11, Role.RELAY),
  SOURCE_PROBE(0x20, Role.SOURCE),
  RELAY_PROBE(0x21, Role.RELAY),
  SINK_REPORT(0x3F, Role.SINK),
  SINK_RECEIPT(0x4F, Role.SINK),
  RELAY_RECEIPT(0x41, Role.RELAY);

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

  public boolean isData() {
    return this == SOURCE_DATA || this == RELAY_DATA;
  }

  /** Whether a node of this role has a use for the packet. */
  public boolean isFor(Role receiver) {
    return switch (receiver) {
      case SOURCE -> this == SINK_RECEIPT || this == RELAY_RECEIPT;
      case RELAY -> sender != Role.RELAY;
      case SINK -> towardSink();
    };
  }

  boolean towardSink() {
    return isData() || this == SOURCE_PROBE || this == RELAY_PROBE;
  }
}
