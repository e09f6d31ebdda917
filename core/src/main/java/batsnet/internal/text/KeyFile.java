package batsnet.internal.text;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;

/**
 * A secret and the kind of node that it is for, as kept on disk:
 *
 * <pre>
 * # a comment
 * batsnet-key v1 endpoint 64-HEX-DIGITS-OF-SECRET 8-HEX-DIGITS-OF-CRC32
 * </pre>
 *
 * Only {@link #format} and {@link #secret} reveal the secret; no message quotes any part of it.
 */
public final class KeyFile {
  /** Who holds a key. */
  public enum Kind {
    /** The source and the sink, which can read the content. */
    ENDPOINT,
    /** The relay, which cannot. */
    RELAY;

    /** The name that the file uses. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The length of a secret. */
  public static final int SECRET_BYTES = 32;

  private static final int SECRET_DIGITS = 2 * SECRET_BYTES;
  private static final int DIGITS = SECRET_DIGITS + 8;
  private static final int MAX_BYTES = 16_000;
  private static final String VERSION = "v1";
  private static final Pattern COMMENT = Pattern.compile("#.*");
  private static final Pattern SEPARATOR = Pattern.compile("[\\s,;\"']");
  private static final Pattern HEADING =
      Pattern.compile("batsnet\\p{Pd}key" + SEPARATOR + "++(v\\d{1,3})\\b");
  private static final Pattern BODY = Pattern.compile("(endpoint|relay)(.*)");

  private final Kind kind;
  private final byte[] secret;

  /** Takes a copy of a secret of {@link #SECRET_BYTES} bytes. */
  public KeyFile(Kind kind, byte[] secret) {
    if (secret.length != SECRET_BYTES) {
      throw new IllegalArgumentException("a secret of " + secret.length + " bytes");
    }
    this.kind = kind;
    this.secret = secret.clone();
  }

  /** Reads a file that {@link #format} wrote, even after it has been mailed or retyped. */
  public static KeyFile read(Path file) {
    return parse(TextFile.read(file, MAX_BYTES));
  }

  /** As {@link #read}, from a file's name and content. */
  public static KeyFile parse(String name, byte[] content) {
    return parse(TextFile.decode(name, content, MAX_BYTES));
  }

  private static KeyFile parse(TextFile file) {
    String text = COMMENT.matcher(file.text()).replaceAll("").toLowerCase(Locale.ROOT);
    Matcher heading = HEADING.matcher(text);
    if (!heading.find()) {
      throw file.refusal("not a batsnet key; make one with 'batsnet keygen DIR'");
    }
    int line = (int) text.substring(0, heading.end()).lines().count();
    if (!heading.group(1).equals(VERSION)) {
      throw file.refusal(
          line, "a key in format " + heading.group(1) + "; this batsnet reads " + VERSION);
    }
    Matcher body = BODY.matcher(SEPARATOR.matcher(text.substring(heading.end())).replaceAll(""));
    if (heading.find()) {
      throw file.refusal(line, "more than one key; keep each in a file of its own");
    }
    if (!body.matches()) {
      throw file.refusal(line, "the kind of key must be endpoint or relay");
    }
    String digits = body.group(2);
    if (!digits.chars().allMatch(HexFormat::isHexDigit)) {
      throw file.refusal(line, "the key has a character other than 0-9 and a-f; copy it again");
    }
    if (digits.length() != DIGITS) {
      throw file.refusal(
          line, "the key has " + digits.length() + " digits, not " + DIGITS + "; copy it again");
    }
    Kind kind = Kind.valueOf(body.group(1).toUpperCase(Locale.ROOT));
    KeyFile key = new KeyFile(kind, HexFormat.of().parseHex(digits, 0, SECRET_DIGITS));
    if (!digits.endsWith(key.checksum())) {
      throw file.refusal(line, "the key does not match its checksum; copy it again");
    }
    return key;
  }

  /** Who holds this key. */
  public Kind kind() {
    return kind;
  }

  /** A copy of the secret. */
  public byte[] secret() {
    return secret.clone();
  }

  /** The text of the file, secret included. */
  public String format() {
    String holder = kind == Kind.ENDPOINT ? "the source and the sink" : "the relay";
    String key =
        String.join(
            " ",
            "batsnet-key",
            VERSION,
            kind.toString(),
            HexFormat.of().formatHex(secret),
            checksum());
    return "# The batsnet key for " + holder + ". Keep it secret.\n" + key + "\n";
  }

  @Override
  public String toString() {
    return kind + " key";
  }

  /**
   * The checksum covers the kind as well as the secret, so that editing one kind into the other is
   * caught.
   */
  private String checksum() {
    CRC32 crc = new CRC32();
    crc.update(kind.toString().getBytes(US_ASCII));
    crc.update(secret);
    return HexFormat.of().toHexDigits((int) crc.getValue());
  }
}
