package batsnet.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The frames by which the ends of a named stream meet. */
class FrameTest {
  private static final HexFormat HEX = HexFormat.of();

  @Test
  void framesNineToTwelveKeepTheirForm() throws UnknownHostException {
    List<Frame> frames =
        List.of(
            new Frame.Streams(List.of("ip", StreamName.NONE)),
            new Frame.Identity(7),
            new Frame.Addresses(List.of(new HostAddress(InetAddress.getByName("10.9.0.2"), 24))),
            new Frame.Unanswered());
    ByteBuffer cell = ByteBuffer.allocate(30);
    frames.forEach(frame -> frame.write(cell));

    assertThat(HEX.formatHex(cell.array()))
        .isEqualTo("09000402697000" + "0a00080000000000000007" + "0b0006040a09000218" + "0c0000");
    assertThat(Frame.readAll(cell.flip())).isEqualTo(frames);
  }

  @Test
  void aRunGivesEachDatagramItsNumberAndItsTimeInHalfMilliseconds() {
    List<Frame> frames =
        List.of(
            new Frame.ReadsRuns(),
            new Frame.Run(
                List.of(
                    new Frame.Piece(5, 1000, 1, 0, ByteBuffer.wrap(new byte[] {7})),
                    new Frame.Piece(6, 2500, 0, 0, ByteBuffer.allocate(0)))));
    ByteBuffer cell = ByteBuffer.allocate(19);
    frames.forEach(frame -> frame.write(cell));

    assertThat(HEX.formatHex(cell.array()))
        .isEqualTo("0e0000" + "0d000d00000005000003e8" + "000107" + "0300");
    assertThat(Frame.readAll(cell.flip())).isEqualTo(frames);
  }

  /**
   * A name that is not safe to print, 17 names, an address of three bytes, and a run that is cut
   * short.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "090002011b",
        "0900110000000000000000000000000000000000",
        "0b0005030a090018",
        "0d000b00000005000003e8000207"
      })
  void aFrameThatBreaksTheRulesVoidsItsCell(String hex) {
    assertThat(Frame.readAll(ByteBuffer.wrap(HEX.parseHex("0c0000" + hex)))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "10.9.0.2, 24, 10.9.0.255, true",
    "10.9.0.2, 24, 10.9.1.2, false",
    "10.9.0.2, 32, 10.9.0.3, false",
    "10.9.0.2, 0, ::1, false",
    "fd00::2, 64, fd00::ffff:1, true",
    "fd00::2, 64, fd00:0:0:1::2, false"
  })
  void anAddressKnowsItsSubnet(InetAddress own, int prefix, InetAddress other, boolean shares) {
    assertThat(new HostAddress(own, prefix).sharesSubnetWith(other)).isEqualTo(shares);
  }
}
