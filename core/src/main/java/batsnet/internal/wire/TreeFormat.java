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
 * entry  = FOLDER header entry* END | FILE header [kept] chunk*
 * kept   = KEPT (2), length (8), digest (16)
 * header = has attributes (1), name length (1), name, [mode (2), modified (8)]
 * chunk  = length (2), content
 * </pre>
 *
 * <p>A file ends with its first chunk that is not full, so nobody need know its size beforehand.
 * The length {@link #WITHDRAWN} ends a file that could not be read to its end, and voids it. {@link
 * #KEPT} says that the file starts with content which the sink has kept of an unfinished tree.
 *
 * <p>An entry's {@linkplain Attributes exact time} goes before it, as the name of a void file whose
 * "has attributes" is {@link #EXACT_TIME}. Release 0.2.0 drops that like any void file.
 */
public final class TreeFormat {
  public static final int CHUNK_BYTES = 32 << 10;
  public static final int MAX_DEPTH = 128;

  /** The most entries at the top of a tree, whose names the sink keeps in memory. */
  public static final int MAX_TOP_ENTRIES = 100_000;

  /** The most entries of a tree that is merged, whose paths the sink keeps in memory. */
  public static final int MAX_MERGED_ENTRIES = 10_000;

  /** Linux takes 4,095 bytes in a path, and the sink's own folder needs some of them. */
  public static final int MAX_PATH_BYTES = 3072;

  /** The longest start of an entry: its exact time, its kind and its header. */
  public static final int MAX_HEADER_BYTES =
      2 * (3 + Attributes.BYTES) + Attributes.EXACT_TIME_BYTES + 2 + Manifest.MAX_NAME_BYTES;

  public static final int CHUNK_HEADER_BYTES = 2;

  static final byte FOLDER = 1;
  static final byte FILE = 2;
  static final byte END = 3;
  static final byte EXACT_TIME = 2;
  static final int WITHDRAWN = 0xFFFF;
  static final int KEPT = 0xFFFE;
  static final int KEPT_BYTES = CHUNK_HEADER_BYTES + Long.BYTES + Digest.BYTES;

  private TreeFormat() {}

  public static void putFolder(ByteBuffer out, String name, @Nullable Attributes attributes) {
    putHeader(out, FOLDER, name, attributes);
  }

  public static void putFolderEnd(ByteBuffer out) {
    out.put(END);
  }

  public static void putFile(ByteBuffer out, String name, @Nullable Attributes attributes) {
    putHeader(out, FILE, name, attributes);
  }

  public static void putChunk(ByteBuffer out, byte[] content, int length) {
    out.putChar((char) length).put(content, 0, length);
  }

  public static void putKept(ByteBuffer out, long bytes, Digest content) {
    content.write(out.putChar((char) KEPT).putLong(bytes));
  }

  public static void putWithdrawal(ByteBuffer out) {
    out.putChar((char) WITHDRAWN);
  }

  /** What a file of this size takes after its header. */
  public static long chunkedBytes(long size) {
    return size + CHUNK_HEADER_BYTES * (size / CHUNK_BYTES + 1);
  }

  private static void putHeader(
      ByteBuffer out, byte kind, String name, @Nullable Attributes attributes) {
    if (attributes != null && attributes.needsExactTime()) {
      attributes.writeExactTime(
          out.put(FILE).put(EXACT_TIME).put((byte) Attributes.EXACT_TIME_BYTES));
      attributes.write(out);
      putWithdrawal(out);
    }
    byte[] bytes = Utf8Paths.bytes(name);
    out.put(kind).put((byte) (attributes == null ? 0 : 1)).put((byte) bytes.length).put(bytes);
    if (attributes != null) {
      attributes.write(out);
    }
  }
}
