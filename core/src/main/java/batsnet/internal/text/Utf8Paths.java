package batsnet.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * File names that keep their bytes under any locale. Linux names a file by bytes, which are mostly
 * UTF-8; here any other byte stands in a string as the lone surrogate U+DC00 + byte, as in Python.
 * The JVM refuses what its locale cannot encode, but the escapes of a file URI become a path's
 * bytes without passing through any charset.
 */
public final class Utf8Paths {
  private static final int ESCAPE = 0xDC00;

  private Utf8Paths() {}

  /**
   * A path that a user has typed: like {@link Path#of}, but one that the locale cannot encode is
   * taken as {@link #exact}.
   */
  public static Path of(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException unencodable) {
      return exact(name);
    }
  }

  /** The path that has a name's {@link #bytes}, whatever the locale would make of it. */
  public static Path exact(String name) {
    if (name.chars().allMatch(c -> c < 0x80)) {
      return Path.of(name);
    }
    Path path = Path.of(name.startsWith("/") ? "/" : "");
    for (String part : name.split("/", -1)) {
      if (!part.isEmpty()) {
        String escaped = HexFormat.of().withPrefix("%").formatHex(bytes(part));
        path = path.resolve(Path.of(URI.create("file:///" + escaped)).getFileName());
      }
    }
    return path;
  }

  /** Makes a relative path work in a working folder whose own name the JVM could not decode. */
  public static Path inWorkingFolder(Path path) {
    if (path.isAbsolute() || Files.isDirectory(Path.of("").toAbsolutePath())) {
      return path;
    }
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/cwd")).resolve(path);
    } catch (IOException notLinux) {
      return path;
    }
  }

  /** The last part of a file's path; empty for the root. */
  public static String fileName(Path file) {
    Path last = file.getFileName();
    String name = last == null ? "" : last.toString();
    if (name.chars().allMatch(c -> c < 0x80 && c != '?')) {
      return name;
    }
    byte[] path = absoluteBytes(file);
    String whole = name(path, 0, path.length);
    return whole.substring(whole.lastIndexOf('/') + 1);
  }

  /** The bytes by which the system knows a file, from the root on. They are none for the root. */
  public static byte[] absoluteBytes(Path file) {
    String uri = file.toUri().getRawPath();
    int end = uri.endsWith("/") ? uri.length() - 1 : uri.length();
    var bytes = new ByteArrayOutputStream();
    for (int i = 0; i < end; ) {
      boolean escaped = uri.charAt(i) == '%';
      bytes.write(escaped ? HexFormat.fromHexDigits(uri, i + 1, i + 3) : uri.charAt(i));
      i += escaped ? 3 : 1;
    }
    return bytes.toByteArray();
  }

  /** The bytes of a name. */
  public static byte[] bytes(String name) {
    var bytes = new ByteArrayOutputStream(name.length());
    for (int i = 0; i < name.length(); ) {
      int c = name.codePointAt(i);
      i += Character.charCount(c);
      if (c < 0x80 || isRawByte(c)) {
        bytes.write(c);
      } else {
        bytes.writeBytes(Character.toString(c).getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  /** Whether a character of a name stands for a byte that is not UTF-8. */
  static boolean isRawByte(int codePoint) {
    return codePoint >= ESCAPE + 0x80 && codePoint <= ESCAPE + 0xFF;
  }

  /** The name that has these bytes. */
  public static String name(byte[] bytes, int offset, int length) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes, offset, length);
    CharBuffer name = CharBuffer.allocate(length);
    while (decoder.decode(in, name, true).isError()) {
      name.put((char) (ESCAPE + Byte.toUnsignedInt(in.get())));
    }
    return name.flip().toString();
  }
}
