package batsnet.internal.cli.command;

import batsnet.core.BadInputException;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** Standard input and output, which the user names as "-". */
final class StandardStreams {
  private static final int FIRST_DESCRIPTORS = 256;

  private StandardStreams() {}

  static InputStream input() {
    requireOpen(0, "standard input");
    return new FileInputStream(FileDescriptor.in);
  }

  static OutputStream output() {
    requireOpen(1, "standard output");
    return new FileOutputStream(FileDescriptor.out);
  }

  /**
   * Returns the path, or throws if it is a name such as /dev/stdin and standard input is closed.
   */
  static Path checked(Path path) {
    if (path.toString().matches("/dev/stdin|(/dev|/proc/self)/fd/0")) {
      requireOpen(0, "standard input");
    }
    return path;
  }

  /**
   * Throws if a standard stream was closed at the start. The first file that the JVM opens then
   * gets its descriptor, and would be mistaken for it.
   */
  private static void requireOpen(int descriptor, String name) {
    Path modules = Path.of(System.getProperty("java.home"), "lib", "modules");
    if (isOpenAs(descriptor, modules)
        && IntStream.range(0, FIRST_DESCRIPTORS).filter(each -> isOpenAs(each, modules)).count()
            == 1) {
      throw new BadInputException(name + " is closed");
    }
  }

  private static boolean isOpenAs(int descriptor, Path file) {
    try {
      return Files.isSameFile(Path.of("/proc/self/fd/" + descriptor), file);
    } catch (IOException unusedOrNotLinux) {
      return false;
    }
  }
}
