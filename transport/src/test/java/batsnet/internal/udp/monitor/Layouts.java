package batsnet.internal.udp.monitor;

import static batsnet.internal.udp.monitor.Frames.CELL;
import static batsnet.internal.udp.monitor.Frames.HOST_1;
import static batsnet.internal.udp.monitor.Frames.HOST_2;
import static batsnet.internal.udp.monitor.Frames.PLAIN_RADIOTAP;
import static batsnet.internal.udp.monitor.Frames.PORT;
import static batsnet.internal.udp.monitor.Frames.QOS;
import static batsnet.internal.udp.monitor.Frames.chainedRadiotap;
import static batsnet.internal.udp.monitor.Frames.header;
import static batsnet.internal.udp.monitor.Frames.ipv4;
import static batsnet.internal.udp.monitor.Frames.subframe;
import static batsnet.internal.udp.monitor.Frames.udp;
import static org.junit.jupiter.api.Named.named;

import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** The frames that both the filter and the parser must take, and those that both must refuse. */
final class Layouts {
  static final String PAYLOAD = "b110ee";
  static final String USUAL_HEADERS = PLAIN_RADIOTAP + header("8800") + QOS;

  private Layouts() {}

  static Stream<Named<String>> wanted() {
    String packet = ipv4(PAYLOAD);
    String mesh = "00 1f 01000000";
    String proxiedMesh = "02 1f 01000000" + HOST_2 + HOST_1;
    return Stream.of(
        named("without QoS", PLAIN_RADIOTAP + header("0800") + packet),
        named("802.11n", USUAL_HEADERS + packet),
        named("a retry", PLAIN_RADIOTAP + header("8808") + QOS + packet),
        named("to an access point", PLAIN_RADIOTAP + header("8801") + QOS + packet),
        named("an empty radiotap header", "0000 0800 00000000" + header("0800") + packet),
        named("a long one", "0000 0401 00000000" + "00".repeat(252) + header("0800") + packet),
        named(
            "with a checksum", chainedRadiotap(0x10) + header("8800") + QOS + packet + "c5c5c5c5"),
        named("with bytes that no flag owns up to", USUAL_HEADERS + packet + "c5".repeat(8)),
        named(
            "padded by its driver", chainedRadiotap(0x20) + header("8800") + QOS + "0000" + packet),
        named("with HT control", PLAIN_RADIOTAP + header("8880") + QOS + "00000000" + packet),
        named("in a mesh", PLAIN_RADIOTAP + header("8803") + CELL + "0001" + mesh + packet),
        named("an A-MSDU", PLAIN_RADIOTAP + header("8800") + "8000" + subframe(packet)),
        named("one that its driver has split", PLAIN_RADIOTAP + header("8800") + "8000" + packet),
        named(
            "every extra at once",
            PLAIN_RADIOTAP
                + header("8883")
                + CELL
                + "8001 00000000"
                + subframe(proxiedMesh + packet)),
        named(
            "with IP options", USUAL_HEADERS + ipv4("0000", "11", "01010100", udp(PORT, PAYLOAD))));
  }

  static Stream<Named<String>> unwanted() {
    String datagram = udp(PORT, PAYLOAD);
    return Stream.of(
        named("a beacon", PLAIN_RADIOTAP + header("8000") + ipv4(PAYLOAD)),
        named("an acknowledgement", PLAIN_RADIOTAP + "d400 0000" + HOST_1),
        named("a frame with no body", PLAIN_RADIOTAP + header("c800") + QOS + ipv4(PAYLOAD)),
        named("ARP", USUAL_HEADERS + ipv4(PAYLOAD).replace(" 0800 ", " 0806 ")),
        named("TCP", USUAL_HEADERS + ipv4("4000", "06", "", datagram)),
        named("TCP over IPv6", USUAL_HEADERS + Frames.ipv6(PAYLOAD).replace(" 11 40 ", " 06 40 ")),
        named("another port", USUAL_HEADERS + ipv4("4000", "11", "", udp(53, PAYLOAD))),
        named("a first fragment", USUAL_HEADERS + ipv4("2000", "11", "", datagram)),
        named("a later fragment", USUAL_HEADERS + ipv4("00b9", "11", "", datagram)));
  }
}
