package batsnet.internal.sink.folder;

import batsnet.internal.wire.TreeFormat;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * The next number to try for each name that one transfer has found taken. Without this, the nth
 * file of one name would try n numbers.
 */
final class CopyNumbers {
  /** Long names that differ only at the end are cut to the same numbered forms, and share a key. */
  private record Key(Path folder, String firstCopy) {}

  private final Map<Key, Integer> lastGiven = new HashMap<>();

  /** The first number that is worth trying once the name itself is taken. */
  int next(Path folder, FileName name) {
    return lastGiven.getOrDefault(new Key(folder, name.numbered(1)), 0) + 1;
  }

  void given(Path folder, FileName name, int copy) {
    if (copy > 0) {
      if (lastGiven.size() == TreeFormat.MAX_TOP_ENTRIES) {
        lastGiven.clear();
      }
      lastGiven.put(new Key(folder, name.numbered(1)), copy);
    }
  }
}
