package batsnet.internal.sink.folder;

import batsnet.internal.sink.StreamStore;
import batsnet.internal.text.FileErrors;
import batsnet.internal.wire.Prefix;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Operations on files that work alike on ext4, FAT and network file systems. */
final class Disk {
  static final int OWNER_ONLY = 0700;
  static final int OWNER_READS_AND_WRITES = 0600;
  static final int PERMISSION_BITS = 0777;

  private static final Logger LOG = LoggerFactory.getLogger(Disk.class);

  /**
   * This many files are synced at once. A journal commits concurrent syncs in one write, so they
   * take little longer than one.
   */
  private static final int SYNC_THREADS = 32;

  /**
   * Held while a file is moved, since checking that its name is free and taking it are two steps.
   */
  static final Object NAMING = new Object();

  private Disk() {}

  static void write(FileChannel channel, byte[] content, int offset, int length)
      throws IOException {
    for (int done = 0; done < length; ) {
      int count = Math.min(StreamStore.WRITE_BYTES, length - done);
      done += channel.write(ByteBuffer.wrap(content, offset + done, count));
    }
  }

  /** Reads a file from its position to its end. */
  static void hash(FileChannel channel, Prefix.Hasher hasher) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(StreamStore.WRITE_BYTES);
    while (channel.read(buffer.clear()) > 0) {
      hasher.add(buffer.array(), 0, buffer.position());
    }
  }

  /**
   * Gives a file a new name. A hard link does so in one step and fails if the name is taken. FAT
   * has no links, so there the file is moved.
   */
  static void linkOrMove(Path from, Path to) throws IOException {
    try {
      Files.createLink(to, from);
    } catch (FileAlreadyExistsException e) {
      throw e;
    } catch (IOException | UnsupportedOperationException e) {
      Object before = fileKey(from);
      synchronized (NAMING) {
        Files.move(from, to);
      }
      // A move to another file system is a copy, which has not been synced.
      if (!Objects.equals(before, fileKey(to))) {
        syncFiles(List.of(to));
      }
    }
  }

  static void syncFiles(List<Path> files) throws IOException {
    syncAll(0, files.size(), i -> files.get((int) i));
  }

  private static @Nullable Object fileKey(Path file) throws IOException {
    return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
  }

  /** Syncs the files {@code from} up to {@code to}, excluded. */
  static void syncAll(long from, long to, LongFunction<Path> files) throws IOException {
    syncAll(from, to, files, failure -> false);
  }

  private static void syncAll(
      long from, long to, LongFunction<Path> files, Predicate<IOException> harmless)
      throws IOException {
    AtomicLong next = new AtomicLong(from);
    AtomicReference<@Nullable IOException> failure = new AtomicReference<>();
    Runnable syncing =
        () -> {
          for (long i = next.getAndIncrement(); i < to; i = next.getAndIncrement()) {
            try (FileChannel channel = FileChannel.open(files.apply(i))) {
              channel.force(true);
            } catch (IOException e) {
              if (!harmless.test(e)) {
                failure.set(e);
              }
            }
          }
        };
    List<CompletableFuture<Void>> helpers = new ArrayList<>();
    while (helpers.size() + 1 < Math.min(SYNC_THREADS, to - from)) {
      helpers.add(
          CompletableFuture.runAsync(syncing, job -> new Thread(job, "batsnet-sync").start()));
    }
    syncing.run();
    helpers.forEach(CompletableFuture::join);
    IOException failed = failure.get();
    if (failed != null) {
      throw failed;
    }
  }

  /**
   * Syncs the names in folders. File systems that cannot do that say so in many ways, so only a
   * full or faulty disk is an error.
   */
  static void syncFolders(List<Path> folders) throws IOException {
    syncAll(
        0,
        folders.size(),
        i -> folders.get((int) i),
        e -> !FileErrors.isDiskFull(e) && !FileErrors.isDiskFault(e));
  }

  static void setMode(Path path, int mode) {
    setMode(path, permissions(mode));
  }

  static void setMode(Path path, Set<PosixFilePermission> mode) {
    try {
      Files.setPosixFilePermissions(path, mode);
    } catch (IOException | UnsupportedOperationException e) {
      LOG.debug("cannot set the mode of {}: {}", path, e.toString());
    }
  }

  static Set<PosixFilePermission> permissions(int mode) {
    Set<PosixFilePermission> permissions = EnumSet.allOf(PosixFilePermission.class);
    permissions.removeIf(permission -> (mode & (0400 >> permission.ordinal())) == 0);
    return permissions;
  }

  /** Removes a file, or a folder and all in it, if it exists. No link is followed. */
  static void delete(Path path) throws IOException {
    try {
      Files.deleteIfExists(path);
    } catch (DirectoryNotEmptyException folder) {
      setMode(path, OWNER_ONLY);
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
        for (Path entry : entries) {
          delete(entry);
        }
      } catch (DirectoryIteratorException e) {
        throw e.getCause();
      }
      Files.delete(path);
    }
  }
}
