package batsnet.internal.source.input;

import java.io.IOException;
import java.io.InputStream;

/** A caller's stream. It is left open, since closing would wait for a read that may never end. */
public record StreamInput(String name, InputStream stream) implements Input {
  @Override
  public long size() {
    return UNKNOWN_SIZE;
  }

  @Override
  public int read(long position, byte[] into, int maxBytes) throws IOException {
    return stream.read(into, 0, maxBytes);
  }
}
