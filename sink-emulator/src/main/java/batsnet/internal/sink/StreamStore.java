package batsnet.internal.sink;

import java.io.IOException;
import java.io.OutputStream;

/** Writes one transfer to a pipe, each block as soon as it is verified. */
public record StreamStore(OutputStream stream) implements Store, Store.Entry {
  /** The JDK copies each write to native memory, which it would keep at its largest size. */
  static final int WRITE_BYTES = 256 << 10;

  @Override
  public Entry create(String name) {
    return this;
  }

  @Override
  public boolean isStream() {
    return true;
  }

  @Override
  public void append(byte[] content, int length) throws IOException {
    for (int done = 0; done < length; done += WRITE_BYTES) {
      stream.write(content, done, Math.min(WRITE_BYTES, length - done));
    }
    stream.flush();
  }

  @Override
  public String commit() throws IOException {
    stream.close();
    return "a stream";
  }

  @Override
  public void discard() {}
}
