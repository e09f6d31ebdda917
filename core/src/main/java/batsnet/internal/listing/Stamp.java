package batsnet.internal.listing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * What the file system says of a file. Any write changes it, unless the clock has not moved since
 * the last.
 *
 * @param mode the kind of file, and its permissions
 * @param changed the time of the last change of any kind, which no program can set
 */
public record Stamp(long inode, int mode, long size, Instant modified, Instant changed) {
  private static final int S_IFMT = 0170000;
  private static final int S_IFDIR = 0040000;
  private static final int S_IFREG = 0100000;
  private static final int S_IFLNK = 0120000;

  public static Stamp of(Path path, LinkOption... links) throws IOException {
    Map<String, Object> found =
        Files.readAttributes(path, "unix:ino,mode,size,lastModifiedTime,ctime", links);
    Function<String, Object> field = name -> Objects.requireNonNull(found.get(name));
    return new Stamp(
        (Long) field.apply("ino"),
        (Integer) field.apply("mode"),
        (Long) field.apply("size"),
        ((FileTime) field.apply("lastModifiedTime")).toInstant(),
        ((FileTime) field.apply("ctime")).toInstant());
  }

  public boolean isFile() {
    return (mode & S_IFMT) == S_IFREG;
  }

  public boolean isFolder() {
    return (mode & S_IFMT) == S_IFDIR;
  }

  public boolean isLink() {
    return (mode & S_IFMT) == S_IFLNK;
  }

  /** A number that differs for any other file, a copy too, and for this one once it has changed. */
  public long version() {
    long hash = mix(mix(inode) + size);
    for (Instant time : List.of(modified, changed)) {
      hash = mix(mix(hash + time.getEpochSecond()) + time.getNano());
    }
    return hash;
  }

  private static long mix(long value) {
    return new SplittableRandom(value).nextLong();
  }
}
