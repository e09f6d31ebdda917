package batsnet.internal.sink.folder;

import batsnet.internal.text.Utf8Paths;
import java.nio.file.Path;

/**
 * The sink's folder that stands for one of a sync.
 *
 * @param asSent it and the folders above it have the names that they were sent under. A path that
 *     had to be changed may be that of other files, so nothing under it may be replaced
 */
record MergedFolder(Path path, boolean asSent) {
  /** The folder in this one that stands for a name. */
  MergedFolder child(Path folder, String sent) {
    return new MergedFolder(folder, isAsSent(folder, sent));
  }

  /** Whether an entry of this folder has the very path that it was sent under. */
  boolean isAsSent(Path entry, String sent) {
    return asSent && Utf8Paths.fileName(entry).equals(sent);
  }
}
