package batsnet.internal.wire;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** The first 128 bits of a SHA-256, by which the ends know a file's content. */
public record Digest(long high, long low) {
  /** Stands for the content of a folder, which has none. */
  public static final Digest FOLDER = new Digest(0, 0);

  static final int BYTES = 16;

  private static final int BUFFER_BYTES = 64 << 10;

  /** Reads a regular file to its end. It does not follow a link. */
  public static Digest of(Path file) throws IOException {
    var hasher = new Prefix.Hasher();
    try (InputStream in = Files.newInputStream(file, NOFOLLOW_LINKS)) {
      byte[] buffer = new byte[(int) Math.min(BUFFER_BYTES, Files.size(file) + 1)];
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        hasher.add(buffer, 0, count);
      }
    }
    return hasher.digest();
  }

  static Digest read(ByteBuffer in) {
    return new Digest(in.getLong(), in.getLong());
  }

  ByteBuffer write(ByteBuffer out) {
    return out.putLong(high).putLong(low);
  }

  public String hex() {
    return HexFormat.of().toHexDigits(high) + HexFormat.of().toHexDigits(low);
  }
}
