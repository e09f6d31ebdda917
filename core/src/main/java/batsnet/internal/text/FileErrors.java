package batsnet.internal.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;

/** The system's own reason for a failed operation on a file. */
public final class FileErrors {
  private FileErrors() {}

  /** The reason alone, without the file's name, to follow a colon. */
  public static String reason(IOException failure) {
    String words = failure instanceof FileSystemException e ? e.getReason() : failure.getMessage();
    if (words != null && !words.isEmpty()) {
      return Character.toLowerCase(words.charAt(0)) + words.substring(1);
    }
    // For the commonest errors, Java drops the words and keeps a type.
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    } else if (failure instanceof AccessDeniedException) {
      return "permission denied";
    } else if (failure instanceof FileAlreadyExistsException) {
      return "already exists";
    } else if (failure instanceof NotDirectoryException) {
      return "not a folder";
    } else if (failure instanceof DirectoryNotEmptyException) {
      return "the folder is not empty";
    }
    return failure.getClass().getSimpleName();
  }

  /** Java has no error numbers, so this goes by the system's words. */
  public static boolean isDiskFull(IOException failure) {
    String reason = reason(failure);
    return reason.contains("no space left") || reason.contains("quota exceeded");
  }
}
