package batsnet.internal.sink.folder;

import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Units;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All unfinished transfers of a folder, and the share of its disk that they take. */
final class Partials {
  static final Duration KEPT_FOR = Duration.ofDays(7);
  static final int MAX_KEPT = 64;

  /** Something done to a claimed partial. */
  interface Change {
    void apply() throws IOException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(Partials.class);
  private static final double MAX_SHARE_OF_DISK = 0.5;

  /** A partial that no transfer is at work on, and that one may resume. */
  private record Idle(Partial partial, long bytes, Instant since) {}

  private final Path folder;
  private final @Nullable FileStore disk;
  private final Set<Draft> drafts = ConcurrentHashMap.newKeySet();

  /** The identifiers of the trees with an origin, which spare each offer a search of the folder. */
  private final Set<String> trees = ConcurrentHashMap.newKeySet();

  Partials(Path folder) {
    this.folder = folder;
    this.disk = diskOf(folder);
  }

  /** Claims a partial for a transfer. Only another transfer can be in the way, never a sweep. */
  synchronized boolean claim(Partial partial) throws IOException {
    return partial.claim();
  }

  /**
   * Finishes a publication that another sink was killed in, before a transfer builds on its data.
   */
  synchronized void finishPublishing(Partial partial) {
    ifIdle(
        partial,
        () -> {
          ResumeRecord record = partial.holdsData() ? partial.read().orElse(null) : null;
          if (record != null && record.stored() != null) {
            finishPublishing(partial, record);
          }
        });
  }

  /**
   * Applies a change, unless a transfer is using the partial. Like a transfer, it may take long.
   */
  void changeIfIdle(Partial partial, Change change) {
    try {
      if (claim(partial)) {
        try {
          change.apply();
        } finally {
          partial.release();
        }
      }
    } catch (IOException e) {
      LOG.warn("cannot use {}: {}", partial.data, FileErrors.reason(e));
    }
  }

  void noteTree(Partial partial) {
    trees.add(Partial.idOf(partial.data));
  }

  /** The partials that {@link Leftovers} has marked, in use or not. */
  List<Partial> trees() {
    trees.removeIf(id -> !Files.exists(new Partial(folder, id).data.resolve(Leftovers.ORIGIN)));
    return trees.stream().map(id -> new Partial(folder, id)).toList();
  }

  /** Reserves disk space for a draft, or throws if there is too little. */
  synchronized void reserve(Draft draft) throws IOException {
    long needed = draft.bytesToCome();
    if (needed > unpromisedBytes()) {
      List<Idle> idle = sweep();
      keepNewest(idle, bytesLeftAfter(needed, idle));
    }
    drafts.add(draft);
  }

  /** Throws if {@link #reserve} would, for a draft of this size. */
  synchronized void requireRoom(long needed) throws IOException {
    if (needed > unpromisedBytes()) {
      bytesLeftAfter(needed, sweep());
    }
  }

  void ended(Draft draft) {
    drafts.remove(draft);
  }

  /** Removes the record of published content, unless a later transfer has taken its place. */
  synchronized void forget(Partial partial) {
    ifIdle(
        partial,
        () -> {
          if (!partial.hasData()) {
            partial.deleteRecord();
          }
        });
  }

  /**
   * Clears away what killed sinks left and what is beyond the limits, oldest first. The newest data
   * is kept at any size, since the largest transfers have the most to lose.
   */
  synchronized void tidy() {
    try {
      long total = totalBytes();
      long share = total == 0 ? Long.MAX_VALUE : (long) (MAX_SHARE_OF_DISK * total);
      List<Idle> idle = sweep();
      long newest = idle.stream().mapToLong(Idle::bytes).filter(b -> b > 0).findFirst().orElse(0);
      keepNewest(idle, Math.max(share, newest));
    } catch (IOException e) {
      LOG.warn("cannot tidy {}: {}", folder, FileErrors.reason(e));
    }
  }

  /** FAT takes no file of 4 GiB or more. */
  boolean isTooLarge(long fileBytes) {
    return fileBytes >= 1L << 32 && disk != null && disk.type().matches("vfat|msdos");
  }

