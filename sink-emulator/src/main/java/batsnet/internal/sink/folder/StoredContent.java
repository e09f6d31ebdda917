package batsnet.internal.sink.folder;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import batsnet.internal.sink.Store.Stored;
import batsnet.internal.sink.StreamStore;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Prefix;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;

/**
 * Tells whether the files under a record's names are still what was stored. Names, sizes and times
 * cannot show that, so it reads every byte. A single file is compared with the record's SHA-256. A
 * tree's SHA-256 covers its stream, which is not kept, so a tree is compared with a separate
 * checksum.
 */
final class StoredContent {
  /** The checksum of a single file, which needs none, and of a tree that cannot be read. */
  static final long NO_CHECKSUM = 0;

  private final byte[] buffer = new byte[StreamStore.WRITE_BYTES];

  private StoredContent() {}

  /** The checksum that the content of a partial will have once it is published. */
  static long checksum(Partial partial, Stored stored) {
    if (!partial.isTree()) {
      return NO_CHECKSUM;
    }
    List<Path> tops =
        IntStream.range(0, stored.names().size())
            .mapToObj(place -> TreeBuilder.top(partial, place))
            .toList();
    return new StoredContent().checksum(tops);
  }

  /**
   * A quick look: whether a record is of published content, and something has each of its names.
   */
  static boolean isPresent(Path folder, ResumeRecord record) {
    return record.stored() != null
        && paths(record.folder(folder), record.stored()).stream()
            .allMatch(path -> Files.exists(path, NOFOLLOW_LINKS));
  }

  static boolean isIntact(Path folder, ResumeRecord record, boolean tree) {
    if (record.stored() == null) {
      return false;
    }
    List<Path> paths = paths(record.folder(folder), record.stored());
    return tree
        ? isTreeIntact(paths, record)
        : paths.size() == 1 && new StoredContent().holds(paths.get(0), record.synced());
  }

  /** Whether these are the entries at the top of the record's tree, wherever each is now. */
  static boolean isTreeIntact(List<Path> tops, ResumeRecord record) {
    return record.checksum() != NO_CHECKSUM
        && record.checksum() == new StoredContent().checksum(tops);
  }

  /** Whether a file that is open, and stays so, is the record's content. */
  static boolean isFileIntact(FileChannel file, ResumeRecord record) throws IOException {
    var hasher = new Prefix.Hasher();
    if (file.size() == record.synced().bytes()) {
      Disk.hash(file.position(0), hasher);
    }
    return file.size() == hasher.bytes() && hasher.prefix().equals(record.synced());
  }

  private static List<Path> paths(Path folder, Stored stored) {
    return stored.names().stream().map(name -> folder.resolve(Utf8Paths.exact(name))).toList();
  }

  private boolean holds(Path file, Prefix content) {
    var hasher = new Prefix.Hasher();
    try {
      read(file, (bytes, count) -> hasher.add(bytes, 0, count));
      return hasher.prefix().equals(content);
    } catch (IOException gone) {
      return false;
    }
  }

  private long checksum(List<Path> tops) {
    long sum = 1;
    try {
      for (Path top : tops) {
        sum = mix(sum + checksum(top));
      }
      return sum;
    } catch (IOException gone) {
      return NO_CHECKSUM;
    }
  }

  /**
   * Adds up the checksums of the entries, so that the order in which a folder lists them does not
   * matter.
   */
  private long checksum(Path top) throws IOException {
    var adder =
        new SimpleFileVisitor<Path>() {
          long sum;

          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            sum += mix(~crcOfPath(top, folder).getValue());
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            CRC32C crc = crcOfPath(top, file);
            read(file, (bytes, count) -> crc.update(bytes, 0, count));
            sum += mix(attributes.size() << Integer.SIZE | crc.getValue());
            return FileVisitResult.CONTINUE;
          }
        };
    Files.walkFileTree(top, adder);
    return adder.sum;
  }

  /** The top's own name is left out, since it changes when the tree is published. */
  private static CRC32C crcOfPath(Path top, Path entry) {
    var crc = new CRC32C();
    crc.update(Utf8Paths.bytes(top.relativize(entry) + "\0"));
    return crc;
  }

  private void read(Path file, ObjIntConsumer<byte[]> reader) throws IOException {
    // Opening a FIFO that has taken the file's place would block.
    if (!Files.isRegularFile(file, NOFOLLOW_LINKS)) {
      throw new IOException("no longer a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        reader.accept(buffer, count);
      }
    }
  }

  private static long mix(long value) {
    return new SplittableRandom(value).nextLong();
  }
}
