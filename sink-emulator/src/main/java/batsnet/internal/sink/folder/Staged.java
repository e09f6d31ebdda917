package batsnet.internal.sink.folder;

import batsnet.internal.sink.Store.Stored;
import batsnet.internal.wire.Prefix;
import java.io.Closeable;
import java.io.IOException;
import java.util.Map;

/** A transfer's content on disk, while it has no name yet. */
sealed interface Staged extends Closeable permits StagedFile, StagedTree {
  /**
   * Reads back the first {@code bytes} into a hasher, or as many as are there, and drops the rest.
   * It comes before any {@link #append}.
   */
  void rewind(long bytes, Prefix.Hasher hasher) throws IOException;

  void append(byte[] content, int length) throws IOException;

  void sync() throws IOException;

  /**
   * Readies whole and synced content for {@link Publisher}, and returns the names that it came
   * with.
   */
  Stored finish() throws IOException;

  /**
   * The modes that must be set last, since they would keep the content from being resumed or moved.
   * Each key is an index into the names that {@link #finish} returned.
   */
  Map<Integer, Integer> finalModes();
}
