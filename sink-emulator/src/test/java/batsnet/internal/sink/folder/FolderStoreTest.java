package batsnet.internal.sink.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.internal.sink.Store;
import batsnet.internal.wire.Manifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FolderStoreTest {
  @TempDir private Path root;
  private Path folder;
  private FolderStore store;

  @BeforeEach
  void makeStore() {
    folder = root.resolve("in");
    store = new FolderStore(folder);
  }

  @Test
  void aFileGetsItsNameOnlyWhenWhole() throws IOException {
    Store.Entry entry = start("a.txt", "one");
    assertThat(names(folder)).singleElement().asString().startsWith(".batsnet-");
    assertThat(entry.commit().names().get(0)).isEqualTo("a.txt");
    assertThat(names(folder)).containsExactly("a.txt");
    assertThat(folder.resolve("a.txt")).hasContent("one");
  }

  @Test
  void nothingIsOverwrittenNorWrittenThroughALink() throws IOException {
    Files.writeString(folder.resolve("a.txt"), "mine");
    Files.createSymbolicLink(folder.resolve("a-1.txt"), root.resolve("outside"));
    assertThat(start("a.txt", "sent").commit().names().get(0)).isEqualTo("a-2.txt");
    assertThat(folder.resolve("a.txt")).hasContent("mine");
    assertThat(names(root)).containsExactly("in");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", ".", "..", "../x", "/etc/x", "a/../../x", "..\\x", "a\0b", ".batsnet-1.part"})
  void anyNameStaysInsideTheFolderAndSurvivesARestart(String name) throws IOException {
    String stored = start(name, "sent").commit().names().get(0);
    new FolderStore(folder);
    assertThat(names(root)).containsExactly("in");
    assertThat(folder.resolve(stored)).hasParentRaw(folder).hasContent("sent");
  }

  @Test
  void aLongNameIsCutBetweenCharactersToMakeRoomForANumber() throws IOException {
    String name = "ж".repeat(125) + "x.txt";
    assertThat(start(name, "one").commit().names().get(0)).isEqualTo(name);
    assertThat(start(name, "two").commit().names().get(0)).isEqualTo("ж".repeat(124) + "-1.txt");
  }

  @Test
  void aNewStoreClearsAwayDeadPartsAndLeavesLiveOnes() throws IOException {
    Path dead = Files.createFile(folder.resolve(".batsnet-dead.part"));
    Store.Entry live = start("live", "sent");
    new FolderStore(folder);
    assertThat(dead).doesNotExist();
    assertThat(live.commit().names().get(0)).isEqualTo("live");
  }

  @Test
  void aDiscardedFileLeavesNothing() throws IOException {
    start("a", "half").discard();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aFileIsNoFolder() throws IOException {
    Path file = Files.createFile(root.resolve("file"));
    assertThatThrownBy(() -> new FolderStore(file)).hasMessage(file + " is not a folder");
  }

  private Store.Entry start(String name, String content) throws IOException {
    Store.Entry entry = store.create(Manifest.of(name, content.length()));
    entry.append((content + "beyond the length").getBytes(UTF_8), content.length());
    return entry;
  }

  private static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(path -> path.getFileName().toString()).toList();
    }
  }
}
