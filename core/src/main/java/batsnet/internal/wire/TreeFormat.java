package batsnet.internal.wire;

import batsnet.internal.text.Utf8Paths;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Files and folders as one stream of bytes, which is the content of a tree's transfer. An entry has
 * one name and never a path, so none can point outside the folder that it is in.
 *
 * <pre>
 * tree   = entry*
 * entry  = FOLDER header entry* END | FILE header chunk*
 * header = has attributes (1), name length (1), name, [mode (2), modified (8)]
 * chunk  = length (2), content
 * </pre>
 *
 * <p>A file ends with its first chunk that is not full, so nobody need know its size beforehand.
 * The length {@link #WITHDRAWN} ends a file that could not be read to its end, and voids it.
 */
public final class TreeFormat {
  public static final int CHUNK_BYTES = 32 << 10;
  public static final int MAX_DEPTH = 128;

  /** The most entries at the top of a tree, whose names the sink keeps in memory. */
  public static final int MAX_TOP_ENTRIES = 100_000;

  /** Linux takes 4,095 bytes in a path, and the sink's own folder needs some of them. */
  public static final int MAX_PATH_BYTES = 3072;

  /** The longest start of an entry: its kind and its header. */
  public static final int MAX_HEADER_BYTES = 3 + Manifest.MAX_NAME_BYTES + Attributes.BYTES;

  public static final int CHUNK_HEADER_BYTES = 2;

  static final byte FOLDER = 1;
  static final byte FILE = 2;
  static final byte END = 3;
  static final int WITHDRAWN = 0xFFFF;

  private TreeFormat() {}

  public static void putFolder(ByteBuffer out, String name, @Nullable Attributes attributes) {
    putHeader(out.put(FOLDER), name, attributes);
  }

  public static void putFolderEnd(ByteBuffer out) {
    out.put(END);
  }

  public static void putFile(ByteBuffer out, String name, @Nullable Attributes attributes) {
    putHeader(out.put(FILE), name, attributes);
  }

  public static void putChunk(ByteBuffer out, byte[] content, int length) {
    out.putChar((char) length).put(content, 0, length);
  }

  public static void putWithdrawal(ByteBuffer out) {
    out.putChar((char) WITHDRAWN);
  }

  /** What a file of this size takes after its header. */
  public static long chunkedBytes(long size) {
    return size + CHUNK_HEADER_BYTES * (size / CHUNK_BYTES + 1);
  }

  private static void putHeader(ByteBuffer out, String name, @Nullable Attributes attributes) {
    byte[] bytes = Utf8Paths.bytes(name);
    out.put((byte) (attributes == null ? 0 : 1)).put((byte) bytes.length).put(bytes);
    if (attributes != null) {
      attributes.write(out);
    }
  }
}
