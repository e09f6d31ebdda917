package batsnet.internal.jni;

import batsnet.internal.text.Utf8Paths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Arrays;

/**
 * Modification times of any date. The JDK sets 1970 for a time before that which is no whole
 * second, sets none beyond 2262, and reads those to the microsecond only. It also opens the file to
 * set its time, and closing it again drops the process's POSIX locks on it. The native library has
 * none of these faults. Without it, such dates lose some of their fraction of a second.
 */
public final class FileTimes {
  // The times that a long of nanoseconds can hold.
  private static final Instant FIRST_IN_NS = Instant.EPOCH.plusNanos(Long.MIN_VALUE).plusSeconds(1);
  private static final Instant LAST_IN_NS = Instant.EPOCH.plusNanos(Long.MAX_VALUE).minusSeconds(1);

  private static final Instant LAST_IN_MS = Instant.ofEpochMilli(Long.MAX_VALUE);

  private FileTimes() {}

  /** Whether {@link #set} leaves a lock on the file in place. */
  public static boolean keepsLocks() {
    return isNative();
  }

  /** The modification time of a file whose attributes have just been read. */
  public static Instant read(Path file, BasicFileAttributes found) {
    Instant time = found.lastModifiedTime().toInstant();
    boolean exact = time.isAfter(FIRST_IN_NS) && time.isBefore(LAST_IN_NS);
    int nanos = exact || !isNative() ? -1 : modifiedNanos(cString(file));
    return nanos < 0 ? time : Instant.ofEpochSecond(time.getEpochSecond(), nanos);
  }

  /** Sets the modification time, or the nearest that the file system holds. */
  public static void set(Path file, Instant time) throws IOException {
    if (!isNative()) {
      setWithJdk(file, time);
    } else if (!setModified(cString(file), time.getEpochSecond(), time.getNano())) {
      throw new IOException("the file system has refused it");
    }
  }

  static void setWithJdk(Path file, Instant time) throws IOException {
    if (time.isBefore(Instant.EPOCH)) {
      Files.setLastModifiedTime(file, FileTime.from(Instant.ofEpochSecond(time.getEpochSecond())));
    } else if (time.isBefore(LAST_IN_NS)
        || time.isAfter(LAST_IN_MS)
        || !file.toFile().setLastModified(time.toEpochMilli())) {
      Files.setLastModifiedTime(file, FileTime.from(time));
    }
  }

  static boolean isNative() {
    return !NativeLibrary.isDeclined() && NativeLibrary.whyMissing().isEmpty();
  }

  static byte[] cString(Path file) {
    byte[] path = Utf8Paths.absoluteBytes(file);
    return Arrays.copyOf(path, path.length + 1);
  }

  private static native boolean setModified(byte[] path, long seconds, int nanos);

  /** Returns -1 if the file cannot be looked at. */
  private static native int modifiedNanos(byte[] path);
}
