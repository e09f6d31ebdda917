package batsnet.internal.sink.folder;

import static batsnet.internal.sink.folder.Sample.listing;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import batsnet.internal.sink.Store;
import batsnet.internal.sink.folder.Sample.Tree;
import batsnet.internal.sink.folder.WatchedFiles.Change;
import batsnet.internal.wire.Attributes;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Whatever an earlier run has left in the folder is not published unchecked, and blocks nothing.
 */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LeftoverTest {
  private static final String HIDDEN = ".batsnet-0000000000000007";
  private static final Sample FILE = Sample.file("f", "0123456789".repeat(6));
  private static final Sample TREE =
      new Tree().file("x", "one".repeat(20)).file("y", "two").build();
  private static final Sample READ_ONLY =
      new Sample(
          new Manifest("f", false, 3, new Attributes(0444, Instant.EPOCH), Prefix.NONE), "one");

  /** Stands for the end of the process: nothing that follows it in the sink is run. */
  private static final class Killed extends Error {
    private static final long serialVersionUID = 1;
  }

  /** Stores a file with its time, and prints whether it is locked just before it gets its name. */
  static final class LockReporter {
    private LockReporter() {}

    public static void main(String[] args) throws IOException {
      String owner = " " + ProcessHandle.current().pid() + " ";
      WatchedFiles.Watcher reporter =
          (change, target) -> {
            if (change == Change.LINK) {
              System.out.println(
                  "locked: " + Files.readString(Path.of("/proc/locks")).contains(owner));
            }
          };
      READ_ONLY.send(new FolderStore(WatchedFiles.watch(Path.of(args[0]), reporter)));
    }
  }

  @TempDir private Path root;
  @TempDir private Path elsewhere;

  static List<Sample> samples() {
    return List.of(FILE, TREE);
  }

  @ParameterizedTest
  @MethodSource("samples")
  void wholeContentThatIsDamagedBeforeItHasItsNameIsNotPublished(Sample sample) throws IOException {
    for (String damage : List.of("", "?".repeat(60), "0123456789".repeat(7))) {
      killBeforeNaming(sample);
      Files.writeString(root.resolve(HIDDEN + (sample == TREE ? ".part/tree/0" : ".part")), damage);

      assertThat(new FolderStore(root).find(Sample.ID)).isEqualTo(Store.Held.NOTHING);
      assertThat(root).isEmptyDirectory();
    }
  }

  @Test
  void aTreeThatHasLostAnEntryIsNotPublished() throws IOException {
    killBeforeNaming(TREE);
    Files.delete(root.resolve(HIDDEN + ".part/tree/1"));

    new FolderStore(root);

    assertThat(root).isEmptyDirectory();
  }

  @Test
  void aSinkThatIsAlreadyRunningDoesNotAddToAFileThatAKilledOneHasNamed() throws IOException {
    Store running = new FolderStore(root);
    killBeforeNaming(FILE);
    Files.createLink(root.resolve("f"), root.resolve(HIDDEN + ".part"));
    Sample grown = Sample.file("f", FILE.content() + "more");

    sendAsASourceWould(grown, running);

    assertThat(listing(root)).isEqualTo(Map.of("f", FILE.content(), "f-1", grown.content()));
  }

  @Test
  void dataThatHasItsFinalModeAlreadyIsClearedAway() throws IOException {
    killBeforeNaming(READ_ONLY);
    Path data = root.resolve(HIDDEN + ".part");
    Disk.setMode(Files.createLink(root.resolve("f"), data), 0444);
    // Root would be let in.
    Store store =
        watched(
            (change, target) -> {
              if (change == Change.OPEN
                  && target.equals(data)
                  && !Files.getPosixFilePermissions(data)
                      .contains(PosixFilePermission.OWNER_WRITE)) {
                throw new AccessDeniedException(data.toString());
              }
            });

    READ_ONLY.send(store);

    assertThat(listing(root)).isEqualTo(Map.of("f", "one"));
    assertThat(Files.getPosixFilePermissions(root.resolve("f"))).isEqualTo(Disk.permissions(0444));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ".part",
        ".state",
        ".new",
        ".part/index",
        ".part/0",
        ".part/0/0",
        ".part/0/1",
        ".part/tree"
      })
  void somethingElseInThePlaceOfAPartBlocksNothing(String place) throws Exception {
    Sample sample = place.contains("/") ? TREE : FILE;
    for (String maker : List.of("mkfifo $0", "mkdir -p $0/full", "ln -s $1 $0", "echo x >$0")) {
      Path folder = Files.createTempDirectory(root, "in");
      Store store = new FolderStore(folder);
      sample.write(store, 30, 30).suspend();
      Path path = folder.resolve(HIDDEN + place);
      Disk.delete(path);
      assertThat(
              new ProcessBuilder("sh", "-c", maker, path.toString(), elsewhere.toString())
                  .start()
                  .waitFor())
          .isZero();

      Store.Stored stored = sendAsASourceWould(sample, store);

      assertThat(listing(folder).keySet()).as(maker).containsExactlyElementsOf(stored.names());
      assertThat(folder.resolve(stored.names().get(0))).hasSize(60);
      assertThat(elsewhere).as(maker).isEmptyDirectory();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {".part", ".state", ""})
  void whatBelongsToAnotherUserBlocksNothing(String denied) throws IOException {
    FILE.write(new FolderStore(root), 30, 30).suspend();
    Store store =
        watched(
            (change, target) -> {
              if (target.toString().contains(HIDDEN + denied)) {
                throw new AccessDeniedException(target.toString());
              }
            });

    sendAsASourceWould(FILE, store);

    assertThat(root.resolve("f")).hasContent(FILE.content());
  }

  @Test
  void whatCannotBeOpenedIsRemovedOnceItIsTooOldToResume() throws IOException {
    FILE.write(new FolderStore(root), 30, 30).suspend();
    Store store =
        watched(
            (change, target) -> {
              if (change == Change.OPEN) {
                throw new AccessDeniedException(target.toString());
              }
            });
    assertThat(listing(root)).hasSize(2);

    for (String name : listing(root).keySet()) {
      Files.setLastModifiedTime(root.resolve(name), FileTime.fromMillis(0));
    }
    store.tidy();

    assertThat(root).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "java"})
  void theLockOutlastsTheSettingOfTheTime(String kernel) throws IOException {
    assumeTrue(Files.isReadable(Path.of("/proc/locks")), "no table of locks");
    var sink =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Dbatsnet.kernel=" + kernel,
            "-cp",
            System.getProperty("java.class.path"),
            LockReporter.class.getName(),
            root.toString());

    assertThat(sink.redirectErrorStream(true).start().inputReader().lines())
        .contains("locked: true");
  }

  /** Leaves what a sink does that dies between recording the names and giving the first. */
  private void killBeforeNaming(Sample sample) throws IOException {
    Path live = Files.createTempDirectory(elsewhere, "live");
    Store store =
        new FolderStore(
            WatchedFiles.watch(
                live,
                (change, target) -> {
                  if (change == Change.LINK && target.getParent().equals(live)) {
                    throw new Killed();
                  }
                }));
    Store.Entry entry = sample.write(store, sample.content().length(), 1000);
    assertThatThrownBy(entry::commit).isInstanceOf(Killed.class);
    try (Stream<Path> left = Files.walk(live)) {
      for (Path path : left.skip(1).toList()) {
        Files.copy(path, root.resolve(live.relativize(path)));
      }
    }
    entry.discard();
  }

  /** A source starts again from nothing if the sink cannot go on from what it has offered. */
  private static Store.Stored sendAsASourceWould(Sample sample, Store store) throws IOException {
    try {
      return sample.send(store);
    } catch (Store.MismatchException e) {
      Store.Entry entry = sample.write(store, 0, 1);
      entry.append(sample.content().getBytes(ISO_8859_1), sample.content().length());
      Store.Stored stored = entry.commit();
      entry.confirm();
      return stored;
    }
  }

  private Store watched(WatchedFiles.Watcher watcher) {
    return new FolderStore(WatchedFiles.watch(root, watcher));
  }
}
