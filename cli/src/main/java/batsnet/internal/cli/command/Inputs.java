package batsnet.internal.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import batsnet.core.BadInputException;
import batsnet.internal.source.FileInput;
import batsnet.internal.source.Input;
import batsnet.internal.source.StreamInput;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Envelope;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Opens what the user has named to send. */
final class Inputs {
  private Inputs() {}

  static boolean isDash(Path path) {
    return path.toString().equals("-");
  }

  /** A file, or standard input for "-", to be stored under {@code name} if one is given. */
  static Input open(Path path, @Nullable String name) {
    String stored = name != null ? name : isDash(path) ? "stdin" : Utf8Paths.fileName(path);
    if (stored.getBytes(UTF_8).length > Envelope.MAX_NAME_BYTES) {
      throw new BadInputException(
          "a name has at most " + Envelope.MAX_NAME_BYTES + " bytes; give a shorter --name");
    }
    return isDash(path)
        ? new StreamInput(stored, new FileInputStream(FileDescriptor.in))
        : FileInput.open(path, stored);
  }
}
