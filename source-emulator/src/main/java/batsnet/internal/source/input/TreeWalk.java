package batsnet.internal.source.input;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import batsnet.internal.source.input.Walk.Step;
import batsnet.internal.text.FileErrors;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Attributes;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.TreeFormat;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Goes through files and folders, depth first. It takes each folder in the file system's own order
 * and holds no list of names, so its memory does not grow with the tree.
 */
final class TreeWalk implements Walk {
  /** A path that the user has named, and the name to store it under. A link here is followed. */
  record Root(Path path, String name) {}

  private record OpenFolder(
      Path path, int pathBytes, DirectoryStream<Path> stream, Iterator<Path> entries) {}

  private final Iterator<Root> roots;
  private final boolean preserve;
  private final Deque<OpenFolder> folders = new ArrayDeque<>();

  /** Files among the roots keep their mode and time only with {@code preserve}; all else always. */
  TreeWalk(List<Root> roots, boolean preserve) {
    this.roots = roots.iterator();
    this.preserve = preserve;
  }

  @Override
  public @Nullable Step next() throws IOException {
    OpenFolder folder = folders.peek();
    if (folder == null) {
      Root root = roots.hasNext() ? roots.next() : null;
      return root == null ? null : visit(root.path(), root.name(), 0);
    }
    try {
      if (folder.entries().hasNext()) {
        Path path = folder.entries().next();
        return visit(path, Utf8Paths.fileName(path), folder.pathBytes() + 1);
      }
    } catch (DirectoryIteratorException e) {
      // A closed stream has no more entries, so the folder ends with the next step.
      folder.stream().close();
      return new Unreadable(folder.path(), FileErrors.reason(Objects.requireNonNull(e.getCause())));
    }
    folders.pop().stream().close();
    return new FolderEnd();
  }

  @Override
  public void close() throws IOException {
    while (!folders.isEmpty()) {
      folders.pop().stream().close();
    }
  }

  @SuppressWarnings("StreamResourceLeak") // Closed when its folder ends.
  private Step visit(Path path, String name, int parentBytes) {
    int nameBytes = Utf8Paths.bytes(name).length;
    if (nameBytes > Manifest.MAX_NAME_BYTES) {
      return new Unreadable(path, "its name has over " + Manifest.MAX_NAME_BYTES + " bytes");
    }
    if (parentBytes + nameBytes > TreeFormat.MAX_PATH_BYTES) {
      return new Unreadable(path, "its path has over " + TreeFormat.MAX_PATH_BYTES + " bytes");
    }
    try {
      PosixFileAttributes found =
          folders.isEmpty()
              ? Files.readAttributes(path, PosixFileAttributes.class)
              : Files.readAttributes(path, PosixFileAttributes.class, NOFOLLOW_LINKS);
      Attributes attributes = FileSnapshot.attributes(path, found);
      if (found.isRegularFile()) {
        return new File(
            path,
            folders.isEmpty(),
            name,
            found.size(),
            preserve || !folders.isEmpty() ? attributes : null);
      }
      if (!found.isDirectory()) {
        return new Skipped(
            path, found.isSymbolicLink() ? "a symbolic link" : "a device, pipe or socket");
      }
      if (folders.size() == TreeFormat.MAX_DEPTH) {
        return new Unreadable(path, "it is over " + TreeFormat.MAX_DEPTH + " folders deep");
      }
      DirectoryStream<Path> stream = Files.newDirectoryStream(path);
      folders.push(new OpenFolder(path, parentBytes + nameBytes, stream, stream.iterator()));
      return new Folder(name, attributes);
    } catch (IOException e) {
      return new Unreadable(path, FileErrors.reason(e));
    }
  }
}
