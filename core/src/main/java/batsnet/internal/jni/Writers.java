package batsnet.internal.jni;

import java.nio.file.Path;

/** Tells whether any program has a file open for writing. */
public final class Writers {
  private Writers() {}

  /**
   * Linux refuses a read lease on a file that is open or mapped for writing, so this asks for one
   * and gives it up at once. That needs the native library, and the file's owner or {@code
   * CAP_LEASE}. Where it cannot be found out, the answer is no.
   */
  public static boolean haveOpen(Path file) {
    return FileTimes.isNative() && refusesLease(FileTimes.cString(file));
  }

  private static native boolean refusesLease(byte[] path);
}
