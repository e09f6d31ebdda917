package batsnet.internal.udp.monitor;

import static batsnet.internal.udp.monitor.FrameLayout.DATA;
import static batsnet.internal.udp.monitor.FrameLayout.DESTINATION_PORT;
import static batsnet.internal.udp.monitor.FrameLayout.ETHER_TYPE;
import static batsnet.internal.udp.monitor.FrameLayout.FLAGS;
import static batsnet.internal.udp.monitor.FrameLayout.FRAGMENT_MASK;
import static batsnet.internal.udp.monitor.FrameLayout.IPV4;
import static batsnet.internal.udp.monitor.FrameLayout.IPV4_FRAGMENT;
import static batsnet.internal.udp.monitor.FrameLayout.IPV4_PROTOCOL;
import static batsnet.internal.udp.monitor.FrameLayout.IPV6;
import static batsnet.internal.udp.monitor.FrameLayout.IPV6_BYTES;
import static batsnet.internal.udp.monitor.FrameLayout.IPV6_NEXT_HEADER;
import static batsnet.internal.udp.monitor.FrameLayout.KIND;
import static batsnet.internal.udp.monitor.FrameLayout.KIND_MASK;
import static batsnet.internal.udp.monitor.FrameLayout.MOST_EXTRA_BYTES;
import static batsnet.internal.udp.monitor.FrameLayout.PROTECTED;
import static batsnet.internal.udp.monitor.FrameLayout.RADIOTAP_LENGTH;
import static batsnet.internal.udp.monitor.FrameLayout.SHORTEST_HEADER_BYTES;
import static batsnet.internal.udp.monitor.FrameLayout.SNAP;
import static batsnet.internal.udp.monitor.FrameLayout.SNAP_BYTES;
import static batsnet.internal.udp.monitor.FrameLayout.UDP;
import static batsnet.internal.udp.monitor.FrameLayout.UDP_BYTES;

import java.nio.ByteBuffer;

/** Takes the UDP datagrams out of a frame that a monitor has heard. It throws on no input. */
public final class FrameParser {
  /** Gets what a frame holds. The buffers are valid during the call. */
  public interface Handler {
    /** {@code address} is the sender's, of 4 or 16 bytes. */
    void datagram(byte[] address, int port, ByteBuffer payload);

    void encryptedFrame();
  }

  // Radiotap has one or more bitmaps of the fields that follow, each aligned to its own size.
  private static final int FIRST_BITMAP = 4;
  private static final int HAS_TIMER = 0x01;
  private static final int HAS_FLAGS = 0x02;
  private static final int HAS_NEXT_BITMAP = 0x80;
  private static final int BAD_CHECKSUM = 0x40;

  private static final int IPV4_LENGTH = 2;
  private static final int IPV4_SOURCE = 12;
  private static final int IPV4_BYTES = 20;
  private static final int IPV6_LENGTH = 4;
  private static final int IPV6_SOURCE = 8;
  private static final int UDP_LENGTH = 4;
  private static final int END = Integer.MAX_VALUE;

  private final int port;
  private final Handler handler;

  /** Only datagrams for {@code port} reach the handler. */
  public FrameParser(int port, Handler handler) {
    this.port = port;
    this.handler = handler;
  }

  /** The frame lies between 0 and the buffer's limit. */
  public void parse(ByteBuffer frame) {
    if (frame.limit() < FIRST_BITMAP) {
      return;
    }
    int header = Short.toUnsignedInt(Short.reverseBytes(frame.getShort(RADIOTAP_LENGTH)));
    if (header < FIRST_BITMAP + Integer.BYTES
        || header + FLAGS >= frame.limit()
        || isDamaged(frame, header)
        || (frame.get(header + KIND) & KIND_MASK) != DATA) {
      return;
    }
    if ((frame.get(header + FLAGS) & PROTECTED) != 0) {
      handler.encryptedFrame();
      return;
    }
    int next = header + SHORTEST_HEADER_BYTES;
    while (next != END) {
      int snap = findSnap(frame, next);
      int end = snap == END ? END : takePacket(frame, snap);
      // A subframe of an A-MSDU starts at an even distance from the one before.
      next = end == END ? END : end + ((end - snap) & 1);
    }
  }

  /** The tag would catch a damaged payload, but not a damaged address. */
  private static boolean isDamaged(ByteBuffer frame, int radiotapBytes) {
    int fields = FIRST_BITMAP + Integer.BYTES;
    while (fields < radiotapBytes && (frame.get(fields - 1) & HAS_NEXT_BITMAP) != 0) {
      fields += Integer.BYTES;
    }
    int present = frame.get(FIRST_BITMAP);
    int flags = (present & HAS_TIMER) == 0 ? fields : ((fields + 7) & ~7) + Long.BYTES;
    return (present & HAS_FLAGS) != 0
        && (flags >= radiotapBytes || (frame.get(flags) & BAD_CHECKSUM) != 0);
  }

  private static int findSnap(ByteBuffer frame, int from) {
    int last = Math.min(from + MOST_EXTRA_BYTES, frame.limit() - SNAP_BYTES - IPV4_BYTES);
    for (int at = from; at <= last; at += 2) {
      if (frame.getInt(at) == SNAP) {
        return at;
      }
    }
    return END;
  }

  /** Returns where the IP packet behind a SNAP header ends, if there is a whole one. */
  private int takePacket(ByteBuffer frame, int snap) {
    int ip = snap + SNAP_BYTES;
    int type = half(frame, snap + ETHER_TYPE);
    boolean ipv4 = type == IPV4;
    int udp = ip + (ipv4 ? Integer.BYTES * (frame.get(ip) & 0x0F) : IPV6_BYTES);
    int end = ipv4 ? ip + half(frame, ip + IPV4_LENGTH) : udp + half(frame, ip + IPV6_LENGTH);
    if (!(ipv4 || type == IPV6) || udp < ip + IPV4_BYTES || end < udp || end > frame.limit()) {
      return END;
    }
    boolean whole = !ipv4 || (half(frame, ip + IPV4_FRAGMENT) & FRAGMENT_MASK) == 0;
    if (whole
        && frame.get(ip + (ipv4 ? IPV4_PROTOCOL : IPV6_NEXT_HEADER)) == UDP
        && end - udp >= UDP_BYTES
        && half(frame, udp + UDP_LENGTH) == end - udp
        && half(frame, udp + DESTINATION_PORT) == port) {
      byte[] address = new byte[ipv4 ? 4 : 16];
      frame.get(ip + (ipv4 ? IPV4_SOURCE : IPV6_SOURCE), address);
      handler.datagram(
          address, half(frame, udp), frame.slice(udp + UDP_BYTES, end - udp - UDP_BYTES));
    }
    return end;
  }

  private static int half(ByteBuffer frame, int at) {
    return Short.toUnsignedInt(frame.getShort(at));
  }
}
