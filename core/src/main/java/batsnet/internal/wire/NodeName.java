package batsnet.internal.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import batsnet.core.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/**
 * The rules for what a node is called: up to {@link #MAX_BYTES} characters of printable ASCII. A
 * name is safe to print. It may hold slashes and dots, so a file's name needs {@code SafeName}.
 */
public final class NodeName {
  /** Stands for the name of a node that gives none, such as one of an earlier release. */
  public static final String NONE = "";

  /**
   * A {@link Greeting} must fit in place of the largest batch's rank shares, since a relay of
   * release 0.1.0 passes on nothing longer.
   */
  public static final int MAX_BYTES = Limits.MAX_BATCH_SIZE - Greeting.FIXED_BYTES;

  private NodeName() {}

  /** Returns a name that a user chose, or refuses it. */
  public static String check(String name) {
    if (name.isEmpty() || !name.equals(fit(name))) {
      throw new BadInputException(
          "a node's name has 1 to " + MAX_BYTES + " characters of printable ASCII");
    }
    return name;
  }

  /**
   * The host's name, or on a host that tells none, that of the role. It comes from /proc, since
   * Java's own method asks DNS, which can take seconds on a host with no network.
   */
  public static String ofHost(Role role) {
    return read(Path.of("/proc/sys/kernel/hostname"), role);
  }

  static String read(Path file, Role role) {
    String name;
    try {
      name = Files.readString(file, ISO_8859_1).strip();
    } catch (IOException notLinux) {
      name = NONE;
    }
    return name.isEmpty() ? role.name().toLowerCase(Locale.ROOT) : fit(name);
  }

  /** Takes all that remains of a buffer as a name. */
  static String read(ByteBuffer bytes) {
    return fit(ISO_8859_1.decode(bytes).toString());
  }

  /** Cuts any text to a name's length, and puts a question mark for each other character. */
  static String fit(String text) {
    char[] letters = text.substring(0, Math.min(text.length(), MAX_BYTES)).toCharArray();
    for (int i = 0; i < letters.length; i++) {
      letters[i] = letters[i] >= ' ' && letters[i] <= '~' ? letters[i] : '?';
    }
    return new String(letters);
  }
}
