package batsnet.internal.sink.folder;

import static batsnet.internal.sink.folder.Sample.ID;
import static batsnet.internal.sink.folder.Sample.listing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.internal.sink.Store;
import batsnet.internal.sink.Store.Held;
import batsnet.internal.sink.folder.Sample.Tree;
import batsnet.internal.wire.Attributes;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ResumeStoreTest {
  private static final Sample FILE = Sample.file("f.txt", "0123456789".repeat(6));
  private static final Sample TREE =
      new Tree()
          .with(0750, 5)
          .folder("a")
          .file("x", "one")
          .folder("b")
          .end()
          .end()
          .file("y", "two".repeat(9))
          .build();

  @TempDir private Path root;

  static List<Sample> samples() {
    return List.of(FILE, TREE);
  }

  /** A copy of the folder before each change to it is what a kill at that moment would leave. */
  @ParameterizedTest
  @MethodSource("samples")
  void aKillAtAnyStepLeavesWhatResumesToOneWholeCopy(Sample sample) throws IOException {
    Path live = Files.createDirectory(root.resolve("live"));
    List<Path> kills = new ArrayList<>();
    Store store =
        new FolderStore(
            WatchedFiles.watch(
                live, (change, target) -> kills.add(copy(live, root.resolve("k" + kills.size())))));
    sample.write(store, 25, 25).suspend();
    sample.write(store, sample.content().length(), 25).commit();
    Map<String, String> whole = visible(live);

    long heldBytes = 0;
    assertThat(kills).hasSizeGreaterThan(15);
    for (Path killed : kills) {
      assertThat(whole)
          .as("%s shows only what is finished", killed)
          .containsAllEntriesOf(visible(killed));
      Store restarted = new FolderStore(killed);
      assertThat(restarted.find(ID).bytes())
          .as("%s loses no checkpoint", killed)
          .isGreaterThanOrEqualTo(heldBytes);
      heldBytes = restarted.find(ID).bytes();
      sample.send(restarted);
      assertThat(listing(killed)).as("%s", killed).isEqualTo(whole);
    }
    assertThat(heldBytes).isEqualTo(sample.content().length());
  }

  @Test
  void aTreeResumesFromAnyByte() throws IOException {
    TREE.send(new FolderStore(root.resolve("whole")));
    for (int cut = 1; cut <= TREE.content().length(); cut++) {
      Path folder = root.resolve("cut" + cut);
      Store store = new FolderStore(folder);
      TREE.write(store, TREE.content().length(), 1000).suspend();
      TREE.write(store, cut, 1000).suspend();
      assertThat(store.find(ID)).isEqualTo(new Held(cut, false));
      TREE.send(store);
      assertThat(listing(folder)).isEqualTo(listing(root.resolve("whole")));
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void whatALossOfPowerLeavesBeyondTheCheckpointIsDropped(Sample sample) throws IOException {
    sample.send(new FolderStore(root.resolve("whole")));
    Path folder = root.resolve("in");
    sample.write(new FolderStore(folder), 35, 35).suspend();
    for (Path file : dataFiles(folder)) {
      Files.write(file, new byte[99], StandardOpenOption.APPEND);
    }
    sample.send(new FolderStore(folder));
    assertThat(listing(folder)).isEqualTo(listing(root.resolve("whole")));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void damagedDataIsNeverResumed(Sample sample) throws IOException {
    Store store = new FolderStore(root);
    for (String damage : List.of("", "ONE", "z".repeat(50))) {
      sample.write(store, 35, 35).suspend();
      Files.writeString(dataFiles(root).get(0), damage);
      assertThatThrownBy(() -> sample.send(store)).isInstanceOf(Store.MismatchException.class);
      assertThat(root).isEmptyDirectory();
    }
  }

  @Test
  void changedContentOfTheSameSizeIsNeverMixedIn() throws IOException {
    Store store = new FolderStore(root);
    FILE.write(store, 30, 30).suspend();
    Sample changed = Sample.file("f.txt", "X" + FILE.content().substring(1));
    assertThatThrownBy(() -> changed.send(store)).isInstanceOf(Store.MismatchException.class);
    changed.send(store);
    assertThat(listing(root)).isEqualTo(Map.of("f.txt", changed.content()));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void unconfirmedContentIsNotStoredTwiceButConfirmedContentIs(Sample sample) throws IOException {
    Store.Stored first = sample.commit(new FolderStore(root));
    Store store = new FolderStore(root);
    assertThat(store.find(ID)).isEqualTo(new Held(sample.content().length(), true));
    assertThat(sample.send(store)).isEqualTo(first);
    assertThat(sample.send(store).names()).doesNotContainAnyElementsOf(first.names());
  }

  @Test
  void unconfirmedContentThatIsGoneOrOutgrownIsStoredAgain() throws IOException {
    Store store = new FolderStore(root);
    Path file = root.resolve("f.txt");
    FILE.commit(store);
    Files.delete(file);
    assertThat(store.find(ID)).isEqualTo(Held.NOTHING);
    FILE.commit(store);
    Sample grown = Sample.file("f.txt", FILE.content() + "more");
    assertThatThrownBy(() -> grown.send(store)).isInstanceOf(Store.MismatchException.class);
    assertThat(grown.send(store).names()).containsExactly("f-1.txt");
  }

  @ParameterizedTest
  @MethodSource("samples")
  void otherContentOfTheSameNameSizeAndTimeDoesNotPassAsStored(Sample sample) throws IOException {
    Store store = new FolderStore(root);
    sample.commit(store);
    Path file = root.resolve(sample == TREE ? "a/x" : "f.txt");
    FileTime time = Files.getLastModifiedTime(file);
    Files.writeString(file, "?" + Files.readString(file).substring(1));
    Files.setLastModifiedTime(file, time);

    assertThatThrownBy(() -> sample.send(store)).isInstanceOf(Store.MismatchException.class);
    assertThat(sample.send(store).names()).allMatch(name -> name.contains("-1"));
  }

  @Test
  void aTreeWhoseFileOrEmptyFolderWasRenamedDoesNotPassAsStored() throws IOException {
    for (String entry : List.of("x", "b")) {
      Path folder = root.resolve(entry);
      Store store = new FolderStore(folder);
      TREE.commit(store);
      Files.move(folder.resolve("a/" + entry), folder.resolve("a/renamed"));
      assertThatThrownBy(() -> TREE.send(store)).isInstanceOf(Store.MismatchException.class);
    }
  }

  @Test
  void aFolderKeepsItsIdentityAndAnotherHasItsOwn() {
    byte[] identity = new FolderStore(root).identity();
    assertThat(new FolderStore(root).identity()).isEqualTo(identity);
    assertThat(new FolderStore(root.resolve("other")).identity()).isNotEqualTo(identity);
  }

  @Test
  void aFileThatWasLeftReadOnlyBeyondTheCheckpointIsWrittenAgain() throws IOException {
    TREE.write(new FolderStore(root), TREE.content().length(), 1000).suspend();
    Path last = dataFiles(root).get(1);
    Files.setPosixFilePermissions(last, Disk.permissions(0444));
    // Root would be let in.
    Store store =
        new FolderStore(
            WatchedFiles.watch(
                root,
                (change, target) -> {
                  if (change == WatchedFiles.Change.OPEN
                      && target.equals(last)
                      && Files.exists(last)
                      && Files.getPosixFilePermissions(last).equals(Disk.permissions(0444))) {
                    throw new AccessDeniedException(last.toString());
                  }
                }));
    TREE.write(store, 5, 5).suspend();
    assertThat(TREE.send(store).files()).isEqualTo(2);
  }

  @Test
  void aRecordHasAVersionAndAnotherIsNotResumed() throws IOException {
    Sample.file("f", "abcd").write(new FolderStore(root), 3, 3).suspend();
    Path record = root.resolve(".batsnet-0000000000000007.state");
    String sha256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    assertThat(record).hasContent("batsnet-partial v1\nsynced 3 " + sha256 + "\n");
    Files.writeString(record, Files.readString(record).replace("v1", "v2"));
    assertThat(new FolderStore(root).find(ID)).isEqualTo(Held.NOTHING);
  }

  @Test
  void partialDataIsKeptForAWeekAndOnlyTheNewestOfIt() throws IOException {
    Path hourOld = keep(1, 10, Duration.ofDays(7).minusHours(1));
    Path expired = keep(2, 10, Duration.ofDays(7).plusHours(1));
    Path huge = keep(3, Files.getFileStore(root).getTotalSpace() / 2 + 1, Duration.ofHours(1));
    keep(0, 10, Duration.ofMinutes(1));
    Store store = new FolderStore(root);
    assertThat(List.of(hourOld, expired, huge)).filteredOn(Files::exists).containsExactly(hourOld);
    for (int id = 4; id < 4 + Partials.MAX_KEPT; id++) {
      keep(id, 10, Duration.ZERO);
    }
    store.tidy();
    assertThat(hourOld).doesNotExist();
    assertThat(listing(root)).hasSize(2 * Partials.MAX_KEPT);
  }

  @Test
  void theNewestPartialDataIsKeptAtAnySize() throws IOException {
    Path older = keep(1, 10, Duration.ofHours(2));
    Path huge = keep(2, Files.getFileStore(root).getTotalSpace() / 2 + 1, Duration.ofHours(1));
    Store store = new FolderStore(root);
    FILE.commit(store);
    store.tidy();
    assertThat(List.of(older, huge)).filteredOn(Files::exists).containsExactly(huge);
    assertThat(store.find(ID).whole()).isTrue();
  }

  @Test
  void aKillAtAnyStepLosesNoReadOnlyMode() throws IOException {
    var manifest = new Manifest("a", false, 3, new Attributes(0444, Instant.EPOCH), Prefix.NONE);
    Sample tree = new Tree().with(0555, 5).folder("a").file("x", "one").end().build();
    for (Sample sample : List.of(new Sample(manifest, "one"), tree)) {
      Path base = Files.createDirectory(root.resolve(sample.manifest().name()));
      Path live = Files.createDirectory(base.resolve("live"));
      List<Path> kills = new ArrayList<>();
      WatchedFiles.Watcher copier =
          (change, target) -> {
            if (change == WatchedFiles.Change.LINK || change == WatchedFiles.Change.MOVE) {
              kills.add(copy(live, base.resolve("k" + kills.size())));
            }
          };
      sample.commit(new FolderStore(WatchedFiles.watch(live, copier)));
      for (Path killed : kills) {
        sample.send(new FolderStore(killed));
        assertThat(Files.getPosixFilePermissions(killed.resolve("a")))
            .as("%s", killed)
            .isEqualTo(Disk.permissions(sample == tree ? 0555 : 0444));
      }
    }
  }

  @Test
  void whatCannotFitIsRefusedAtOnceAndCostsNoPartialData() throws IOException {
    Store store = new FolderStore(root);
    FILE.write(store, 30, 30).suspend();
    long size = Files.getFileStore(root).getUsableSpace() / 5;
    List<Store.Entry> begun = new ArrayList<>();
    assertThatIOException()
        .isThrownBy(
            () -> {
              for (long left = Files.getFileStore(root).getTotalSpace(); left > 0; left -= size) {
                begun.add(store.create(Manifest.of("big", size)));
              }
            })
        .withMessageStartingWith("no space left");
    assertThat(begun).hasSizeGreaterThan(3);
    assertThatIOException().isThrownBy(() -> store.requireRoom(2 * size));
    begun.forEach(Store.Entry::discard);
    store.requireRoom(2 * size);
    store.create(Manifest.of("big", size)).discard();
    assertThat(store.find(ID).bytes()).isEqualTo(30);
  }

  @Test
  void twoTransfersOfOneContentAtOnceDoNotShareAPartial() throws IOException {
    Store store = new FolderStore(root);
    Store.Entry first = FILE.write(store, 0, 1);
    FILE.send(store);
    first.append(new byte[] {'!'}, 1);
    first.commit();
    assertThat(visible(root)).isEqualTo(Map.of("f.txt", FILE.content(), "f-1.txt", "!"));
  }

  private Path keep(int id, long bytes, Duration age) throws IOException {
    Path data = Files.createFile(root.resolve(".batsnet-" + id + ".part"));
    Path record = root.resolve(".batsnet-" + id + ".state");
    Files.write(record, new ResumeRecord(new Prefix(bytes, "")).format());
    Files.setLastModifiedTime(record, FileTime.from(Instant.now().minus(age)));
    return data;
  }

  private static List<Path> dataFiles(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(path -> Files.isRegularFile(path) && path.toString().contains(".part"))
          .sorted()
          .toList();
    }
  }

  private static Map<String, String> visible(Path folder) throws IOException {
    Map<String, String> listing = listing(folder);
    listing.keySet().removeIf(name -> name.startsWith("."));
    return listing;
  }

  /** Keeps times and hard links. */
  private static Path copy(Path from, Path to) throws IOException {
    Map<Object, Path> copies = new HashMap<>();
    try (Stream<Path> all = Files.walk(from)) {
      for (Path path : all.toList()) {
        Path target = to.resolve(from.relativize(path));
        Path linked =
            copies.putIfAbsent(
                Files.readAttributes(path, BasicFileAttributes.class).fileKey(), target);
        if (linked != null) {
          Files.createLink(target, linked);
        } else {
          Files.copy(path, target, StandardCopyOption.COPY_ATTRIBUTES);
        }
      }
    }
    return to;
  }
}
