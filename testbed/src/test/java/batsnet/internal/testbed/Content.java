package batsnet.internal.testbed;

import batsnet.internal.source.input.Input;
import batsnet.internal.source.input.StreamInput;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;

/** A file in memory. */
record Content(String name, byte[] bytes) implements Input {
  @Override
  public long size() {
    return bytes.length;
  }

  @Override
  public int read(long position, byte[] into, int maxBytes) {
    System.arraycopy(bytes, (int) position, into, 0, maxBytes);
    return maxBytes;
  }

  @Override
  public byte[] fingerprint() {
    return name.getBytes(StandardCharsets.UTF_8);
  }

  /** The same bytes, readable once and of unknown length. */
  Input piped() {
    return new StreamInput(name, new ByteArrayInputStream(bytes));
  }
}
