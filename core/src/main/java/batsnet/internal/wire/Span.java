package batsnet.internal.wire;

import batsnet.internal.text.Utf8Paths;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Entries of a tree that follow one another in sorted order, summed up. It may be a single one.
 *
 * @param bytes the size of its files
 * @param digest covers the path and the content of each entry
 */
public record Span(TreePath first, TreePath last, long bytes, Digest digest) {
  /** The most entries in a span. One that differs is then asked about entry by entry. */
  public static final int MAX_ENTRIES = 128;

  /** The span of one file or folder. */
  public static Span of(TreePath path, long bytes, Digest content) {
    byte[] name = Utf8Paths.bytes(path.text());
    ByteBuffer entry = ByteBuffer.allocate(Digest.BYTES + name.length);
    content.write(entry).put(name);
    return new Span(path, path, bytes, hash(entry.array()));
  }

  /** The span of one or more single entries, in order. */
  public static Span join(List<Span> entries) {
    if (entries.size() == 1) {
      return entries.get(0);
    }
    ByteBuffer digests = ByteBuffer.allocate(entries.size() * Digest.BYTES);
    entries.forEach(entry -> entry.digest.write(digests));
    return new Span(
        entries.get(0).first,
        entries.get(entries.size() - 1).last,
        entries.stream().mapToLong(Span::bytes).sum(),
        hash(digests.array()));
  }

  public boolean isSingle() {
    return first.equals(last);
  }

  private static Digest hash(byte[] bytes) {
    var hasher = new Prefix.Hasher();
    hasher.add(bytes, 0, bytes.length);
    return hasher.digest();
  }
}
