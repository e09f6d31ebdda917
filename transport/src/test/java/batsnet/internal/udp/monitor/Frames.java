package batsnet.internal.udp.monitor;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Frames as monitors give them, in hexadecimal digits, from host 1 to host 2. */
final class Frames {
  static final int PORT = 7700;
  static final String HOST_1 = "020000000001";
  static final String HOST_2 = "020000000002";
  static final String CELL = "02ba75007700";

  /** Flags, rate, channel, signal, antenna and receive flags. */
  static final String PLAIN_RADIOTAP = "0000 1200 2e480000 00 0c 6c09a000 d0 00 0000";

  static final String QOS = "0000";

  private Frames() {}

  /** That of a radio with two chains: three bitmaps, a timer, and then the flags. */
  static String chainedRadiotap(int flags) {
    return "0000 2600 2b4008a0 200800a0 20080000 1122334455667788 %02x00 6c09a004 d0 00 0000 070005 d0"
        .formatted(flags);
  }

  /** The first 24 bytes of a header, whose frame control field is given. */
  static String header(String control) {
    return control + "2c00" + HOST_2 + HOST_1 + CELL + "1000";
  }

  static String udp(int port, String payload) {
    return "1e15 %04x %04x 0000 %s".formatted(port, 8 + length(payload), payload);
  }

  static String ipv4(String payload) {
    return ipv4("4000", "11", "", udp(PORT, payload));
  }

  static String ipv4(String fragment, String protocol, String options, String body) {
    return "aaaa03000000 0800 4%x00 %04x 0001 %s 40 %s 0000 0a4d0001 0a4d0002 %s %s"
        .formatted(
            5 + length(options) / 4,
            20 + length(options + body),
            fragment,
            protocol,
            options,
            body);
  }

  static String ipv6(String payload) {
    return "aaaa03000000 86dd 60000000 %04x 11 40 fe80%028x fe80%028x %s"
        .formatted(8 + length(payload), 1, 2, udp(PORT, payload));
  }

  /** One of an A-MSDU, padded to a multiple of four bytes. */
  static String subframe(String body) {
    String whole = HOST_2 + HOST_1 + "%04x".formatted(length(body)) + body;
    return whole + "00".repeat(-length(whole) & 3);
  }

  static byte[] bytes(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  /** What the parser finds, each as "ADDRESS PORT PAYLOAD" or "encrypted". */
  static List<String> parse(byte[] frame) {
    List<String> found = new ArrayList<>();
    var handler =
        new FrameParser.Handler() {
          @Override
          public void datagram(byte[] address, int port, ByteBuffer payload) {
            byte[] content = new byte[payload.remaining()];
            payload.get(content);
            found.add(text(address) + " " + port + " " + HexFormat.of().formatHex(content));
          }

          @Override
          public void encryptedFrame() {
            found.add("encrypted");
          }
        };
    new FrameParser(PORT, handler).parse(ByteBuffer.wrap(frame));
    return found;
  }

  private static int length(String digits) {
    return bytes(digits).length;
  }

  private static String text(byte[] address) {
    try {
      return InetAddress.getByAddress(address).getHostAddress();
    } catch (UnknownHostException wrongLength) {
      throw new AssertionError(wrongLength);
    }
  }
}