  /**
   * The disk space left for idle partials once {@code needed} bytes are taken. All of them may be
   * deleted to make room.
   */
  private long bytesLeftAfter(long needed, List<Idle> idle) throws IOException {
    long free = unpromisedBytes();
    long left = free + idle.stream().mapToLong(Idle::bytes).sum() - needed;
    if (left < 0) {
      throw new IOException(
          "no space left on device: %s are to come, and %s are free"
              .formatted(Units.size(needed), Units.size(free)));
    }
    return left;
  }

  private long unpromisedBytes() throws IOException {
    return Math.max(0, freeBytes() - drafts.stream().mapToLong(Draft::bytesToCome).sum());
  }

  /** Finishes or removes what cannot be resumed, and returns the rest, newest first. */
  private List<Idle> sweep() throws IOException {
    Set<String> ids = new HashSet<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, Partial.GLOB)) {
      files.forEach(file -> ids.add(Partial.idOf(file)));
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    List<Idle> idle = new ArrayList<>();
    for (String id : ids) {
      Partial partial = new Partial(folder, id);
      noteTree(partial);
      if (!ifIdle(partial, () -> recover(partial, idle))) {
        expire(partial);
      }
    }
    idle.sort(Comparator.comparing(Idle::since).reversed());
    return idle;
  }

  private void recover(Partial partial, List<Idle> idle) throws IOException {
    ResumeRecord record = partial.read().orElse(null);
    boolean held = partial.holdsData();
    if (!held && partial.hasData()) {
      // Another sink has begun on it since the claim.
      return;
    }
    if (record == null || (record.stored() == null && !held)) {
      partial.delete();
      LOG.info("removed the abandoned {}", partial.data);
      return;
    }
    if (record.stored() != null && held && !finishPublishing(partial, record)) {
      return;
    }
    long bytes = record.stored() == null ? record.synced().bytes() : 0;
    idle.add(new Idle(partial, bytes, partial.recordTime()));
  }

  /** Returns false if the content has been damaged since it was whole, and is now deleted. */
  private static boolean finishPublishing(Partial partial, ResumeRecord record) throws IOException {
    if (!Publisher.finish(partial, record)) {
      LOG.warn(
          "removed {}, which is damaged or unreadable; its source must send it again",
          partial.data);
      partial.delete();
      return false;
    }
    partial.deleteData();
    return true;
  }

  /**
   * Deletes a partial that cannot be claimed or read, but only once it is old, since another user's
   * sink may be using it.
   */
  private static void expire(Partial partial) {
    try {
      if (partial.lastChange().isBefore(Instant.now().minus(KEPT_FOR))) {
        partial.deleteUnclaimed();
        LOG.info("removed the abandoned {}", partial.data);
      }
    } catch (IOException e) {
      LOG.debug("cannot remove {}: {}", partial.data, FileErrors.reason(e));
    }
  }

  private void keepNewest(List<Idle> idle, long maxBytes) {
    Instant oldest = Instant.now().minus(KEPT_FOR);
    long bytes = 0;
    int kept = 0;
    for (Idle each : idle) {
      if (kept < MAX_KEPT && each.bytes() <= maxBytes - bytes && each.since().isAfter(oldest)) {
        bytes += each.bytes();
        kept++;
      } else {
        ifIdle(each.partial(), each.partial()::delete);
        LOG.info("removed {}, which no source has resumed", each.partial().data);
      }
    }
  }

  /** Applies a change unless a transfer is using the partial. Returns false only after an error. */
  private static boolean ifIdle(Partial partial, Change change) {
    try {
      if (partial.claim()) {
        try {
          change.apply();
        } finally {
          partial.release();
        }
      }
      return true;
    } catch (IOException e) {
      LOG.warn("cannot clear away {}: {}", partial.data, FileErrors.reason(e));
      return false;
    }
  }

  /** Some network file systems claim a size of 0; they are taken to have room. */
  private long freeBytes() throws IOException {
    if (disk == null || disk.getTotalSpace() == 0) {
      return Long.MAX_VALUE;
    }
    boolean mayUseReserve = "root".equals(System.getProperty("user.name"));
    return mayUseReserve ? disk.getUnallocatedSpace() : disk.getUsableSpace();
  }

  private long totalBytes() throws IOException {
    return disk == null ? 0 : disk.getTotalSpace();
  }

  private static @Nullable FileStore diskOf(Path folder) {
    try {
      return Files.getFileStore(folder);
    } catch (IOException notInTheMountTable) {
      return null;
    }
  }
}
