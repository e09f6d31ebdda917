package batsnet.internal.sink;

import batsnet.internal.wire.Manifest;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** Writes one transfer to a pipe, each block as soon as it is verified. */
public final class StreamStore implements Store, Store.Entry {
  /**
   * Writes are cut to this size, since the JDK copies each to a native buffer that never shrinks.
   */
  public static final int WRITE_BYTES = 256 << 10;

  private final OutputStream stream;
  private long bytes;

  public StreamStore(OutputStream stream) {
    this.stream = stream;
  }

  @Override
  public Entry create(Manifest manifest) throws IOException {
    if (manifest.tree()) {
      throw new IOException("a pipe cannot take a folder or several files");
    }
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
    bytes += length;
  }

  @Override
  public Stored commit() throws IOException {
    stream.close();
    return new Stored(List.of(), 1, bytes);
  }

  @Override
  public void discard() {}
}
