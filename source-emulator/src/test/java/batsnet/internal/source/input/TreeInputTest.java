package batsnet.internal.source.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.internal.wire.Attributes;
import batsnet.internal.wire.TreeFormat;
import batsnet.internal.wire.TreeParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TreeInputTest {
  @TempDir private Path root;

  @Test
  void aFolderIsSentWithoutItsLinksAndItsSizeIsKnownBeforehand() throws IOException {
    Files.createDirectories(root.resolve("a/empty"));
    Files.write(root.resolve("a/big"), new byte[2 * TreeFormat.CHUNK_BYTES]);
    Files.createSymbolicLink(root.resolve("a/loop"), root);
    try (Input input = Inputs.open(List.of(root.resolve("a/empty/..")), null, false)) {
      byte[] stream = readAll(input, 1000);
      assertThat(entries(stream)).containsExactlyInAnyOrder("a+", "a/empty+", "a/big+");
      assertThat(stream).hasSize((int) input.size()).isEqualTo(readAll(input, 77_777));
      assertThat(input.totals()).contains(new Input.Totals(1, 2 * TreeFormat.CHUNK_BYTES, 0, 1));
    }
  }

  @Test
  void looseFilesKeepModeAndTimeOnlyOnRequestAndLinksToThemAreFollowed() throws IOException {
    Path file = Files.writeString(root.resolve("f"), "1");
    List<Path> paths = List.of(file, Files.createSymbolicLink(root.resolve("link"), file));
    try (Input plain = Inputs.open(paths, null, false);
        Input preserved = Inputs.open(paths, null, true)) {
      assertThat(plain.name()).isEqualTo("f and 1 more");
      assertThat(entries(readAll(plain, 9))).containsExactly("f", "link");
      assertThat(entries(readAll(preserved, 9))).containsExactly("f+", "link+");
    }
  }

  @Test
  void whatIsMissingChangesOrLiesTooDeepIsLeftOutAndCounted() throws IOException {
    Path changing = Files.write(root.resolve("changing"), new byte[3 * TreeFormat.CHUNK_BYTES]);
    Files.setLastModifiedTime(changing, FileTime.fromMillis(0));
    Files.createDirectories(root.resolve("d/".repeat(TreeFormat.MAX_DEPTH + 1)));
    Path last = Files.writeString(root.resolve("last"), "1");
    List<Path> paths = List.of(changing, root.resolve("gone"), root.resolve("d"), last);
    try (Input input = Inputs.open(paths, null, false)) {
      var stream = new ByteArrayOutputStream();
      byte[] buffer = new byte[100];
      for (int count = input.read(0, buffer, 100);
          count > 0;
          count = input.read(stream.size(), buffer, 100)) {
        stream.write(buffer, 0, count);
        if (stream.size() == 100) {
          Files.writeString(changing, "shorter");
        }
      }
      assertThat(entries(stream.toByteArray()))
          .hasSize(TreeFormat.MAX_DEPTH + 1)
          .endsWith("last")
          .doesNotContain("changing");
      assertThat(input.totals()).contains(new Input.Totals(1, 1, 3, 0));
      readAll(input, 100);
      assertThat(input.totals().orElseThrow().unreadable())
          .as("after a better reading")
          .isEqualTo(3);
    }
  }

  @Test
  void pathsThatYieldNothingAndANameForSeveralAreRefused() {
    List<Path> missing = List.of(root.resolve("x"), root.resolve("y"));
    assertThatThrownBy(() -> Inputs.open(missing, null, false))
        .hasMessageEndingWith("no such file or folder");
    assertThatThrownBy(() -> Inputs.open(List.of(root, root), "n", false))
        .hasMessageContaining("--name");
  }

  @Test
  void aFileThatIsSavedAgainAndGrowsIsLeftOutButALogIsNot() throws IOException {
    int size = 8 * TreeFormat.CHUNK_BYTES;
    for (boolean rewritten : List.of(false, true)) {
      Path file = Files.write(root.resolve("f"), new byte[size]);
      try (Input input = Inputs.open(List.of(root), null, false)) {
        byte[] buffer = new byte[2 * size];
        int start = input.read(0, buffer, 1000);
        byte[] longer = new byte[size + 1];
        longer[size / 2] = (byte) (rewritten ? 1 : 0);
        Files.write(file, longer, StandardOpenOption.WRITE);
        input.read(start, buffer, buffer.length);
        assertThat(input.totals())
            .contains(rewritten ? new Input.Totals(0, 0, 1, 0) : new Input.Totals(1, size, 0, 0));
      }
    }
  }

  private static byte[] readAll(Input input, int pieceBytes) throws IOException {
    var stream = new ByteArrayOutputStream();
    byte[] piece = new byte[pieceBytes];
    for (int count = 0; count >= 0; count = input.read(stream.size(), piece, pieceBytes)) {
      stream.write(piece, 0, count);
    }
    return stream.toByteArray();
  }

  /** The path of each folder and whole file, with a plus if it has attributes. */
  private static List<String> entries(byte[] stream) throws IOException {
    List<String> entries = new ArrayList<>();
    Deque<String> folders = new ArrayDeque<>();
    var parser =
        new TreeParser(
            new TreeParser.Listener() {
              @Override
              public void folderBegins(String name, Attributes attributes) {
                fileBegins(name, attributes);
                folders.add(name + "/");
              }

              @Override
              public void folderEnds() {
                folders.removeLast();
              }

              @Override
              public void fileBegins(String name, Attributes attributes) {
                entries.add(String.join("", folders) + name + (attributes == null ? "" : "+"));
              }

              @Override
              public void fileEnds(boolean whole) {
                if (!whole) {
                  entries.remove(entries.size() - 1);
                }
              }
            });
    for (byte next : stream) {
      if (parser.contentLeft() > 0) {
        parser.skipContent(1);
      } else {
        parser.accept(next);
      }
    }
    assertThat(parser.isComplete()).isTrue();
    return entries;
  }
}
