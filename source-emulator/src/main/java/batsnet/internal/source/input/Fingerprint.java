package batsnet.internal.source.input;

import batsnet.internal.text.Utf8Paths;
import java.io.ByteArrayOutputStream;
import java.io.IOException;

/**
 * Identifies an input by its kind, name and first bytes. So a sink tells apart several hosts'
 * {@code data.csv}, and still recognises a log that has grown.
 */
final class Fingerprint {
  private static final int HEAD_BYTES = 4096;

  private Fingerprint() {}

  static byte[] of(Input input) throws IOException {
    var fingerprint = new ByteArrayOutputStream();
    if (input.size() != Input.UNKNOWN_SIZE) {
      fingerprint.write(input.manifest().tree() ? 1 : 0);
      fingerprint.writeBytes(Utf8Paths.bytes(input.name() + "\0"));
      byte[] buffer = new byte[HEAD_BYTES];
      for (int done = 0, count = 0; done < HEAD_BYTES && count >= 0; done += count) {
        count = input.read(done, buffer, HEAD_BYTES - done);
        fingerprint.write(buffer, 0, Math.max(0, count));
      }
    }
    return fingerprint.toByteArray();
  }
}
