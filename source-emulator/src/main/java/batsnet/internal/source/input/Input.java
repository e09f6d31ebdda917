package batsnet.internal.source.input;

import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Manifest;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;

/** The content to send. One thread at a time reads it, and may block. */
public interface Input extends Closeable {
  long UNKNOWN_SIZE = Manifest.UNKNOWN_SIZE;

  /**
   * What the last reading to the end has found.
   *
   * @param bytes the size of the files
   * @param unreadable the files and folders that were left out
   * @param skipped the links and special files, which are never sent
   */
  record Totals(long files, long bytes, long unreadable, long skipped) {}

  /** The name that the sink should store it under. */
  String name();

  /**
   * The length in bytes, which for a tree is an estimate, or {@link #UNKNOWN_SIZE} for a stream,
   * which can be read only once. A read may raise that of a file which has grown.
   */
  long size();

  default Manifest manifest() {
    return Manifest.of(name(), size());
  }

  /**
   * Bytes by which a sink finds what it has kept of this content. They are the same whenever it is
   * sent and seldom match other content, but a match is no proof. Empty if the content is never to
   * be resumed.
   */
  default byte[] fingerprint() {
    return new byte[0];
  }

  /** What its offer calls it. */
  default long contentId(EndpointKey key) {
    return key.contentId(fingerprint());
  }

  /** Whether it is a question or a part of a sync, which only a current sink's folder takes. */
  default boolean isOfSync() {
    return manifest().terms().merged();
  }

  /** Whether a sink that has confirmed it waits to be told that no more will come. */
  default boolean needsFarewell() {
    return !isOfSync();
  }

  /** Has further passes over a tree leave out nothing, since a sink lacks what others have kept. */
  default void forgetKept() {}

  /**
   * Reads at least one byte to the start of {@code into}, or returns -1 at the end. Each read goes
   * on where the last one ended, or starts again at 0.
   */
  int read(long position, byte[] into, int maxBytes) throws IOException;

  /**
   * How much of the content is worth storing at once. The sink does that while the next part comes.
   */
  default long preferredBlockBytes() {
    return Long.MAX_VALUE;
  }

  /** Empty unless it is a tree. */
  default Optional<Totals> totals() {
    return Optional.empty();
  }

  @Override
  default void close() throws IOException {}
}
