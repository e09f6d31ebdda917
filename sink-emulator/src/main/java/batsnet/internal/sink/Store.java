package batsnet.internal.sink;

import java.io.IOException;

/** Where verified content goes. All calls but {@link #isStream} come from one worker thread. */
public interface Store {
  /** One transfer's content. It ends with {@link #commit} or {@link #discard}. */
  interface Entry {
    void append(byte[] content, int length) throws IOException;

    /** Makes the content permanent, and returns what to call it in the log. */
    String commit() throws IOException;

    void discard();
  }

  /** Starts an entry; {@code name} is whatever the source sent. */
  Entry create(String name) throws IOException;

  /** Whether what is appended is gone for good, so that a transfer cannot start again. */
  default boolean isStream() {
    return false;
  }
}
