package batsnet.internal.udp.monitor;

import static batsnet.internal.udp.monitor.Frames.PLAIN_RADIOTAP;
import static batsnet.internal.udp.monitor.Frames.QOS;
import static batsnet.internal.udp.monitor.Frames.chainedRadiotap;
import static batsnet.internal.udp.monitor.Frames.header;
import static batsnet.internal.udp.monitor.Frames.ipv4;
import static batsnet.internal.udp.monitor.Frames.subframe;
import static batsnet.internal.udp.monitor.Layouts.PAYLOAD;
import static batsnet.internal.udp.monitor.Layouts.USUAL_HEADERS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FrameParserTest {
  @ParameterizedTest
  @MethodSource("batsnet.internal.udp.monitor.Layouts#wanted")
  void findsTheDatagramInEveryLayout(String frame) {
    assertThat(parse(frame)).containsExactly("10.77.0.1 7701 " + PAYLOAD);
  }

  @ParameterizedTest
  @MethodSource("batsnet.internal.udp.monitor.Layouts#unwanted")
  void findsNothingInOtherTraffic(String frame) {
    assertThat(parse(frame)).isEmpty();
  }

  @Test
  void takesIpv6() {
    assertThat(parse(USUAL_HEADERS + Frames.ipv6(PAYLOAD)))
        .containsExactly("fe80:0:0:0:0:0:0:1 7701 " + PAYLOAD);
  }

  @Test
  void takesEachDatagramOfAnAggregateWhateverItsPadding() {
    String tcp = ipv4("4000", "06", "", "00".repeat(21));
    StringBuilder frame = new StringBuilder(PLAIN_RADIOTAP + header("8800") + "8000");
    for (String body : List.of(ipv4("b1"), ipv4("b102"), tcp, ipv4("b10203"), ipv4("b1020304"))) {
      frame.append(subframe(body));
    }

    assertThat(parse(frame.toString()))
        .map(found -> found.substring(found.lastIndexOf(' ') + 1))
        .containsExactly("b1", "b102", "b10203", "b1020304");
  }

  @Test
  void refusesAFrameThatIsMarkedAsDamaged() {
    String rest = header("8800") + QOS + ipv4(PAYLOAD);

    assertThat(parse(chainedRadiotap(0x50) + rest)).isEmpty();
    assertThat(parse("0000 0900 02000000 40" + rest)).isEmpty();
    // With two bitmaps, four bytes of padding go before the timer.
    assertThat(parse("0000 1900 03000080 00000000 00000000 0000000000000000 40" + rest)).isEmpty();
    assertThat(parse("0000 1900 03000080 00000000 40404040 4040404040404040 00" + rest)).hasSize(1);
  }

  @Test
  void tellsOfEncryptionFromTheFirstTwoBytes() {
    assertThat(parse(PLAIN_RADIOTAP + "8841")).containsExactly("encrypted");
  }

  @Test
  void aFrameThatIsCutShortYieldsNothing() {
    byte[] whole = Frames.bytes(chainedRadiotap(0) + header("8800") + QOS + ipv4(PAYLOAD));
    for (int length = 0; length < whole.length; length++) {
      assertThat(Frames.parse(Arrays.copyOf(whole, length))).isEmpty();
    }
  }

  private static List<String> parse(String frame) {
    return Frames.parse(Frames.bytes(frame));
  }
}
