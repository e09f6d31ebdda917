package batsnet.internal.sink.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Manifest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The hidden files of one unfinished transfer: its data, {@code .batsnet-ID.part}, and its {@link
 * ResumeRecord}, {@code .batsnet-ID.state}. Only the holder of a claim may change them. Between
 * processes, a claim is a lock on the data, which ends with its process. While no data exists,
 * several processes may hold a claim, and the one that creates and locks the data wins.
 */
final class Partial {
  /** Another process has made the data since the claim. */
  static final class TakenException extends IOException {
    private static final long serialVersionUID = 1;

    TakenException(Path data) {
      super("another sink is writing " + data);
    }
  }

  static final String PREFIX = ".batsnet-";
  static final String INDEX = "index";
  static final String GLOB = PREFIX + "*.{part,state,new}";

  private static final Logger LOG = LoggerFactory.getLogger(Partial.class);

  /** Room for the longest names of the most entries that a tree has at its top. */
  private static final int MAX_RECORD_BYTES = 32 << 20;

  /**
   * The partials that this process has claimed. It must not test its own locks, since closing any
   * channel to a file drops the process's lock on it.
   */
  private static final Set<Path> CLAIMED_HERE = ConcurrentHashMap.newKeySet();

  final Path folder;
  final Path data;

  private final Path record;
  private final Path nextRecord;
  private @Nullable FileChannel locked;
  private @Nullable FileLock lock;
  private @Nullable Object lockedKey;

  Partial(Path folder, String id) {
    this.folder = folder;
    data = folder.resolve(Utf8Paths.exact(PREFIX + id + ".part"));
    record = folder.resolve(Utf8Paths.exact(PREFIX + id + ".state"));
    nextRecord = folder.resolve(Utf8Paths.exact(PREFIX + id + ".new"));
  }

  /** The identifier in the name of a file that matches {@link #GLOB}. */
  static String idOf(Path file) {
    String name = Utf8Paths.fileName(file);
    return name.substring(PREFIX.length(), name.lastIndexOf('.'));
  }

  /** Claims it, unless a transfer is at work on it, in this process or in another. */
  boolean claim() throws IOException {
    if (!CLAIMED_HERE.add(data)) {
      return false;
    }
    boolean claimed = false;
    try {
      BasicFileAttributes found = stat(data);
      if (found != null && (found.isSymbolicLink() || found.isOther())) {
        Files.delete(data);
        found = null;
      }
      claimed = found == null || lock();
      return claimed;
    } finally {
      if (!claimed) {
        release();
      }
    }
  }

  /** Makes the data of a claimed partial if need be, and opens the file, or the tree's index. */
  FileChannel open(Manifest manifest) throws IOException {
    if (locked == null) {
      try {
        if (manifest.tree()) {
          Files.createDirectory(data);
          Disk.setMode(data, Disk.OWNER_ONLY);
        } else {
          // A file whose mode is preserved may be private, so only the owner may read it while it
          // arrives.
          int mode = manifest.attributes() != null ? 0600 : 0666;
          Files.createFile(data, PosixFilePermissions.asFileAttribute(Disk.permissions(mode)));
        }
      } catch (FileAlreadyExistsException e) {
        throw new TakenException(data);
      }
      if (!lock()) {
        throw new TakenException(data);
      }
    }
    return Objects.requireNonNull(locked);
  }

  /**
   * Takes the lock anew, after something has closed another channel to the data and so dropped it.
   */
  void lockAgain() throws IOException {
    if (lock != null) {
      lock.release();
      // If another sink took the lock meanwhile, it is only tidying up, so this wait is short.
      lock = Objects.requireNonNull(locked).lock();
    }
    requireData();
  }

  /**
   * The channel that holds the lock. Use it for all access, since closing a second channel to the
   * data would drop the lock.
   */
  FileChannel channel() {
    return Objects.requireNonNull(locked);
  }

  void release() {
    unlock();
    CLAIMED_HERE.remove(data);
  }

  boolean hasData() {
    return Files.exists(data, NOFOLLOW_LINKS);
  }

  /** Whether the data is there, and is what this has locked. */
  boolean holdsData() throws IOException {
    BasicFileAttributes now = locked == null ? null : stat(lockFile());
    return now != null && Objects.equals(now.fileKey(), lockedKey);
  }

  /**
   * Throws if another program has removed the data, which writes to the open file would not reveal.
   */
  void requireData() throws IOException {
    if (!holdsData()) {
      throw gone(data);
    }
  }

  static IOException gone(Path staged) {
    return new IOException("another program has moved or deleted " + staged);
  }

  /** Whether a record exists; true also if that cannot be found out. */
  boolean hasRecord() {
    return !Files.notExists(record, NOFOLLOW_LINKS);
  }

  boolean isTree() {
    return Files.isDirectory(data, NOFOLLOW_LINKS);
  }

