package batsnet.internal.sink.folder;

import static batsnet.internal.sink.folder.Sample.ID;
import static batsnet.internal.sink.folder.Sample.listing;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import batsnet.internal.sink.Store;
import batsnet.internal.sink.folder.Sample.Tree;
import batsnet.internal.sink.folder.WatchedFiles.Change;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A folder in which other programs are at work, or whose system calls fail. */
class DisturbedStoreTest {
  private static final String PART = ".batsnet-0000000000000007.part";
  private static final Sample FILE = Sample.file("f", "0123456789".repeat(6));
  private static final Sample TREE =
      new Tree().file("x", "one".repeat(20)).file("y", "two").build();

  @TempDir private Path root;

  static List<Sample> samples() {
    return List.of(FILE, TREE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFileThatIsTakenAwayIsNotConfirmed(boolean anotherTakesItsPlace) throws IOException {
    Store.Entry entry = FILE.write(new FolderStore(root), 60, 30);
    Files.delete(root.resolve(PART));
    if (anotherTakesItsPlace) {
      Files.writeString(root.resolve(PART), "another sink's");
    }
    assertThatIOException().isThrownBy(entry::commit).withMessageContaining("moved or deleted");
    entry.discard();
    assertThat(root.resolve("f")).doesNotExist();
    assertThat(Files.exists(root.resolve(PART))).isEqualTo(anotherTakesItsPlace);
  }

  @Test
  void aTreeThatLosesAnEntryJustBeforeItIsNamedIsNotConfirmed() throws IOException {
    Store store =
        watched(
            (change, target) -> {
              if (change == Change.LINK && target.equals(root.resolve("x"))) {
                Files.delete(root.resolve(PART).resolve("tree/1"));
              }
            });
    Store.Entry entry = TREE.write(store, TREE.content().length(), 1000);
    assertThatIOException().isThrownBy(entry::commit).withMessageContaining("moved or deleted");
    entry.suspend();
    assertThat(store.find(ID)).isEqualTo(Store.Held.NOTHING);
  }

  @Test
  void dataThatAnotherSinkMakesAtTheSameMomentIsLeftToIt() throws IOException {
    List<FileChannel> other = new ArrayList<>();
    Store store =
        watched(
            (change, target) -> {
              if (change == Change.OPEN && target.endsWith(PART) && other.isEmpty()) {
                other.add(FileChannel.open(target, CREATE_NEW, WRITE));
                other.get(0).lock();
              }
            });
    FILE.send(store);
    other.get(0).close();
    assertThat(listing(root)).isEqualTo(Map.of("f", FILE.content(), PART, ""));
  }

  @ParameterizedTest
  @MethodSource("samples")
  void dataIsLockedUntilItHasLostItsName(Sample sample) throws IOException {
    Path lock = root.resolve(sample == TREE ? PART + "/index" : PART);
    List<Boolean> lockedAtDeletion = new ArrayList<>();
    Store store =
        watched(
            (change, target) -> {
              if (change == Change.DELETE && Files.exists(lock)) {
                lockedAtDeletion.add(isLockedHere(lock));
              }
            });
    sample.write(store, 30, 30).discard();
    assertThat(lockedAtDeletion).containsOnly(true);
    assertThat(root).isEmptyDirectory();
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aFileThatCannotBeOpenedForAWhileCostsNoPartialData(Sample sample) throws IOException {
    for (String failing : List.of(".state", ".new", sample == TREE ? "/0/0" : ".part")) {
      var broken = new AtomicBoolean();
      var exhausted = new AtomicBoolean();
      Store store =
          watched(
              (change, target) -> {
                if (broken.get()
                    && change == Change.OPEN
                    && (exhausted.get() || target.toString().endsWith(failing))) {
                  exhausted.set(true);
                  throw new FileSystemException(failing, null, "Too many open files");
                }
              });
      Store.Entry entry = sample.write(store, 30, 30);
      broken.set(true);
      entry.suspend();
      store.tidy();
      exhausted.set(false);
      assertThatIOException().as(failing).isThrownBy(() -> sample.send(store));
      broken.set(false);
      assertThat(store.find(ID).bytes()).as(failing).isEqualTo(30);
    }
  }

  @ParameterizedTest
  @MethodSource("samples")
  void aFolderWhoseSyncFailsIsNotConfirmed(Sample sample) throws IOException {
    sample.send(whoseFoldersSay("Invalid argument"));
    Store.Entry entry =
        sample.write(whoseFoldersSay("Input/output error"), sample.content().length(), 1000);
    assertThatIOException().isThrownBy(entry::commit).withMessageContaining("Input/output");
    entry.discard();
  }

  private Store whoseFoldersSay(String reason) {
    return watched(
        (change, target) -> {
          if (change == Change.OPEN && Files.isDirectory(target)) {
            throw new FileSystemException(target.toString(), null, reason);
          }
        });
  }

  private Store watched(WatchedFiles.Watcher watcher) {
    return new FolderStore(WatchedFiles.watch(root, watcher));
  }

  private static boolean isLockedHere(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file, WRITE)) {
      return channel.tryLock() == null;
    } catch (OverlappingFileLockException e) {
      return true;
    }
  }
}
