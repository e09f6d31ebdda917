package batsnet.internal.source.input;

import batsnet.internal.jni.FileTimes;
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
import java.util.concurrent.locks.LockSupport;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;

/**
 * Reads a regular file as it was at one moment, or fails: never a mix of two versions, nor the
 * start of a longer one. The file may be renamed, deleted or appended to meanwhile.
 *
 * <p>A file that is saved again, and grows, looks just like a log that is appended to. So the
 * snapshot is <em>pinned</em>: the file is read to its very end into a checksum, which all later
 * reading must match. That is done on opening. A large file would keep the first packet waiting and
 * cost the disk double, so it is pinned only once it is seen to grow, with the length it has then.
 */
final class FileSnapshot implements Closeable {
  private static final long MAX_PINNED_AT_ONCE_BYTES = 128L << 20;

  /**
   * Pinning reads to the end of a growing file at most this many times, and then takes the length
   * reached.
   */
  private static final int MAX_PINNING_ROUNDS = 16;

  private static final int RECHECK_BYTES = 64 << 10;

  /** An append changes a file's time before its size. After this long, the size has changed too. */
  private static final long APPEND_NS = 100_000_000;

  /** What Linux changes when a file is written. Only {@code ctime} cannot be set back. */
  private static final String STAMP = "unix:fileKey,size,lastModifiedTime,ctime";

  private final Path path;
  private final FileChannel channel;
  private final Map<String, Object> original;
  private final Checksum readSoFar = new CRC32C();

  // The longest start of the file that has been read, which each later pass must find again.
  private final Checksum prefix = new CRC32C();
  private long prefixBytes;

  private volatile long size;
  private boolean pinned;

  /** The checksum of the last bytes of a large file as it was opened, which no append changes. */
  private long tailCrc;

  FileSnapshot(Path path, LinkOption... links) throws IOException {
    this(path, MAX_PINNED_AT_ONCE_BYTES, links);
  }

  FileSnapshot(Path path, long maxPinnedAtOnceBytes, LinkOption... links) throws IOException {
    this.path = path;
    original = Files.readAttributes(path, STAMP);
    channel = FileChannel.open(path, links);
    size = trueSize();
    try {
      if (size > maxPinnedAtOnceBytes) {
        tailCrc = tailCrc();
      } else if (size > 0) {
        pin();
      }
    } catch (IOException unreadable) {
      // Ignore the error here. The later read of the same bytes fails too, and reports it.
      prefix.reset();
      prefixBytes = 0;
    }
  }

  static Attributes attributes(Path path, PosixFileAttributes found) {
    int mode = 0;
    for (PosixFilePermission permission : found.permissions()) {
      mode |= 0400 >> permission.ordinal();
    }
    return new Attributes(mode, FileTimes.read(path, found));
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
        || hasChanged(position + count)) {
      throw new IOException("it changed while being read");
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  /**
   * The size that the file really has. Files in /proc and /sys, and on some FUSE file systems,
   * claim another.
   */
  private long trueSize() {
    try {
      // The path may lead to another file by now than when its stamp was taken.
      long claimed = channel.size();
      // Reading some files in /proc consumes their data, so they must not be read just to find
      // their size.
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

  /**
   * Adds bytes to the checksum of this pass. It is compared once this pass has come as far as the
   * longest earlier one.
   */
  private boolean matchesEarlierPasses(long position, byte[] bytes, int offset, int count) {
    int known = (int) Math.min(count, prefixBytes - position);
    readSoFar.update(bytes, offset, known);
    if (position + known < prefixBytes) {
      return true;
    }
    if (readSoFar.getValue() != prefix.getValue()) {
      return false;
    }
    readSoFar.update(bytes, offset + known, count - known);
    prefixBytes = position + count;
    prefix.update(bytes, offset + known, count - known);
    return true;
  }

  /**
   * Whether the file has been changed, not just appended to. Only reading it all again can prove
   * that, so that check waits until the end.
   */
  private boolean hasChanged(long position) throws IOException {
    Map<String, Object> now = stamp();
    if (now.equals(original)) {
      return false;
    }
    // If the first stamp has another size than the snapshot, the snapshot already includes the
    // write that changed the time.
    boolean written =
        Objects.equals(now.get("fileKey"), original.get("fileKey"))
            && Objects.equals(original.get("size"), size)
            && !Objects.equals(now.get("lastModifiedTime"), original.get("lastModifiedTime"));
    if (written && channel.size() == size) {
      LockSupport.parkNanos(APPEND_NS);
    }
    long length = channel.size();
    if (length < size || (written && length == size)) {
      return true;
    }
    if (length > size && !pinned) {
      if (tailCrc() != tailCrc) {
        return true;
      }
      pin();
    }
    return position == size && crc(0, size) != readSoFar.getValue();
  }

  /**
   * Extends the checksum to the end of the file. The snapshot is of the moment at which the
   * checksum catches up.
   */
  private void pin() throws IOException {
    long length = channel.size();
    for (int round = 0; round < MAX_PINNING_ROUNDS && prefixBytes < length; round++) {
      prefixBytes = add(prefix, prefixBytes, length);
      length = channel.size();
    }
    size = Math.max(size, prefixBytes);
    pinned = true;
  }

  /** A file that was renamed, replaced or deleted is still whole behind the open channel. */
  private Map<String, Object> stamp() {
    try {
      return Files.readAttributes(path, STAMP);
    } catch (IOException gone) {
      return Map.of();
    }
  }

  private long tailCrc() throws IOException {
    return crc(Math.max(0, size - RECHECK_BYTES), size);
  }

  private long crc(long from, long to) throws IOException {
    Checksum crc = new CRC32C();
    add(crc, from, to);
    return crc.getValue();
  }

  /** Adds a range of the file to a checksum, and returns how far it got before the file ended. */
  private long add(Checksum crc, long from, long to) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate((int) Math.min(RECHECK_BYTES, to - from));
    long position = from;
    while (position < to) {
      buffer.clear().limit((int) Math.min(buffer.capacity(), to - position));
      if (channel.read(buffer, position) < 0) {
        break;
      }
      position += buffer.position();
      crc.update(buffer.flip());
    }
    return position;
  }
}
