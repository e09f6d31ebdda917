package batsnet.internal.source.input;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import batsnet.internal.wire.Attributes;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** One pass over the entries of a tree, depth first. */
interface Walk extends Closeable {
  sealed interface Step {}

  record File(Path path, boolean root, String name, long size, @Nullable Attributes attributes)
      implements Step {
    /** Does not follow a link that has taken the file's place since it was listed. */
    FileSnapshot open() throws IOException {
      return root ? new FileSnapshot(path) : new FileSnapshot(path, NOFOLLOW_LINKS);
    }
  }

  record Folder(String name, @Nullable Attributes attributes) implements Step {}

  record FolderEnd() implements Step {}

  /** A link or a special file, which is never sent. */
  record Skipped(Path path, String kind) implements Step {}

  record Unreadable(Path path, String reason) implements Step {}

  /** The next step, or null at the end. */
  @Nullable Step next() throws IOException;

  @Override
  default void close() throws IOException {}
}
