package batsnet.internal.testbed;

import batsnet.core.BadInputException;
import batsnet.internal.sink.Store;
import batsnet.internal.sink.StreamStore;
import batsnet.internal.sink.folder.FolderStore;
import batsnet.internal.text.FileErrors;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where the testbed's sink puts what it gets. */
public final class CopyStore {
  /** Stores nothing. */
  public static final Store NOWHERE = manifest -> new StreamStore(OutputStream.nullOutputStream());

  /** As many as Linux follows. */
  private static final int MAX_LINKS = 40;

  private CopyStore() {}

  /**
   * Stores in one named file, which only a whole copy replaces, or writes to a device or FIFO. A
   * link is followed.
   */
  public static Store to(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException("cannot write " + file + ": it is a folder");
    }
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      return manifest -> new StreamStore(Files.newOutputStream(file));
    }
    Path target = followLinks(file);
    Path folder = target.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder)) {
      throw new BadInputException("cannot write " + file + ": no such folder");
    }
    FolderStore store = new FolderStore(folder);
    return manifest -> store.replacing(target, manifest);
  }

  /** Unlike {@link Path#toRealPath}, this also leads to a file that does not exist yet. */
  private static Path followLinks(Path file) {
    Path target = file;
    try {
      for (int links = 0; Files.isSymbolicLink(target); links++) {
        if (links == MAX_LINKS) {
          throw new IOException("too many levels of symbolic links");
        }
        target = target.resolveSibling(Files.readSymbolicLink(target));
      }
    } catch (IOException e) {
      throw new BadInputException("cannot write " + file + ": " + FileErrors.reason(e));
    }
    return target;
  }
}
