package batsnet.internal.sink.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import batsnet.internal.listing.SortedWalk;
import batsnet.internal.listing.SortedWalk.Found;
import batsnet.internal.listing.Stamp;
import batsnet.internal.text.Printable;
import batsnet.internal.wire.Question;
import batsnet.internal.wire.SinkAnswer;
import batsnet.internal.wire.SinkAnswer.Holding;
import batsnet.internal.wire.Span;
import batsnet.internal.wire.TreePath;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Answers one question about what a source's folder at the sink holds. It remembers nothing, and
 * reads every byte that it vouches for.
 */
final class Inventory {
  private final Path out;
  private final Path top;
  private final Layout layout;
  private final Question.AboutFolder question;
  private final SortedWalk walk;
  private final List<Path> heldFiles = new ArrayList<>();
  private final Set<Path> heldFolders = new LinkedHashSet<>();
  private SortedWalk.@Nullable Entry ahead;

  Inventory(Path out, Path top, Layout layout, Question.AboutFolder question) {
    this.out = out;
    this.top = top;
    this.layout = layout;
    this.question = question;
    this.walk = new SortedWalk(top);
  }

  SinkAnswer answer() throws IOException {
    List<Holding> holdings = new ArrayList<>();
    for (Span span : question.spans()) {
      if (question.precedesRemoval()) {
        refuseOriginal(span, question.originals().get(holdings.size()));
      }
      holdings.add(span.isSingle() ? holdingOfOne(span) : holdingOfSeveral(span));
    }
    // A copy that another program has just written, or a killed sink, may not be on the disk yet.
    Disk.syncFiles(heldFiles);
    Disk.syncFolders(List.copyOf(heldFolders));
    return new SinkAnswer(holdings);
  }

  /** A source whose folder is the sink's own would delete the only copy. */
  private void refuseOriginal(Span span, long original) throws IOException {
    for (Found copy : copiesOf(span.first())) {
      if (copy.stamp().version() == original) {
        throw new IOException(
            Printable.of(copy.file().toString())
                + " is the source's own and no copy, so it must not be removed");
      }
    }
  }

  /** The entry may be stored beside another of its name, or under a name that was made safe. */
  private Holding holdingOfOne(Span span) {
    return copiesOf(span.first()).stream().anyMatch(copy -> holds(List.of(copy), span))
        ? Holding.ALL
        : Holding.NONE;
  }

  private Holding holdingOfSeveral(Span span) {
    List<Found> entries = new ArrayList<>();
    walk.skipTo(span.first());
    ahead = ahead != null && ahead.path().compareTo(span.first()) >= 0 ? ahead : walk.next();
    while (ahead != null
        && ahead.path().compareTo(span.last()) <= 0
        && entries.size() <= Span.MAX_ENTRIES) {
      if (ahead instanceof Found found && isStorable(found)) {
        entries.add(found);
      }
      ahead = walk.next();
    }
    if (entries.isEmpty()) {
      return copiesOf(span.first()).isEmpty() ? Holding.NONE : Holding.OTHER;
    }
    return holds(entries, span) ? Holding.ALL : Holding.OTHER;
  }

  private boolean holds(List<Found> entries, Span span) {
    if (entries.stream().mapToLong(Found::bytes).sum() != span.bytes()) {
      return false;
    }
    try {
      List<Span> singles = new ArrayList<>();
      for (Found entry : entries) {
        singles.add(entry.span());
      }
      boolean same = Span.join(singles).equals(span);
      if (same && question.precedesRemoval()) {
        entries.forEach(this::noteHeld);
      }
      return same;
    } catch (IOException unreadable) {
      return false;
    }
  }

  private void noteHeld(Found entry) {
    if (entry.stamp().isFile()) {
      heldFiles.add(entry.file());
    }
    for (Path folder = entry.file().getParent();
        folder != null && folder.startsWith(out);
        folder = folder.getParent()) {
      heldFolders.add(folder);
    }
  }

  /** The files and folders that {@link TreeMerger} may have stored an entry as. */
  private List<Found> copiesOf(TreePath path) {
    List<String> names = path.names();
    var parent = new MergedFolder(top, true);
    for (String name : names.subList(0, names.size() - 1)) {
      Optional<Path> folder = FileName.of(name).findFolder(parent.path());
      if (folder.isEmpty()) {
        return List.of();
      }
      parent = parent.child(folder.get(), name);
    }
    return copiesIn(parent, names.get(names.size() - 1), path);
  }

  private List<Found> copiesIn(MergedFolder folder, String name, TreePath path) {
    List<Found> copies = new ArrayList<>();
    for (Path file : FileName.of(name).copiesIn(folder.path()).toList()) {
      try {
        copies.add(new Found(path, file, Stamp.of(file, NOFOLLOW_LINKS)));
      } catch (IOException vanished) {
        // Then it is no copy.
      }
    }
    if (copies.stream().anyMatch(copy -> layout.replaces(folder, name, copy.file()))) {
      copies.removeIf(copy -> copy.stamp().isFile() && !folder.isAsSent(copy.file(), name));
    }
    copies.removeIf(copy -> !isStorable(copy));
    return copies;
  }

  private static boolean isStorable(Found entry) {
    return entry.stamp().isFile() || entry.stamp().isFolder();
  }
}
