package batsnet.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;

/**
 * File names as UTF-8 under any locale. Under {@code LANG=C} the JVM refuses all but ASCII, but the
 * escapes of a file URI become a path's bytes without passing through any charset.
 */
public final class Utf8Paths {
  private Utf8Paths() {}

  /** Like {@link Path#of}, but a name that the locale cannot encode is taken as UTF-8. */
  public static Path of(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException unencodable) {
      Path path = Path.of(name.startsWith("/") ? "/" : "");
      for (String part : name.split("/", -1)) {
        if (!part.isEmpty()) {
          String escaped = HexFormat.of().withPrefix("%").formatHex(part.getBytes(UTF_8));
          path = path.resolve(Path.of(URI.create("file:///" + escaped)).getFileName());
        }
      }
      return path;
    }
  }

  /** The last part of a file's path. */
  public static String fileName(Path file) {
    String path = file.toUri().getPath();
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
