package batsnet.internal.sink.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import batsnet.internal.sink.Store;
import batsnet.internal.sink.Store.Stored;
import batsnet.internal.wire.Attributes;
import batsnet.internal.wire.Digest;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import batsnet.internal.wire.TreeFormat;
import batsnet.internal.wire.TreeParser;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessMode;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A tree as it arrives. Each file's content is kept under its number, and all other bytes of the
 * stream in an index. So the stream can be read back to any byte, no byte is on disk twice, and no
 * name from the network is used until {@link TreeBuilder} has the whole.
 */
final class StagedTree implements Staged, TreeParser.Listener {
  /**
   * Files are spread over folders of this size, since FAT searches a folder linearly and limits its
   * entries.
   */
  private static final int FILES_PER_FOLDER = 1000;

  private final Partial partial;
  private final Leftovers leftovers;
  private final Manifest manifest;
  private final FileChannel index;
  private final OutputStream indexOut;
  private final TreeParser parser = new TreeParser(this);
  private final AttributeWriter attributeWriter = new AttributeWriter();
  private final TreeBuilder builder;
  private @Nullable FileChannel file;
  private @Nullable Attributes fileAttributes;
  private long filesBegun;
  private long filesSynced;
  private boolean rewinding;

  StagedTree(Partial partial, Manifest manifest, Leftovers leftovers) throws IOException {
    this.partial = partial;
    this.manifest = manifest;
    this.leftovers = leftovers;
    index = partial.open(manifest);
    indexOut = new BufferedOutputStream(Channels.newOutputStream(index));
    builder = new TreeBuilder(partial, this::path, attributeWriter);
  }

  @Override
  public void rewind(long bytes, Prefix.Hasher hasher) throws IOException {
    InputStream indexIn = readIndex();
    byte[] buffer = new byte[TreeFormat.CHUNK_BYTES];
    long indexBytes = 0;
    rewinding = true;

    while (hasher.bytes() < bytes) {
      int wanted = (int) Math.min(parser.contentLeft(), bytes - hasher.bytes());
      int count =
          wanted > 0 ? file().read(ByteBuffer.wrap(buffer, 0, wanted)) : indexIn.read(buffer, 0, 1);
      if (count < 0) {
        break;
      }
      hasher.add(buffer, 0, count);
      if (wanted > 0) {
        parser.skipContent(count);
      } else {
        parser.accept(buffer[0]);
        indexBytes++;
      }
    }
    rewinding = false;
    index.truncate(indexBytes).position(indexBytes);
    if (file != null) {
      file.truncate(file.position());
    }
    filesSynced = filesEnded();
    dropUnread();
  }

  @Override
  public void append(byte[] content, int length) throws IOException {
    for (int done = 0; done < length; ) {
      int count = Math.min(parser.contentLeft(), length - done);
      if (count > 0) {
        Disk.write(file(), content, done, count);
        parser.skipContent(count);
        done += count;
      } else {
        indexOut.write(content[done]);
        parser.accept(content[done++]);
      }
    }
  }

  @Override
  public void sync() throws IOException {
    indexOut.flush();
    Disk.syncAll(filesSynced, filesBegun, this::path);
    filesSynced = filesEnded();
    index.force(true);
  }

  @Override
  public Stored finish() throws IOException {
    requireComplete();
    return builder.build(readIndex());
  }

  /** Adds whole and synced content to the sink's folders, in place of {@link #finish}. */
  Stored merge(Layout layout) throws IOException {
    requireComplete();
    return new TreeMerger(partial.folder, layout, this::path).merge(readIndex(), manifest.source());
  }

  @Override
  public Map<Integer, Integer> finalModes() {
    return builder.topModes();
  }

  @Override
  public void fileBegins(String name, @Nullable Attributes attributes) throws IOException {
    fileAttributes = attributes;
    Path folder = folderOf(partial, filesBegun);
    Path path = path(filesBegun);
    if (filesBegun++ % FILES_PER_FOLDER == 0) {
      Files.createDirectories(folder);
    }
    // A link would lead out of the partial, and reading a FIFO would block.
    if (rewinding && !(Files.isDirectory(folder, NOFOLLOW_LINKS) && isFileOrAbsent(path))) {
      throw new IOException(path + " is no longer a file");
    }
    // A sink that was killed while it built the tree may have left the file read-only.
    if (rewinding && attributes != null) {
      Disk.setMode(path, Disk.OWNER_READS_AND_WRITES);
    }
    file =
        FileChannel.open(path, CREATE, rewinding ? READ : TRUNCATE_EXISTING, WRITE, NOFOLLOW_LINKS);
  }

  @Override
  public void contentKept(long bytes, Digest content) throws IOException {
    if (rewinding) {
      // A source resumes only a stream that leaves nothing out.
      throw new Store.MismatchException();
    }
    leftovers.copy(manifest.terms().origin(), bytes, content, file());
  }

  @Override
  public void fileEnds(boolean whole) throws IOException {
    // Cut off any bytes after those that were read back, since the hash does not cover them.
    if (rewinding) {
      file().truncate(file().position());
    }
    close();
    attributeWriter.applyWhileStaged(fileAttributes, path(filesBegun - 1));
  }

  @Override
  public void close() throws IOException {
    FileChannel open = file;
    file = null;
    if (open != null) {
      open.close();
    }
  }

  /**
   * Deletes all but the index and the files that were read back, so that nothing else which an
   * earlier run has left can be in the way later.
   */
  private void dropUnread() throws IOException {
    long folders = (filesBegun + FILES_PER_FOLDER - 1) / FILES_PER_FOLDER;
    deleteExcept(
        partial.data,
        name ->
            name.equals(Partial.INDEX)
                || name.equals(Leftovers.ORIGIN)
                || isNumberBelow(name, folders));
    if (filesBegun > 0) {
      deleteExcept(folderOf(partial, filesBegun - 1), name -> isNumberBelow(name, filesBegun));
    }
  }

  private static void deleteExcept(Path folder, Predicate<String> kept) throws IOException {
    folder.getFileSystem().provider().checkAccess(folder, AccessMode.WRITE);
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder)) {
      for (Path entry : entries) {
        if (!kept.test(entry.getFileName().toString())) {
          Disk.delete(entry);
        }
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
  }

  private static boolean isNumberBelow(String name, long limit) {
    return name.matches("\\d{1,18}") && Long.parseLong(name) < limit;
  }

  private static boolean isFileOrAbsent(Path path) {
    return Files.isRegularFile(path, NOFOLLOW_LINKS) || Files.notExists(path, NOFOLLOW_LINKS);
  }

  /** The stream is never closed, since the channel under it holds the partial's lock. */
  private InputStream readIndex() throws IOException {
    return new BufferedInputStream(Channels.newInputStream(index.position(0)));
  }

  private void requireComplete() throws IOException {
    if (!parser.isComplete()) {
      throw new IOException("the tree is malformed: it ends within an entry");
    }
  }

  private FileChannel file() {
    return Objects.requireNonNull(file);
  }

  private long filesEnded() {
    return file == null ? filesBegun : filesBegun - 1;
  }

  private Path path(long number) {
    return path(partial, number);
  }

  /** Where the content of a tree's file of this number is. */
  static Path path(Partial partial, long number) {
    return folderOf(partial, number).resolve(Long.toString(number));
  }

  private static Path folderOf(Partial partial, long number) {
    return partial.data.resolve(Long.toString(number / FILES_PER_FOLDER));
  }
}
