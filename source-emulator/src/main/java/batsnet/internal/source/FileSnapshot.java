package batsnet.internal.source;

import batsnet.internal.wire.Attributes;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;

/**
 * Reads a regular file as it was when it was opened, or fails: never a mix of two versions. The
 * file may be renamed, deleted or appended to meanwhile.
 */
final class FileSnapshot implements Closeable {
  private static final int RECHECK_BYTES = 64 << 10;

  /** An append sets the time before the size, and this long suffices for the size to follow. */
  private static final long APPEND_NS = 100_000_000;

  /** What Linux changes when a file is written. Only {@code ctime} cannot be set back. */
  private static final String STAMP = "unix:fileKey,size,lastModifiedTime,ctime";

  private final Path path;
  private final FileChannel channel;
  private final Map<String, Object> original;
  private final long size;
  private final Checksum readSoFar = new CRC32C();

  // The longest start of the file that any pass has read, which each later pass must find again.
  private long prefixBytes;
  private long prefixCrc;

  FileSnapshot(Path path, LinkOption... links) throws IOException {
    this.path = path;
    original = Files.readAttributes(path, STAMP);
    channel = FileChannel.open(path, links);
    size = trueSize();
  }

  static Attributes attributes(PosixFileAttributes found) {
    int mode = 0;
    for (PosixFilePermission permission : found.permissions()) {
      mode |= 0400 >> permission.ordinal();
    }
    return new Attributes(mode, found.lastModifiedTime().to(TimeUnit.NANOSECONDS));
  }

  /** {@link Input#UNKNOWN_SIZE} if the file holds more or less than it claims, as in /sys. */
  long size() {
    return size;
  }

  /** As {@link Input#read}. */
  int read(long position, byte[] into, int offset, int maxBytes) throws IOException {
    if (size == Input.UNKNOWN_SIZE) {
      return channel.read(ByteBuffer.wrap(into, offset, maxBytes));
    }
    if (position == size) {
      return -1;
    }
    if (position == 0) {
      readSoFar.reset();
    }
    int wanted = (int) Math.min(maxBytes, size - position);
    int count = channel.read(ByteBuffer.wrap(into, offset, wanted), position);
    if (count < 0
        || !matchesEarlierPasses(position, into, offset, count)
        || hasChanged(position + count == size)) {
      throw new IOException("it changed while being read");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  /** Files in /proc and /sys, and on some FUSE file systems, claim a size that they do not have. */
  private long trueSize() {
    try {
      // The path may lead to another file by now than when its stamp was taken.
      long claimed = channel.size();
      // Reading takes data out of some files in /proc for good, so those must not be tried.
      if (claimed == 0 && isVirtual()) {
        return Input.UNKNOWN_SIZE;
      }
      ByteBuffer end = ByteBuffer.allocate(2);
      int expected = claimed == 0 ? 0 : 1;
      int count = Math.max(0, channel.read(end, claimed - expected));
      boolean isTrue = count == expected || (count > expected && channel.size() > claimed);
      return isTrue ? claimed : Input.UNKNOWN_SIZE;
    } catch (IOException notSeekable) {
      return Input.UNKNOWN_SIZE;
    }
  }

  private boolean isVirtual() {
    return path.toFile().getTotalSpace() == 0;
  }

  /** Adds bytes to this pass. A difference shows once it has come as far as the longest did. */
  private boolean matchesEarlierPasses(long position, byte[] bytes, int offset, int count) {
    int known = (int) Math.min(count, prefixBytes - position);
    readSoFar.update(bytes, offset, known);
    if (position + known < prefixBytes) {
      return true;
    }
    if (readSoFar.getValue() != prefixCrc) {
      return false;
    }
    readSoFar.update(bytes, offset + known, count - known);
    prefixBytes = position + count;
    prefixCrc = readSoFar.getValue();
    return true;
  }

  /** Only reading it all again tells an append from a change, so that is left until the end. */
  private boolean hasChanged(boolean atEnd) throws IOException {
    Map<String, Object> now = stamp();
    if (now.equals(original)) {
      return false;
    }
    // A stamp with another size is from before a write that the snapshot includes.
    boolean written =
        Objects.equals(now.get("fileKey"), original.get("fileKey"))
            && Objects.equals(original.get("size"), size)
            && !Objects.equals(now.get("lastModifiedTime"), original.get("lastModifiedTime"));
    if (written && channel.size() == size) {
      LockSupport.parkNanos(APPEND_NS);
    }
    return channel.size() < size
        || (written && channel.size() == size)
        || (atEnd && !readsTheSame());
  }

  /** A file that was renamed, replaced or deleted is still whole behind the open channel. */
  private Map<String, Object> stamp() {
    try {
      return Files.readAttributes(path, STAMP);
    } catch (IOException gone) {
      return Map.of();
    }
  }

  private boolean readsTheSame() throws IOException {
    Checksum again = new CRC32C();
    ByteBuffer buffer = ByteBuffer.allocate(RECHECK_BYTES);
    for (long position = 0; position < size; position += buffer.limit()) {
      buffer.clear().limit((int) Math.min(RECHECK_BYTES, size - position));
      if (channel.read(buffer, position) < 0) {
        return false;
      }
      again.update(buffer.flip());
    }
    return again.getValue() == readSoFar.getValue();
  }
}
