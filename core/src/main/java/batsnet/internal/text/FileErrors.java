package batsnet.internal.text;

import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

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

  /**
   * Java has no error numbers, so this goes by the system's words. A full disk is known in any
   * language on Linux; a spent quota only in English.
   */
  public static boolean isDiskFull(IOException failure) {
    String reason = reason(failure).toLowerCase(Locale.ROOT);
    return reason.contains("no space left")
        || reason.contains("quota exceeded")
        || wordsForNoSpace().filter(reason::contains).isPresent();
  }

  /** Whether the device has failed to read or write (EIO). On Linux it is known in any language. */
  public static boolean isDiskFault(IOException failure) {
    String reason = reason(failure).toLowerCase(Locale.ROOT);
    return reason.contains("input/output error")
        || wordsForFault().filter(reason::contains).isPresent();
  }

  /**
   * The system's message for EIO, found by reading this process's memory at address 0, which fails
   * as a faulty disk does.
   */
  private static Optional<String> wordsForFault() {
    try (InputStream memory = Files.newInputStream(Path.of("/proc/self/mem"))) {
      memory.readNBytes(1);
      return Optional.empty();
    } catch (FileSystemException cannotOpen) {
      return Optional.empty();
    } catch (IOException fault) {
      return Optional.of(reason(fault).toLowerCase(Locale.ROOT));
    }
  }

  /**
   * The system's message for a full disk, in this process's language, found by writing to
   * /dev/full.
   */
  private static Optional<String> wordsForNoSpace() {
    try (OutputStream full = Files.newOutputStream(Path.of("/dev/full"), WRITE)) {
      full.write(0);
      return Optional.empty();
    } catch (FileSystemException cannotOpen) {
      return Optional.empty();
    } catch (IOException noSpace) {
      return Optional.of(reason(noSpace).toLowerCase(Locale.ROOT));
    }
  }
}
