package batsnet.internal.sink.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import batsnet.internal.text.FileErrors;
import batsnet.internal.wire.Manifest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The hidden files of one unfinished transfer: its data, {@code .batsnet-ID.part}, and its {@link
 * ResumeRecord}, {@code .batsnet-ID.state}. Whoever changes them holds a claim, which is a lock
 * that dies with the process.
 */
final class Partial {
  static final String PREFIX = ".batsnet-";
  static final String GLOB = PREFIX + "*.{part,state,new}";

  private static final Logger LOG = LoggerFactory.getLogger(Partial.class);

  /** Room for the longest names of the most entries that a tree has at its top. */
  private static final int MAX_RECORD_BYTES = 32 << 20;

  /** A process loses its lock on closing any channel to the file, so it must not try its own. */
  private static final Set<Path> CLAIMED_HERE = ConcurrentHashMap.newKeySet();

  final Path folder;
  final Path data;

  private final Path record;
  private final Path nextRecord;
  private @Nullable FileChannel locked;

  Partial(Path folder, String id) {
    this.folder = folder;
    data = folder.resolve(PREFIX + id + ".part");
    record = folder.resolve(PREFIX + id + ".state");
    nextRecord = folder.resolve(PREFIX + id + ".new");
  }

  /** The identifier in the name of a file that matches {@link #GLOB}. */
  static String idOf(Path file) {
    String name = file.getFileName().toString();
    return name.substring(PREFIX.length(), name.lastIndexOf('.'));
  }

  /** Claims it, unless a transfer is at work on it, in this process or in another. */
  boolean claim() throws IOException {
    if (!CLAIMED_HERE.add(data)) {
      return false;
    }
    boolean claimed = false;
    try {
      claimed = !Files.isRegularFile(lockFile(), NOFOLLOW_LINKS) || lock(0600);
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
      if (manifest.tree() && !isTree()) {
        Files.createDirectory(data);
        Disk.setMode(data, Disk.OWNER_ONLY);
      }
      // A file that keeps its mode may be private, and must be so from its first byte.
      if (!lock(manifest.attributes() != null ? 0600 : 0666)) {
        throw new IOException("another sink is writing " + data);
      }
    }
    return Objects.requireNonNull(locked);
  }

  void release() {
    unlock();
    CLAIMED_HERE.remove(data);
  }

  boolean hasData() {
    return Files.exists(data, NOFOLLOW_LINKS);
  }

  boolean isTree() {
    return Files.isDirectory(data, NOFOLLOW_LINKS);
  }

  Optional<ResumeRecord> read() {
    if (!Files.isRegularFile(record, NOFOLLOW_LINKS)) {
      return Optional.empty();
    }
    try (InputStream in = Files.newInputStream(record)) {
      return ResumeRecord.parse(in.readNBytes(MAX_RECORD_BYTES));
    } catch (IOException e) {
      LOG.warn("cannot read {}: {}", record, FileErrors.reason(e));
      return Optional.empty();
    }
  }

  /** When the record was last written. */
  Instant recordTime() throws IOException {
    return Files.getLastModifiedTime(record).toInstant();
  }

  /** Replaces the record in one step. */
  void write(ResumeRecord next) throws IOException {
    byte[] bytes = next.format();
    try (var out = FileChannel.open(nextRecord, CREATE, TRUNCATE_EXISTING, WRITE, NOFOLLOW_LINKS)) {
      Disk.write(out, bytes, 0, bytes.length);
      out.force(true);
    }
    Files.move(nextRecord, record, StandardCopyOption.ATOMIC_MOVE);
  }

  void deleteRecord() throws IOException {
    Files.deleteIfExists(record);
    Files.deleteIfExists(nextRecord);
  }

  void deleteData() throws IOException {
    // NFS and FUSE keep an open file under a hidden name, which would leave its folder not empty.
    unlock();
    Disk.delete(data);
  }

  /** The record goes first, so that none ever speaks of data that is gone. */
  void delete() throws IOException {
    deleteRecord();
    deleteData();
  }

  private Path lockFile() {
    return isTree() ? data.resolve("index") : data;
  }

  private boolean lock(int mode) throws IOException {
    FileChannel channel =
        FileChannel.open(
            lockFile(),
            Set.of(CREATE, READ, WRITE, NOFOLLOW_LINKS),
            PosixFilePermissions.asFileAttribute(Disk.permissions(mode)));
    locked = channel;
    try {
      return channel.tryLock() != null;
    } catch (IOException noLocksHere) {
      return true;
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
  }
}
