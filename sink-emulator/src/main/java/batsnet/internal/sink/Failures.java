package batsnet.internal.sink;

import batsnet.internal.wire.TransferState;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;

/** What a failed write means, to the operator and to the source. */
final class Failures {
  private Failures() {}

  static String describe(IOException failure) {
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    String reason = failure instanceof FileSystemException e ? e.getReason() : failure.getMessage();
    return String.valueOf(reason).toLowerCase(Locale.ROOT);
  }

  /** Java has no error numbers, so this goes by the system's words. */
  static TransferState verdict(IOException failure) {
    String reason = describe(failure);
    boolean full = reason.contains("no space left") || reason.contains("quota exceeded");
    return full ? TransferState.DISK_FULL : TransferState.CANNOT_WRITE;
  }
}
