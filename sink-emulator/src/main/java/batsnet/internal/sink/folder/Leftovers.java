package batsnet.internal.sink.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.WRITE;

import batsnet.internal.sink.Store;
import batsnet.internal.sink.StreamStore;
import batsnet.internal.text.FileErrors;
import batsnet.internal.wire.Digest;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import batsnet.internal.wire.Question;
import batsnet.internal.wire.SinkAnswer;
import batsnet.internal.wire.SinkAnswer.Holding;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The files of unfinished trees whose streams cannot be resumed, since their folders have changed.
 * The files of one {@linkplain TreeTerms origin} are moved into a partial of their own, where each
 * is named by its digest. The next tree of that origin copies from there what it leaves out.
 */
final class Leftovers {
  /** The file in a tree's partial that holds its origin. */
  static final String ORIGIN = "origin";

  private static final Logger LOG = LoggerFactory.getLogger(Leftovers.class);
  private static final String POOL = "kept-";

  private final Path folder;
  private final Partials partials;

  Leftovers(Path folder, Partials partials) {
    this.folder = folder;
    this.partials = partials;
  }

  /** Whether a transfer leaves files here, and may use those of others. A sync has no need to. */
  static boolean serve(Manifest manifest) {
    return manifest.tree() && manifest.terms().origin() != 0 && !manifest.terms().merged();
  }

  /** Notes the origin of a tree that is being written. */
  void mark(Partial claimed, long origin) throws IOException {
    Path file = claimed.data.resolve(ORIGIN);
    Disk.delete(file);
    Files.writeString(file, hex(origin), StandardOpenOption.CREATE_NEW);
    partials.noteTree(claimed);
  }

  SinkAnswer answer(Question.AboutLeftovers question, long origin) {
    for (Partial partial : unfinished(origin)) {
      partials.changeIfIdle(partial, () -> salvage(partial, origin));
    }
    return new SinkAnswer(
        question.contents().stream()
            .map(content -> has(origin, content) ? Holding.ALL : Holding.NONE)
            .toList());
  }

  /** Takes the files of a claimed tree, and deletes the rest of it. */
  void salvage(Partial claimed, long origin) throws IOException {
    ResumeRecord record =
        claimed.holdsData() && claimed.isTree() ? claimed.read().orElse(null) : null;
    Partial pool = pool(origin);
    // The files of a tree that was whole may be linked to names outside the partial.
    if (record == null || record.stored() != null || !partials.claim(pool)) {
      return;
    }
    try {
      pool.open(new Manifest(POOL, true, 0, null, Prefix.NONE));
      mark(pool, origin);
      long bytes = pool.read().map(earlier -> earlier.synced().bytes()).orElse(0L);
      pool.write(new ResumeRecord(new Prefix(bytes, "")));
      for (long number = 0; isStaged(claimed, number); number++) {
        bytes += keep(StagedTree.path(claimed, number), !isStaged(claimed, number + 1), pool);
      }
      pool.write(new ResumeRecord(new Prefix(bytes, "")));
    } catch (IOException e) {
      LOG.warn("cannot keep the files of {}: {}", claimed.data, FileErrors.reason(e));
    } finally {
      pool.release();
    }
    claimed.delete();
  }

  /**
   * Appends kept content to a file, and throws {@link Store.MismatchException} if it is gone or
   * damaged.
   */
  void copy(long origin, long bytes, Digest content, FileChannel to) throws IOException {
    if (!has(origin, content)) {
      throw new Store.MismatchException();
    }
    var hasher = new Prefix.Hasher();
    try (InputStream in = Files.newInputStream(path(pool(origin), content), NOFOLLOW_LINKS)) {
      byte[] buffer = new byte[(int) Math.min(StreamStore.WRITE_BYTES, bytes)];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        hasher.add(buffer, 0, count);
        Disk.write(to, buffer, 0, count);
      }
    }
    if (hasher.bytes() != bytes || !hasher.digest().equals(content)) {
      throw new Store.MismatchException();
    }
  }

  /** Removes all that is left of an origin, whose tree has now been stored. */
  void clear(long origin) {
    for (Partial partial : ofOrigin(origin)) {
      partials.changeIfIdle(partial, partial::delete);
    }
  }

  /** Returns how many bytes the pool has gained. The last file of a tree may have been cut off. */
  private static long keep(Path file, boolean last, Partial pool) throws IOException {
    long size = Files.size(file);
    if (last && size > Question.AboutLeftovers.PIECE_BYTES) {
      size -= size % Question.AboutLeftovers.PIECE_BYTES;
      try (FileChannel channel = FileChannel.open(file, WRITE, NOFOLLOW_LINKS)) {
        channel.truncate(size);
      }
    }
    Path kept = path(pool, Digest.of(file));
    if (Files.exists(kept, NOFOLLOW_LINKS)) {
      return 0;
    }
    Path shelf = Objects.requireNonNull(kept.getParent());
    if (!FileName.isFolder(shelf)) {
      Files.createDirectory(shelf);
    }
    Files.move(file, kept);
    return size;
  }

  private static boolean isStaged(Partial partial, long number) {
    Path file = StagedTree.path(partial, number);
    return FileName.isFolder(Objects.requireNonNull(file.getParent()))
        && Files.isRegularFile(file, NOFOLLOW_LINKS);
  }

  private boolean has(long origin, Digest content) {
    return Files.isRegularFile(path(pool(origin), content), NOFOLLOW_LINKS);
  }

  /** The files are spread over 256 folders, since FAT limits the entries of one. */
  private static Path path(Partial pool, Digest content) {
    return pool.data.resolve(content.hex().substring(0, 2)).resolve(content.hex());
  }

  private List<Partial> unfinished(long origin) {
    return ofOrigin(origin).stream()
        .filter(partial -> !partial.data.equals(pool(origin).data))
        .toList();
  }

  private List<Partial> ofOrigin(long origin) {
    return partials.trees().stream().filter(partial -> isOf(partial, origin)).toList();
  }

  private static boolean isOf(Partial partial, long origin) {
    Path file = partial.data.resolve(ORIGIN);
    try {
      return Files.isRegularFile(file, NOFOLLOW_LINKS)
          && Files.size(file) == hex(origin).length()
          && Files.readString(file).equals(hex(origin));
    } catch (IOException gone) {
      return false;
    }
  }

  private Partial pool(long origin) {
    return new Partial(folder, POOL + hex(origin));
  }

  private static String hex(long origin) {
    return HexFormat.of().toHexDigits(origin);
  }
}
