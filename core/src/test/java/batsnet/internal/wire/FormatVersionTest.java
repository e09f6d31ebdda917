package batsnet.internal.wire;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Pins format version 1. Once it is released, a change that fails here needs a new version. */
class FormatVersionTest {
  /** The file was made from the byte diagrams by a separate program, not by this codec. */
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = ".*_MAP")
  void aPacketOfEachTypeHasTheAgreedBytes(PacketType type) throws IOException {
    String written =
        HexFormat.of().withUpperCase().formatHex(Samples.datagram(Samples.packet(type)));

    try (InputStream golden = getClass().getResourceAsStream("/samples/packets.txt")) {
      assertThat(new String(golden.readAllBytes(), US_ASCII).lines())
          .contains(type + " " + written);
    }
  }

  @Test
  void verdictsKeepTheirCodes() {
    assertThat(TransferState.values())
        .startsWith(
            TransferState.UNPROVEN,
            TransferState.RECEIVING,
            TransferState.DELIVERED,
            TransferState.BUSY,
            TransferState.DISK_FULL,
            TransferState.CANNOT_WRITE,
            TransferState.CORRUPT,
            TransferState.ABANDONED);
  }

  @Test
  void aBlocksCodeIsSeededByItsTransferAndNumber() {
    assertThat(Data.code(1000, 3, 100, 16, 32).seed()).isEqualTo(1003);
  }

  @Test
  void headerCoefficientsAndTagStayWithin72Bytes() {
    assertThat(Data.overheadBytes(16)).isLessThanOrEqualTo(72);
  }
}
