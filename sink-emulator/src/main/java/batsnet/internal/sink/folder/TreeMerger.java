package batsnet.internal.sink.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import batsnet.internal.sink.Store.Stored;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Attributes;
import batsnet.internal.wire.TreeFormat;
import batsnet.internal.wire.TreeParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Adds the numbered files of a {@link StagedTree} to the sink's folders of the same names, as a
 * part of a sync. A file that is there already is not stored again, so a merge that is cut off
 * needs no record. It goes through no link.
 */
final class TreeMerger implements TreeParser.Listener {
  /** A whole file, and where it is to go. */
  private record Arrival(
      Path staged, MergedFolder folder, String name, @Nullable Attributes attributes) {
    /** Whether the path that it was sent under is free, or that of a file. */
    boolean fitsItsPath() {
      Path path = folder.path().resolve(Utf8Paths.exact(FileName.of(name).numbered(0)));
      return folder.isAsSent(path, name)
          && (Files.isRegularFile(path, NOFOLLOW_LINKS) || !Files.exists(path, NOFOLLOW_LINKS));
    }
  }

  private static final int OWNER_READS = 0400;

  private final Path out;
  private final Layout layout;
  private final LongFunction<Path> numberedFiles;
  private final Deque<MergedFolder> folders = new ArrayDeque<>();
  private final Set<Path> unsyncedFolders = new LinkedHashSet<>();
  private final Set<Path> found = new LinkedHashSet<>();
  private final List<String> added = new ArrayList<>();

  /** These are stored last, since a file that comes later could replace one of them. */
  private final List<Arrival> renamed = new ArrayList<>();

  private String name = "";
  private @Nullable Attributes attributes;
  private long number;
  private long entries;
  private long bytes;

  TreeMerger(Path out, Layout layout, LongFunction<Path> numberedFiles) {
    this.out = out;
    this.layout = layout;
    this.numberedFiles = numberedFiles;
  }

  /** Returns the files that it has added, once all of the tree's are on the disk. */
  Stored merge(InputStream index, String source) throws IOException {
    unsyncedFolders.add(out);
    enter(new MergedFolder(layout.make(out, source), true));
    TreeParser parser = new TreeParser(this);
    for (int next = index.read(); next >= 0; next = index.read()) {
      parser.accept((byte) next);
      if (parser.contentLeft() > 0) {
        parser.skipContent(parser.contentLeft());
      }
    }
    for (Arrival file : renamed) {
      store(file);
    }
    Disk.syncFiles(List.copyOf(found));
    Disk.syncFolders(List.copyOf(unsyncedFolders));
    return new Stored(added, added.size(), bytes);
  }

  @Override
  public void folderBegins(String name, @Nullable Attributes attributes) throws IOException {
    countEntry();
    MergedFolder parent = folders.getFirst();
    enter(parent.child(FileName.of(name).makeFolder(parent.path(), attributes), name));
  }

  @Override
  public void folderEnds() {
    folders.pop();
  }

  @Override
  public void fileBegins(String name, @Nullable Attributes attributes) throws IOException {
    countEntry();
    this.name = name;
    this.attributes = attributes;
  }

  @Override
  public void fileEnds(boolean whole) throws IOException {
    Path staged = numberedFiles.apply(number++);
    if (whole) {
      var file = new Arrival(staged, folders.getFirst(), name, attributes);
      if (layout.replace() && !file.fitsItsPath()) {
        renamed.add(file);
      } else {
        store(file);
      }
    }
  }

  private void store(Arrival file) throws IOException {
    FileName.of(file.name())
        .create(file.folder().path(), new CopyNumbers(), path -> place(file, path));
  }

  private void place(Arrival file, Path path) throws IOException {
    Path staged = file.staged();
    long size = Files.size(staged);
    try {
      Disk.linkOrMove(staged, path);
    } catch (FileAlreadyExistsException taken) {
      if (isCopy(path, staged)) {
        found.add(path);
        return;
      }
      if (!layout.replaces(file.folder(), file.name(), path)) {
        throw taken;
      }
      Files.move(staged, path, StandardCopyOption.ATOMIC_MOVE);
    }
    Attributes sent = file.attributes();
    if (sent != null) {
      // The sink must be able to read the file, or it could not tell that it has it.
      AttributeWriter.restrict(sent.withMode(sent.mode() | OWNER_READS), path);
    }
    byte[] whole = Utf8Paths.absoluteBytes(path);
    int start = Utf8Paths.absoluteBytes(out).length + 1;
    added.add(Utf8Paths.name(whole, start, whole.length - start));
    bytes += size;
  }

  private static boolean isCopy(Path path, Path staged) throws IOException {
    return Files.isRegularFile(path, NOFOLLOW_LINKS)
        && Files.isReadable(path)
        && Files.size(path) == Files.size(staged)
        && Files.mismatch(path, staged) < 0;
  }

  private void enter(MergedFolder folder) {
    folders.push(folder);
    unsyncedFolders.add(folder.path());
  }

  private void countEntry() throws IOException {
    if (++entries > TreeFormat.MAX_MERGED_ENTRIES) {
      throw new IOException("the tree is malformed: it has too many entries for a part of a sync");
    }
  }
}
