package batsnet.internal.wire;

import static batsnet.internal.wire.Samples.KEY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.core.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NodeNameTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final String LONGEST = "n".repeat(47);

  @ParameterizedTest
  @ValueSource(strings = {"", "dépôt", "a\nb", "123456789 123456789 123456789 123456789 12345678"})
  void aNameThatIsEmptyLongOrNotPrintableIsRefused(String name) {
    assertThatThrownBy(() -> NodeName.check(name))
        .isInstanceOf(BadInputException.class)
        .hasMessage("a node's name has 1 to 47 characters of printable ASCII");
  }

  @Test
  void aHostsNameIsMadeToFitAndTheRoleStandsInForNone(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("hostname");
    assertThat(NodeName.read(file, Role.SINK)).isEqualTo("sink");
    assertThat(NodeName.read(Files.writeString(file, "\n"), Role.RELAY)).isEqualTo("relay");
    assertThat(NodeName.read(Files.writeString(file, "pi\n"), Role.SINK)).isEqualTo("pi");
    assertThat(NodeName.read(Files.writeString(file, "é" + LONGEST), Role.SINK))
        .isEqualTo("??" + LONGEST.substring(2));
  }

  @Test
  void theSourcesNameIsFieldSix() {
    Manifest manifest = Manifest.of("a", Manifest.UNKNOWN_SIZE).sentBy("pi");
    assertThat(HEX.formatHex(manifest.fields())).isEqualTo("06027069");
    assertThat(Manifest.read("a", ByteBuffer.wrap(manifest.fields()))).contains(manifest);
  }

  @Test
  void theLongestNameFitsBesideEveryOtherField() {
    var attributes = new Attributes(0644, Instant.ofEpochSecond(-1, 5));
    var skipped = new Prefix(9, "ab".repeat(32));
    var manifest =
        new Manifest("a", true, 7, attributes, Prefix.NONE, LONGEST, new TreeTerms(1, 1, true))
            .skipping(skipped);
    assertThat(Manifest.read("a", ByteBuffer.wrap(manifest.fields())).map(Manifest::source))
        .contains(LONGEST);
  }

  @Test
  void namesAndRefusalsAreFramesSevenAndEight() {
    List<Frame> frames = List.of(new Frame.Name("pi"), new Frame.Refusal(5, true));
    ByteBuffer cell = ByteBuffer.allocate(17);
    frames.forEach(frame -> frame.write(cell));
    assertThat(HEX.formatHex(cell.array())).isEqualTo("0700027069" + "080009000000000000000501");
    assertThat(Frame.readAll(cell.flip())).isEqualTo(frames);
  }

  @Test
  void aNameFromTheWireIsSafeToPrint() {
    assertThat(Manifest.read("a", bytes("06031b70ff")).map(Manifest::source)).contains("?p?");
    assertThat(Frame.readAll(bytes("0700031b70ff"))).containsExactly(new Frame.Name("?p?"));
  }

  /** The cipher lets anyone flip a chosen bit of the name, so only the tag stands in the way. */
  @Test
  void aBlockWhoseSourceWasRenamedDoesNotOpen() {
    byte[] block = new byte[64];
    Manifest manifest = Manifest.of("a", Manifest.UNKNOWN_SIZE).sentBy("trap1");
    new Envelope(0, manifest, true).seal(KEY, 1, 0, block, block.length);
    assertThat(Envelope.open(KEY, 1, 0, block.clone(), block.length).map(Envelope::manifest))
        .contains(manifest);

    block["a".length() + manifest.fields().length - 1] ^= '1' ^ '2';
    assertThat(Envelope.open(KEY, 1, 0, block, block.length)).isEmpty();
  }

  private static ByteBuffer bytes(String hex) {
    return ByteBuffer.wrap(HEX.parseHex(hex));
  }
}
