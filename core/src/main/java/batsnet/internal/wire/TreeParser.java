package batsnet.internal.wire;

import batsnet.internal.text.Utf8Paths;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Follows a stream in {@link TreeFormat} that comes in pieces of any size. The caller handles the
 * content of files itself: while {@link #contentLeft} is positive it calls {@link #skipContent},
 * and otherwise {@link #accept} with the next byte.
 */
public final class TreeParser {
  /** Told of the entries, in order. */
  public interface Listener {
    default void folderBegins(String name, @Nullable Attributes attributes) throws IOException {}

    default void folderEnds() throws IOException {}

    default void fileBegins(String name, @Nullable Attributes attributes) throws IOException {}

    /** The file goes on with content that the stream leaves out. */
    default void contentKept(long bytes, Digest content) throws IOException {}

    /** A file that is not {@code whole} was withdrawn by the source. */
    default void fileEnds(boolean whole) throws IOException {}
  }

  private enum State {
    ENTRY,
    CHUNK_LENGTH,
    FULL_CHUNK,
    LAST_CHUNK
  }

  private static final int NAME = 3;

  private final Listener listener;
  private final ByteBuffer pending = ByteBuffer.allocate(TreeFormat.MAX_HEADER_BYTES);
  private State state = State.ENTRY;
  private int contentLeft;
  private int depth;

  /** The exact time of the next entry, if one has gone before it. */
  private @Nullable Instant exactTime;

  public TreeParser(Listener listener) {
    this.listener = listener;
  }

  /** How many of the next bytes are content of the current file. */
  public int contentLeft() {
    return contentLeft;
  }

  /** Whether the tree may end here. */
  public boolean isComplete() {
    return state == State.ENTRY && depth == 0 && pending.position() == 0;
  }

  public void skipContent(int bytes) throws IOException {
    contentLeft -= bytes;
    if (contentLeft == 0 && state == State.LAST_CHUNK) {
      endFile(true);
    } else if (contentLeft == 0) {
      state = State.CHUNK_LENGTH;
    }
  }

  /** Takes a byte that is no content. */
  public void accept(byte next) throws IOException {
    pending.put(next);
    if (state == State.ENTRY) {
      parseEntry();
    } else if (pending.position() == TreeFormat.KEPT_BYTES) {
      long bytes = pending.position(TreeFormat.CHUNK_HEADER_BYTES).getLong();
      Digest content = Digest.read(pending);
      pending.clear();
      require(bytes > 0, "kept content has no length");
      listener.contentKept(bytes, content);
    } else if (pending.position() == TreeFormat.CHUNK_HEADER_BYTES
        && pending.getChar(0) != TreeFormat.KEPT) {
      beginChunk(pending.clear().getChar(0));
    }
  }

  private void parseEntry() throws IOException {
    byte kind = pending.get(0);
    if (kind == TreeFormat.END) {
      require(depth-- > 0, "a folder ends that never began");
      pending.clear();
      listener.folderEnds();
      return;
    }
    require(kind == TreeFormat.FOLDER || kind == TreeFormat.FILE, "an entry of an unknown kind");
    boolean hasAttributes = pending.get(1) != 0;
    int nameBytes = Byte.toUnsignedInt(pending.get(2));
    if (pending.position() < NAME + nameBytes + (hasAttributes ? Attributes.BYTES : 0)) {
      return;
    }
    String name = Utf8Paths.name(pending.array(), NAME, nameBytes);
    Attributes kept = hasAttributes ? Attributes.read(pending.position(NAME + nameBytes)) : null;
    if (kept != null && exactTime != null) {
      kept = new Attributes(kept.mode(), exactTime);
    }
    exactTime = pending.get(1) == TreeFormat.EXACT_TIME ? readExactTime(nameBytes) : null;
    pending.clear();
    if (kind == TreeFormat.FOLDER) {
      require(depth++ < TreeFormat.MAX_DEPTH, "folders nest too deep");
      listener.folderBegins(name, kept);
    } else {
      state = State.CHUNK_LENGTH;
      listener.fileBegins(name, kept);
    }
  }

  private Instant readExactTime(int bytes) throws IOException {
    require(bytes == Attributes.EXACT_TIME_BYTES, "a time has the wrong length");
    Optional<Instant> time = Attributes.readExactTime(pending.position(NAME));
    require(time.isPresent(), "a time is out of range");
    return time.orElseThrow();
  }

  private void beginChunk(int length) throws IOException {
    if (length == TreeFormat.WITHDRAWN) {
      endFile(false);
      return;
    }
    require(length <= TreeFormat.CHUNK_BYTES, "a chunk is too long");
    state = length == TreeFormat.CHUNK_BYTES ? State.FULL_CHUNK : State.LAST_CHUNK;
    contentLeft = length;
    skipContent(0);
  }

  private void endFile(boolean whole) throws IOException {
    state = State.ENTRY;
    listener.fileEnds(whole);
  }

  private static void require(boolean condition, String fault) throws IOException {
    if (!condition) {
      throw new IOException("the tree is malformed: " + fault);
    }
  }
}
