package batsnet.internal.sink.folder;

import static batsnet.internal.sink.folder.Sample.listing;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import batsnet.internal.sink.Store;
import batsnet.internal.sink.folder.Sample.Tree;
import batsnet.internal.sink.folder.WatchedFiles.Change;
import batsnet.internal.wire.Attributes;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import batsnet.internal.wire.TreeFormat;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TreeStoreTest {
  @TempDir private Path root;

  @Test
  void aTreeArrivesWithItsEmptyFoldersModesAndTimes() throws IOException {
    String exact = "x".repeat(2 * TreeFormat.CHUNK_BYTES);
    Tree tree = new Tree().with(0550, 1_000_000_001).folder("a").with(06741, 2_000_000_002);
    tree.file("run", exact)
        .with(0700, 3)
        .folder("empty")
        .end()
        .withdrawn("bad")
        .file("nil", "")
        .end();

    assertThat(tree.build().send(new FolderStore(root)))
        .isEqualTo(new Store.Stored(List.of("a"), 2, exact.length()));
    assertThat(listing(root))
        .isEqualTo(Map.of("a", "/", "a/run", exact, "a/empty", "/", "a/nil", ""));
    assertThat(Stream.of("a", "a/run", "a/empty").map(this::modeAndTime))
        .containsExactly("550 1000000001", "741 2000000002", "700 3");
  }

  @Test
  void whatIsThereIsNeitherReplacedNorEnteredNorFollowed() throws IOException {
    Path inbox = Files.createDirectory(root.resolve("in"));
    Files.createSymbolicLink(inbox.resolve("a"), root);
    Files.createDirectory(inbox.resolve("a-1"));
    Files.writeString(inbox.resolve("f"), "mine");
    Sample sent = new Tree().folder("a").file("x", "1").end().file("f", "2").file("f", "3").build();

    assertThat(sent.send(new FolderStore(inbox)).names()).hasSize(3).startsWith("a-2", "f-1");
    assertThat(listing(inbox))
        .containsEntry("f", "mine")
        .containsEntry("a-2/x", "1")
        .containsValues("2", "3")
        .hasSize(7);
    assertThat(root.toFile().list()).containsExactly("in");
  }

  @Test
  void aNameThatIsFreeAsSentIsNotGivenToAnotherEntry() throws IOException {
    Files.writeString(root.resolve("a.txt"), "mine");
    new Tree().file("a.txt", "1").file("a-1.txt", "2").build().send(new FolderStore(root));
    assertThat(listing(root)).isEqualTo(Map.of("a.txt", "mine", "a-2.txt", "1", "a-1.txt", "2"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ".",
        "..",
        "../..",
        "/tmp",
        "a\0b",
        ".batsnet-1.part",
        ".batsnet.part",
        ".BATSNET-1.state",
        "r\uDCE9"
      })
  void anyNamesStayInsideAndLoseNoFile(String name) throws IOException {
    Tree tree = new Tree().folder(name).folder(name).file(name, "1").file(name, "2").end();
    tree.file(name, "3").end().file(name, "4").build().send(new FolderStore(root.resolve("in")));
    new FolderStore(root.resolve("in"));

    assertThat(root.toFile().list()).containsExactly("in");
    assertThat(listing(root).values()).containsExactlyInAnyOrder("/", "/", "/", "1", "2", "3", "4");
  }

  @Test
  void namesThatFatCannotHoldOrTellApartLoseNoFile() throws IOException {
    Store fat = new FolderStore(WatchedFiles.watch(root, TreeStoreTest::behaveAsFat));
    Tree tree = new Tree().with(0644, 0).folder("día:1").file("a.txt", "1").file("A.TXT", "2");
    tree.file("why?", "3").file("dot.", "4").end().build().send(fat);
    Sample.file("log-12:30:00.txt", "5").send(fat);

    assertThat(listing(root))
        .isEqualTo(
            Map.of(
                "día_1",
                "/",
                "día_1/a.txt",
                "1",
                "día_1/A-1.TXT",
                "2",
                "día_1/why_",
                "3",
                "día_1/dot_",
                "4",
                "log-12_30_00.txt",
                "5"));
  }

  @Test
  void aPathTooLongForTheSinkLosesNoFile() throws IOException {
    Tree tree = new Tree().folder("top");
    for (int depth = 0; depth < 20; depth++) {
      tree.folder("d".repeat(250)).file("f".repeat(250), "kept");
    }
    for (int depth = 0; depth < 20; depth++) {
      tree.end();
    }
    tree.end().build().send(new FolderStore(root));
    assertThat(listing(root).values()).filteredOn("kept"::equals).hasSize(20);
  }

  @Test
  void aMalformedTreeIsRefusedAndLeavesNothing() throws IOException {
    Tree deep = new Tree();
    for (int depth = 0; depth <= TreeFormat.MAX_DEPTH; depth++) {
      deep.folder("d");
    }
    Store store = new FolderStore(root);
    for (Tree tree : List.of(new Tree().end(), new Tree().folder("open"), deep)) {
      Sample sample = tree.build();
      Store.Entry entry = store.create(sample.manifest());
      assertThatIOException()
          .isThrownBy(
              () -> {
                entry.append(sample.content().getBytes(ISO_8859_1), sample.content().length());
                entry.commit();
              })
          .withMessageContaining("malformed");
      entry.suspend();
    }
    assertThat(root).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void manyFilesOfOneNameAreNumberedInLinearTime(boolean inAFolder) throws IOException {
    int files = 200;
    Tree tree = inAFolder ? new Tree().folder("d") : new Tree();
    for (int i = 0; i < files; i++) {
      tree.file("log.csv", "");
    }
    var calls = new AtomicInteger();
    var counter =
        new WatchedFiles.Watcher() {
          @Override
          public void before(Change change, Path target) {
            calls.incrementAndGet();
          }

          @Override
          public void looked() {
            calls.incrementAndGet();
          }
        };

    (inAFolder ? tree.end() : tree)
        .build()
        .send(new FolderStore(WatchedFiles.watch(root, counter)));

    assertThat(root.resolve(inAFolder ? "d" : "").resolve("log-" + (files - 1) + ".csv")).exists();
    assertThat(calls.get()).isLessThan(30 * files);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1960-01-01T00:00:00.5Z", "2400-01-01T00:00:00.5Z"})
  void timesOfAnyDateArrive(Instant time) throws IOException {
    var attributes = new Attributes(0700, time);
    Store store = new FolderStore(root);
    Sample tree = new Tree().with(attributes).folder("d").file("f", "1").end().build();
    tree.write(store, 50, 50).suspend();
    assertThat(tree.send(store).files()).isEqualTo(1);
    new Sample(new Manifest("g", false, 1, attributes, Prefix.NONE), "1").send(store);

    assertThat(listing(root)).containsOnlyKeys("d", "d/f", "g");
    for (String name : listing(root).keySet()) {
      assertThat(Files.getLastModifiedTime(root.resolve(name)).toInstant().getEpochSecond())
          .as(name)
          .isEqualTo(time.getEpochSecond());
    }
  }

  private static void behaveAsFat(Change change, Path target) throws IOException {
    String name = target.getFileName().toString();
    if (change == Change.LINK || change == Change.SET_ATTRIBUTES) {
      throw new FileSystemException(name, null, "Operation not permitted");
    }
    if (name.matches(".*[:?].*|.*\\.")) {
      throw new FileSystemException(name, null, "Invalid argument");
    }
    if (change == Change.MOVE
        && !name.startsWith(".")
        && Stream.of(target.getParent().toFile().list()).anyMatch(name::equalsIgnoreCase)) {
      throw new FileAlreadyExistsException(name);
    }
  }

  private String modeAndTime(String name) {
    try {
      int mode = (Integer) Files.getAttribute(root.resolve(name), "unix:mode") & 07777;
      return Integer.toOctalString(mode)
          + " "
          + Files.getLastModifiedTime(root.resolve(name)).to(TimeUnit.NANOSECONDS);
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