  /** Empty if there is no record, or none that can be resumed. */
  Optional<ResumeRecord> read() throws IOException {
    BasicFileAttributes found = stat(record);
    if (found == null || !found.isRegularFile()) {
      return Optional.empty();
    }
    try (InputStream in = Files.newInputStream(record)) {
      return ResumeRecord.parse(in.readNBytes(MAX_RECORD_BYTES));
    } catch (NoSuchFileException removed) {
      return Optional.empty();
    } catch (IOException e) {
      throw new IOException("cannot read " + record + ": " + FileErrors.reason(e), e);
    }
  }

  /** When the record was last written. */
  Instant recordTime() throws IOException {
    return Files.getLastModifiedTime(record).toInstant();
  }

  /** When any of its files was last written. */
  Instant lastChange() throws IOException {
    Instant last = Instant.MIN;
    for (Path file : List.of(data, record, nextRecord)) {
      BasicFileAttributes found = stat(file);
      Instant time = found == null ? last : found.lastModifiedTime().toInstant();
      last = time.isAfter(last) ? time : last;
    }
    return last;
  }

  /** Deletes the files without a claim, since their owner or mode may make a claim impossible. */
  void deleteUnclaimed() throws IOException {
    if (CLAIMED_HERE.add(data)) {
      try {
        deleteRecord();
        Disk.delete(data);
      } finally {
        CLAIMED_HERE.remove(data);
      }
    }
  }

  /** Replaces the record in one step. */
  void write(ResumeRecord next) throws IOException {
    byte[] bytes = next.format();
    Disk.delete(nextRecord);
    try (var out = FileChannel.open(nextRecord, CREATE_NEW, WRITE)) {
      Disk.write(out, bytes, 0, bytes.length);
      out.force(true);
    }
    Files.move(nextRecord, record, StandardCopyOption.ATOMIC_MOVE);
  }

  void deleteRecord() throws IOException {
    Disk.delete(record);
    Disk.delete(nextRecord);
  }

  /** Deletes the data if this holds it. The lock lasts until the data has lost its name. */
  void deleteData() throws IOException {
    try {
      if (holdsData()) {
        if (isTree()) {
          deleteTree();
        } else {
          Files.delete(data);
        }
      }
    } finally {
      unlock();
    }
  }

  /** Deletes the record and then the data, so that no record ever describes missing data. */
  void delete() throws IOException {
    if (holdsData() || !hasData()) {
      deleteRecord();
    }
    deleteData();
  }

  /**
   * NFS and FUSE keep an open file under a hidden name, which would leave its folder not empty. So
   * the tree moves to a name that no transfer uses, and is unlocked and deleted there.
   */
  private void deleteTree() throws IOException {
    Path aside = new Partial(folder, UUID.randomUUID().toString()).data;
    CLAIMED_HERE.add(aside);
    try {
      try {
        Files.move(data, aside);
      } catch (IOException noRoomForAName) {
        Disk.delete(data);
        return;
      }
      unlock();
      Disk.delete(aside);
    } finally {
      CLAIMED_HERE.remove(aside);
    }
  }

  private Path lockFile() {
    return isTree() ? data.resolve(INDEX) : data;
  }

  /** Fails if another process has the lock, or has removed the file before it gave that up. */
  private boolean lock() throws IOException {
    Path file = lockFile();
    try {
      BasicFileAttributes found = stat(file);
      if (!file.equals(data) && (found == null || !found.isRegularFile())) {
        if (found != null) {
          Disk.delete(file);
        }
        Files.createFile(file);
      }
      lockedKey = Files.readAttributes(file, BasicFileAttributes.class, NOFOLLOW_LINKS).fileKey();
      locked = openToLock(file);
    } catch (FileAlreadyExistsException | NoSuchFileException overtaken) {
      return false;
    }
    if (!tryLock(locked) || !holdsData()) {
      unlock();
    }
    return locked != null;
  }

  /**
   * Opens the data for locking, even if a sink that was killed just after publishing left it with
   * its final mode.
   */
  private static FileChannel openToLock(Path file) throws IOException {
    try {
      return FileChannel.open(file, READ, WRITE, NOFOLLOW_LINKS);
    } catch (AccessDeniedException readOnly) {
      Set<PosixFilePermission> mode = Files.getPosixFilePermissions(file, NOFOLLOW_LINKS);
      Disk.setMode(file, Disk.OWNER_READS_AND_WRITES);
      try {
        return FileChannel.open(file, READ, WRITE, NOFOLLOW_LINKS);
      } finally {
        Disk.setMode(file, mode);
      }
    }
  }

  private boolean tryLock(FileChannel channel) {
    try {
      lock = channel.tryLock();
      return lock != null;
    } catch (OverlappingFileLockException heldUnderAnotherPath) {
      return false;
    } catch (IOException noLocksHere) {
      return true;
    }
  }

  /**
   * A path's attributes, or null if nothing is there. Unlike {@link Files#exists}, this does not
   * mistake an error for absence.
   */
  private static @Nullable BasicFileAttributes stat(Path path) throws IOException {
    try {
      return Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
    } catch (NoSuchFileException absent) {
      return null;
    }
  }

  private void unlock() {
    try {
      if (locked != null) {
        locked.close();
      }
    } catch (IOException e) {
      LOG.debug("cannot close {}: {}", data, FileErrors.reason(e));
    }
    locked = null;
    lock = null;
  }
}
