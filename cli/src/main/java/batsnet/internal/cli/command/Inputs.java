package batsnet.internal.cli.command;

import batsnet.internal.source.FileInput;
import batsnet.internal.source.Input;
import batsnet.internal.source.StreamInput;
import batsnet.internal.text.Utf8Paths;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.InputStream;
import java.nio.file.Path;

/** Opens what the user has named to send. */
final class Inputs {
  private Inputs() {}

  static boolean isDash(Path path) {
    return path.toString().equals("-");
  }

  static InputStream standardInput() {
    return new FileInputStream(FileDescriptor.in);
  }

  /** A file, or standard input for "-". */
  static Input open(Path path) {
    return isDash(path)
        ? new StreamInput("stdin", standardInput())
        : FileInput.open(path, Utf8Paths.fileName(path));
  }
}
