package batsnet.internal.source.input;

import batsnet.internal.listing.SortedWalk.Found;
import batsnet.internal.listing.Stamp;
import batsnet.internal.source.input.Walk.Step;
import batsnet.internal.wire.Attributes;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Goes through chosen entries of a tree, and the folders that they are in. */
final class ListedWalk implements Walk {
  private final Iterator<Found> entries;
  private final boolean preserve;
  private final List<String> openFolders = new ArrayList<>();
  private final Queue<Step> ready = new ArrayDeque<>();

  /** Files at the top keep their mode and time only with {@code preserve}. */
  ListedWalk(List<Found> sorted, boolean preserve) {
    this.entries = sorted.iterator();
    this.preserve = preserve;
  }

  @Override
  public @Nullable Step next() {
    while (ready.isEmpty() && entries.hasNext()) {
      visit(entries.next());
    }
    if (ready.isEmpty()) {
      leaveFoldersOutside(List.of());
    }
    return ready.poll();
  }

  private void visit(Found entry) {
    List<String> names = entry.path().names();
    Stamp stamp = entry.stamp();
    List<String> folders = stamp.isFolder() ? names : names.subList(0, names.size() - 1);
    leaveFoldersOutside(folders);
    while (openFolders.size() < folders.size()) {
      String name = folders.get(openFolders.size());
      openFolders.add(name);
      ready.add(new Folder(name, modeOfAncestor(entry.file(), names.size() - openFolders.size())));
    }
    if (stamp.isFile()) {
      var attributes = new Attributes(stamp.mode(), stamp.modified());
      ready.add(
          new File(
              entry.file(),
              false,
              names.get(names.size() - 1),
              stamp.size(),
              preserve || !folders.isEmpty() ? attributes : null));
    }
  }

  private void leaveFoldersOutside(List<String> folders) {
    while (openFolders.size() > folders.size()
        || !openFolders.equals(folders.subList(0, openFolders.size()))) {
      openFolders.remove(openFolders.size() - 1);
      ready.add(new FolderEnd());
    }
  }

  /** A folder's time is left out. It changes with each new file, which would prevent a resume. */
  private static @Nullable Attributes modeOfAncestor(Path file, int levelsUp) {
    Path folder = file;
    for (int i = 0; i < levelsUp; i++) {
      folder = Objects.requireNonNull(folder.getParent());
    }
    try {
      return new Attributes(Stamp.of(folder).mode(), Instant.EPOCH);
    } catch (IOException reportedForItsFiles) {
      return null;
    }
  }
}
