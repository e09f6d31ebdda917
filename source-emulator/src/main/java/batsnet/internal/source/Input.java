package batsnet.internal.source;

import java.io.Closeable;
import java.io.IOException;

/** The content to send. One thread at a time reads it, and may block. */
public interface Input extends Closeable {
  long UNKNOWN_SIZE = -1;

  /** The name that the sink should store it under. */
  String name();

  /** The length in bytes, or {@link #UNKNOWN_SIZE} for a stream, which can be read only once. */
  long size();

  /** Reads at least one byte to the start of {@code into}, or returns -1 at a stream's end. */
  int read(long position, byte[] into, int maxBytes) throws IOException;

  @Override
  default void close() throws IOException {}
}
