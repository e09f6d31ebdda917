package batsnet.internal.sink.folder;

import batsnet.internal.sink.Store.Stored;
import batsnet.internal.text.Printable;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Attributes;
import batsnet.internal.wire.Digest;
import batsnet.internal.wire.TreeFormat;
import batsnet.internal.wire.TreeParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Links the numbered files of a {@link StagedTree} into folders under their names, still within the
 * partial. The entries at the top are numbered instead, since {@link Publisher} names those. No
 * link or device is ever made, so no path leads out.
 */
final class TreeBuilder implements TreeParser.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(TreeBuilder.class);
  private static final int FOLDERS_PER_SYNC = 1024;
  private static final int MAX_LOGGED_RENAMES = 10;

  /** The longest path that Linux takes, less room for a short name. */
  private static final int MAX_FOLDER_PATH_BYTES = 4095 - 32;

  private record Entry(String name, @Nullable Attributes attributes) {}

  private record OpenFolder(Path path, @Nullable Attributes attributes) {}

  private final Partial partial;
  private final LongFunction<Path> numberedFiles;
  private final AttributeWriter attributeWriter;
  private final CopyNumbers copies = new CopyNumbers();
  private final Deque<OpenFolder> folders = new ArrayDeque<>();
  private final List<Path> unsynced = new ArrayList<>();
  private final List<String> topNames = new ArrayList<>();
  private final Map<Integer, Integer> topModes = new HashMap<>();
  private Entry file = new Entry("", null);
  private long number;
  private long fileBytes;
  private long files;
  private long bytes;
  private long renamed;

  TreeBuilder(Partial partial, LongFunction<Path> numberedFiles, AttributeWriter attributeWriter) {
    this.attributeWriter = attributeWriter;
    this.partial = partial;
    this.numberedFiles = numberedFiles;
  }

  /** Where the entry at this place of a built tree's top is. */
  static Path top(Partial partial, int place) {
    return root(partial).resolve(Integer.toString(place));
  }

  Stored build(InputStream index) throws IOException {
    Disk.delete(root(partial));
    unsynced.add(Files.createDirectory(root(partial)));
    TreeParser parser = new TreeParser(this);
    for (int next = index.read(); next >= 0; next = index.read()) {
      parser.accept((byte) next);
      if (parser.contentLeft() > 0) {
        fileBytes += parser.contentLeft();
        parser.skipContent(parser.contentLeft());
      }
    }
    Disk.syncFolders(unsynced);
    if (renamed > MAX_LOGGED_RENAMES) {
      LOG.warn("and {} more got another name", renamed - MAX_LOGGED_RENAMES);
    }
    return new Stored(topNames, files, bytes);
  }

  /**
   * The modes of the folders at the top. They are set last, since a folder can be moved only while
   * its owner may write to it.
   */
  Map<Integer, Integer> topModes() {
    return topModes;
  }

  @Override
  public void folderBegins(String name, @Nullable Attributes attributes) throws IOException {
    if (folders.isEmpty() && attributes != null) {
      topModes.put(topNames.size(), attributes.mode() & Disk.PERMISSION_BITS);
      Attributes movable = attributes.withMode(attributes.mode() | Disk.OWNER_ONLY);
      folders.push(new OpenFolder(create(name, Files::createDirectory), movable));
    } else if (!folders.isEmpty() && isTooLong(folders.getFirst().path(), name)) {
      LOG.warn("the path to {} is too long; its content goes one folder up", Printable.of(name));
      folders.push(new OpenFolder(folders.getFirst().path(), null));
    } else {
      folders.push(new OpenFolder(create(name, Files::createDirectory), attributes));
    }
  }

  @Override
  public void folderEnds() throws IOException {
    OpenFolder folder = folders.pop();
    attributeWriter.apply(folder.attributes(), folder.path());
    unsynced.add(folder.path());
    if (unsynced.size() == FOLDERS_PER_SYNC) {
      Disk.syncFolders(unsynced);
      unsynced.clear();
    }
  }

  @Override
  public void fileBegins(String name, @Nullable Attributes attributes) {
    file = new Entry(name, attributes);
    fileBytes = 0;
  }

  @Override
  public void contentKept(long keptBytes, Digest content) {
    fileBytes += keptBytes;
  }

  @Override
  public void fileEnds(boolean whole) throws IOException {
    Path numbered = numberedFiles.apply(number++);
    if (whole) {
      AttributeWriter.restrict(
          file.attributes(), create(file.name(), path -> Disk.linkOrMove(numbered, path)));
      files++;
      bytes += fileBytes;
    }
  }

  private Path create(String name, FileName.Creation creation) throws IOException {
    if (folders.isEmpty()) {
      if (topNames.size() == TreeFormat.MAX_TOP_ENTRIES) {
        throw new IOException("the tree is malformed: it has too many entries at its top");
      }
      Path path = top(partial, topNames.size());
      creation.at(path);
      topNames.add(name);
      return path;
    }
    Path path = FileName.of(name).create(folders.getFirst().path(), copies, creation);
    String given = Utf8Paths.fileName(path);
    if (!given.equals(name) && ++renamed <= MAX_LOGGED_RENAMES) {
      LOG.warn("stored {} as {}", Printable.of(name), Printable.of(given));
    }
    return path;
  }

  private static boolean isTooLong(Path folder, String name) {
    return Utf8Paths.bytes(folder + "/" + name).length > MAX_FOLDER_PATH_BYTES;
  }

  private static Path root(Partial partial) {
    return partial.data.resolve("tree");
  }
}
