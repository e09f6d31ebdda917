package batsnet.internal.testbed;

import batsnet.core.BadInputException;
import batsnet.internal.sink.Store;
import batsnet.internal.sink.StreamStore;
import batsnet.internal.sink.folder.FolderStore;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where the testbed's sink puts what it gets. */
public final class CopyStore {
  /** Stores nothing. */
  public static final Store NOWHERE = manifest -> new StreamStore(OutputStream.nullOutputStream());

  private CopyStore() {}

  /** Stores in one named file, which only a whole copy replaces, or writes to a device or FIFO. */
  public static Store to(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException("cannot write " + file + ": it is a folder");
    }
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      return manifest -> new StreamStore(Files.newOutputStream(file));
    }
    Path folder = file.toAbsolutePath().resolveSibling("");
    if (!Files.isDirectory(folder)) {
      throw new BadInputException("cannot write " + file + ": no such folder");
    }
    FolderStore store = new FolderStore(folder);
    return manifest -> store.replacing(file, manifest);
  }
}
