package batsnet.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AttributesTest {
  @ParameterizedTest
  @CsvSource({
    "2024-02-29T12:00:00.123456789Z, 2024-02-29T12:00:00.123456789Z",
    "1969-12-31T23:59:59.5Z, 1969-12-31T23:59:59Z",
    "1601-01-01T00:00:00Z, 1677-09-21T00:12:45Z",
    "2400-01-01T00:00:00.000000001Z, 2262-04-11T23:47:15.000000001Z"
  })
  void anyTimeArrivesAndAnOlderSinkGetsTheNearestThatItCanSet(Instant time, Instant nearest)
      throws IOException {
    var attributes = new Attributes(0640, time);
    var manifest = new Manifest("f", false, 0, attributes, Prefix.NONE);
    assertThat(Manifest.read("f", ByteBuffer.wrap(manifest.fields()))).contains(manifest);

    ByteBuffer tree = ByteBuffer.allocate(1000);
    var next = new Attributes(0700, Instant.EPOCH);
    TreeFormat.putFolder(tree, "d".repeat(Manifest.MAX_NAME_BYTES), attributes);
    assertThat(tree.position()).isLessThanOrEqualTo(TreeFormat.MAX_HEADER_BYTES);
    TreeFormat.putFolder(tree, "e", next);
    assertThat(folders(tree.flip())).containsExactly(attributes, next);

    ByteBuffer old = ByteBuffer.allocate(Attributes.BYTES);
    attributes.write(old);
    assertThat(Attributes.read(old.flip()).modified()).isEqualTo(nearest);
  }

  @Test
  void anExactTimeInATreeIsAVoidFileBeforeItsEntry() {
    ByteBuffer tree = ByteBuffer.allocate(100);
    TreeFormat.putFolder(tree, "d", new Attributes(0755, Instant.ofEpochSecond(-1, 5)));
    String attributes = "01ed" + "ffffffffc4653600";
    assertThat(HexFormat.of().formatHex(tree.array(), 0, tree.position()))
        .isEqualTo(
            "02020c" + "ffffffffffffffff00000005" + attributes + "ffff" + "01010164" + attributes);
  }

  @Test
  void anExactTimeThatIsOutOfRangeIsRefused() {
    String time = "7fffffffffffffff00000000";
    String attributes = "00".repeat(Attributes.BYTES);
    assertThat(Manifest.read("f", bytes("030a" + attributes + "050c" + time))).isEmpty();
    assertThatIOException()
        .isThrownBy(() -> folders(bytes("02020c" + time + attributes)))
        .withMessageContaining("malformed");
  }

  private static ByteBuffer bytes(String hex) {
    return ByteBuffer.wrap(HexFormat.of().parseHex(hex));
  }

  private static List<Attributes> folders(ByteBuffer tree) throws IOException {
    List<Attributes> found = new ArrayList<>();
    var parser =
        new TreeParser(
            new TreeParser.Listener() {
              @Override
              public void folderBegins(String name, Attributes attributes) {
                found.add(attributes);
              }
            });
    while (tree.hasRemaining()) {
      parser.accept(tree.get());
    }
    return found;
  }
}
