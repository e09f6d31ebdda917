package batsnet.internal.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import batsnet.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.function.ObjIntConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file that a person wrote, freed of what editors and word processors add. Every such file is
 * read through this class. Bytes that are not UTF-8 become U+FFFD: harmless in a comment or a
 * title, and for each reader to refuse in a value.
 */
public final class TextFile {
  /** Byte-order marks, zero-width spaces, direction marks, soft hyphens and DOS's end of file. */
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\uFEFF\\u200B\\u2060\\u200E\\u200F\\u202A-\\u202E\\u00AD\\x1A]");

  private static final Pattern ODD_SPACE = Pattern.compile("[\\h&&[^\\t ]]");
  private static final Pattern LINE_END = Pattern.compile("\\r{0,2}\\n|\\R");
  private static final Pattern CODE_FENCE = Pattern.compile("(?m)^ *+```\\w*+ *+$");
  private static final Pattern BINARY = Pattern.compile("[\\x00-\\x08]");

  private final String name;
  private final String text;

  private TextFile(String name, String text) {
    this.name = name;
    this.text = text;
  }

  /** Reads a file or a pipe, and never more of it than the limit allows. */
  public static TextFile read(Path file, int maxBytes) {
    String name = file.toString();
    if (Files.isDirectory(file)) {
      throw refusal(name, "a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      return decode(name, in.readNBytes(maxBytes + 1), maxBytes);
    } catch (IOException e) {
      throw refusal(name, "cannot be read: " + FileErrors.reason(e));
    }
  }

  /** Decodes UTF-8 or UTF-16, with or without a byte-order mark. */
  public static TextFile decode(String name, byte[] content, int maxBytes) {
    if (content.length > maxBytes) {
      throw refusal(name, "too big; the limit is " + Units.size(maxBytes));
    }
    String text = new String(content, charsetOf(content));
    if (BINARY.matcher(text).find()) {
      throw refusal(name, "not a text file; save it as plain text in UTF-8");
    }
    text = INVISIBLE.matcher(text).replaceAll("");
    text = ODD_SPACE.matcher(text).replaceAll(" ");
    text = LINE_END.matcher(text).replaceAll("\n");
    return new TextFile(name, CODE_FENCE.matcher(text).replaceAll(""));
  }

  /** The whole text, with plain spaces and with {@code \n} between lines. */
  public String text() {
    return text;
  }

  /**
   * Gives {@code reader} each line, stripped, with its number; blank lines and # comments are left
   * out. A {@link BadInputException} from the reader gains the file and the line.
   */
  public void forEachLine(ObjIntConsumer<String> reader) {
    Iterator<String> lines = text.lines().iterator();
    for (int number = 1; lines.hasNext(); number++) {
      String line = lines.next().strip();
      try {
        if (!line.isEmpty() && !line.startsWith("#")) {
          reader.accept(line, number);
        }
      } catch (BadInputException e) {
        throw refusal(number, e.getMessage());
      }
    }
  }

  /** A line's place as messages give it: FILE:LINE. */
  public String place(int line) {
    return Printable.of(name) + ":" + line;
  }

  /** The exception for a fault on one line. */
  public BadInputException refusal(int line, @Nullable String cause) {
    return new BadInputException(place(line) + ": " + cause);
  }

  /** The exception for a fault in the file as a whole. */
  public BadInputException refusal(String cause) {
    return refusal(name, cause);
  }

  private static BadInputException refusal(String name, String cause) {
    return new BadInputException(Printable.of(name) + ": " + cause);
  }

  /** UTF-8 text has no zero bytes; in UTF-16, every digit, space and line end has one. */
  private static Charset charsetOf(byte[] content) {
    int littleEndianVotes = 0;
    for (int index = 0; index + 1 < content.length; index += 2) {
      int unit = (content[index] & 0xFF) << 8 | (content[index + 1] & 0xFF);
      if (index == 0 && (unit == 0xFEFF || unit == 0xFFFE)) {
        return unit == 0xFEFF ? UTF_16BE : UTF_16LE;
      }
      littleEndianVotes += (content[index + 1] == 0 ? 1 : 0) - (content[index] == 0 ? 1 : 0);
    }
    if (Math.abs(littleEndianVotes) <= content.length / 8) {
      return UTF_8;
    }
    return littleEndianVotes > 0 ? UTF_16LE : UTF_16BE;
  }
}
