package batsnet.internal.sink;

import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Question;
import batsnet.internal.wire.SinkAnswer;
import java.io.IOException;
import java.util.List;

/**
 * Where verified content goes. Its methods may be called from several threads at once, and any but
 * {@link #isStream} may block. Each entry is used by one thread at a time.
 */
public interface Store {
  /**
   * What an earlier transfer has left of some content.
   *
   * @param whole it is stored under its name, but its source may not know
   */
  record Held(long bytes, boolean whole) {
    public static final Held NOTHING = new Held(0, false);
  }

  /**
   * What a transfer has added to the store.
   *
   * @param names the paths of the files and folders at the top, or for a sync those of the files;
   *     none for a stream
   * @param files how many files they are or hold
   * @param bytes the size of those files
   */
  record Stored(List<String> names, long files, long bytes) {
    public static Stored file(String name, long bytes) {
      return new Stored(List.of(name), 1, bytes);
    }
  }

  /**
   * The data that the store had kept differs from what a resumed transfer skips. The store has
   * discarded it.
   */
  final class MismatchException extends IOException {
    private static final long serialVersionUID = 1;
  }

  /** One transfer's content. It ends with {@link #commit}, {@link #suspend} or {@link #discard}. */
  interface Entry {
    void append(byte[] content, int length) throws IOException;

    /** Makes sure that a later transfer can resume from here, even after a loss of power. */
    default void checkpoint() throws IOException {}

    /** Makes the content permanent. */
    Stored commit() throws IOException;

    /** Follows {@link #commit} if the source is known to have heard of it. */
    default void confirm() {}

    /** Keeps what a later transfer can resume from, if anything. */
    default void suspend() {
      discard();
    }

    void discard();
  }

  /** Starts an entry that no later transfer resumes. The manifest is whatever the source sent. */
  Entry create(Manifest manifest) throws IOException;

  /** Starts an entry from what is held of this content, as far as the manifest skips it. */
  default Entry resume(long contentId, Manifest manifest) throws IOException {
    return create(manifest);
  }

  /** Throws if content of this size could not be stored. It reserves and removes nothing. */
  default void requireRoom(long bytes) throws IOException {}

  default Held find(long contentId) {
    return Held.NOTHING;
  }

  /** Whether it has unfinished trees, whose files a source may ask about. */
  default boolean hasLeftovers() {
    return false;
  }

  /** Says what it holds. The manifest is that of the question's transfer. */
  default SinkAnswer answer(Question question, Manifest manifest) throws IOException {
    return new SinkAnswer(List.of());
  }

  /** Bytes that identify this store, whichever sink uses it; empty if it cannot be identified. */
  default byte[] identity() {
    return new byte[0];
  }

  /** Removes what has been held for too long. */
  default void tidy() {}

  /** Whether what is appended is gone for good, so that a transfer cannot start again. */
  default boolean isStream() {
    return false;
  }
}
