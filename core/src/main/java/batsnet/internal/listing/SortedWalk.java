package batsnet.internal.listing;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import batsnet.internal.text.FileErrors;
import batsnet.internal.text.SafeName;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Digest;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Span;
import batsnet.internal.wire.TreeFormat;
import batsnet.internal.wire.TreePath;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Goes through a tree in the order of its {@link TreePath}s. It holds a limited number of each
 * folder's names, and reads a larger folder several times, so its memory does not grow with the
 * tree. It follows no link, and passes over a sink's partial data.
 */
public final class SortedWalk {
  /** Something in the tree. */
  public sealed interface Entry {
    TreePath path();

    Path file();
  }

  /** A file, a folder, or a link or special file. */
  public record Found(TreePath path, Path file, Stamp stamp) implements Entry {
    /** The size of a file, and 0 for all else. */
    public long bytes() {
      return stamp.isFile() ? stamp.size() : 0;
    }

    /** Sums up a file, which it reads whole, or a folder. */
    public Span span() throws IOException {
      return Span.of(path, bytes(), stamp.isFile() ? Digest.of(file) : Digest.FOLDER);
    }
  }

  /** An entry that cannot be looked at, or a folder that cannot be listed. */
  public record Unreadable(TreePath path, Path file, String reason) implements Entry {}

  private static final int MAX_NAMES_HELD = 32_768;

  /** A folder that the walk is in. */
  private static final class Level {
    final TreePath path;
    final Path folder;

    /** The next names, in order. */
    final TreeSet<String> names = new TreeSet<>();

    String lastTaken = "";
    boolean hasMore = true;

    Level(TreePath path, Path folder) {
      this.path = path;
      this.folder = folder;
    }
  }

  private final Deque<Level> levels = new ArrayDeque<>();
  private final Map<String, Path> tops;
  private final int maxNamesHeld;
  private TreePath start = TreePath.ROOT;

  /** Walks all that is in a folder. */
  public SortedWalk(Path folder) {
    this(folder, MAX_NAMES_HELD);
  }

  SortedWalk(Path folder, int maxNamesHeld) {
    this.tops = Map.of();
    this.maxNamesHeld = maxNamesHeld;
    levels.push(new Level(TreePath.ROOT, folder));
  }

  /** Walks these files and folders, each under the name that is its key. */
  public SortedWalk(Map<String, Path> tops) {
    this.tops = tops;
    this.maxNamesHeld = MAX_NAMES_HELD;
    Level top = new Level(TreePath.ROOT, Path.of(""));
    top.names.addAll(tops.keySet());
    top.hasMore = false;
    levels.push(top);
  }

  /** Has the walk pass over all entries before this path. */
  public void skipTo(TreePath path) {
    start = path;
  }

  /** The next entry, or null at the end. One that vanishes as it is looked at is passed over. */
  public @Nullable Entry next() {
    for (Level level = levels.peek(); level != null; level = levels.peek()) {
      String name = level.names.pollFirst();
      Entry entry = name != null ? visit(level, name) : refill(level);
      if (entry != null && entry.path().compareTo(start) >= 0) {
        return entry;
      }
    }
    return null;
  }

  private @Nullable Entry visit(Level level, String name) {
    level.lastTaken = name;
    TreePath path = level.path.resolve(name);
    if (isSkipped(path)) {
      return null;
    }
    Path top = levels.size() == 1 ? tops.get(name) : null;
    Path file = top != null ? top : level.folder.resolve(Utf8Paths.exact(name));
    if (Utf8Paths.bytes(name).length > Manifest.MAX_NAME_BYTES) {
      return new Unreadable(path, file, "its name has over " + Manifest.MAX_NAME_BYTES + " bytes");
    }
    if (Utf8Paths.bytes(path.text()).length > TreeFormat.MAX_PATH_BYTES) {
      return new Unreadable(
          path, file, "its path has over " + TreeFormat.MAX_PATH_BYTES + " bytes");
    }
    try {
      Stamp stamp = Stamp.of(file, NOFOLLOW_LINKS);
      if (stamp.isFolder() && levels.size() > TreeFormat.MAX_DEPTH) {
        return new Unreadable(path, file, "it is over " + TreeFormat.MAX_DEPTH + " folders deep");
      }
      if (stamp.isFolder()) {
        levels.push(new Level(path, file));
      }
      return new Found(path, file, stamp);
    } catch (NoSuchFileException vanished) {
      return null;
    } catch (IOException e) {
      return new Unreadable(path, file, FileErrors.reason(e));
    }
  }

  /** Reads a folder's next names, or leaves it if it has none. Returns only what went wrong. */
  private @Nullable Entry refill(Level level) {
    if (!level.hasMore) {
      levels.pop();
      return null;
    }
    level.hasMore = false;
    if (isSkipped(level.path)) {
      return null;
    }
    String first = level.path.holds(start) ? start.names().get(levels.size() - 1) : "";
    try (DirectoryStream<Path> files = Files.newDirectoryStream(level.folder)) {
      for (Path file : files) {
        String name = Utf8Paths.fileName(file);
        if (name.compareTo(first) >= 0 && name.compareTo(level.lastTaken) > 0) {
          consider(level, name);
        }
      }
      return null;
    } catch (NoSuchFileException vanished) {
      return null;
    } catch (IOException e) {
      return new Unreadable(level.path, level.folder, FileErrors.reason(e));
    } catch (DirectoryIteratorException e) {
      return new Unreadable(
          level.path, level.folder, FileErrors.reason(Objects.requireNonNull(e.getCause())));
    }
  }

  private void consider(Level level, String name) {
    boolean full = level.names.size() == maxNamesHeld;
    level.hasMore |= full;
    if ((!full || name.compareTo(level.names.last()) < 0) && !SafeName.isLikeAPartial(name)) {
      if (full) {
        level.names.pollLast();
      }
      level.names.add(name);
    }
  }

  private boolean isSkipped(TreePath path) {
    return path.compareTo(start) < 0 && !path.holds(start);
  }
}
