package batsnet.internal.sink.folder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import batsnet.internal.sink.Store;
import batsnet.internal.text.Utf8Paths;
import batsnet.internal.wire.Attributes;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import batsnet.internal.wire.TreeFormat;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Content as a source would send it, and the part of a source in resuming it. */
record Sample(Manifest manifest, String content) {
  static final long ID = 7;

  /** Writes a tree's stream. */
  static final class Tree {
    private final ByteBuffer out = ByteBuffer.allocate(1 << 20);
    private Attributes attributes;

    Tree with(int mode, long modifiedNs) {
      attributes = new Attributes(mode, Instant.EPOCH.plusNanos(modifiedNs));
      return this;
    }

    Tree with(Attributes next) {
      attributes = next;
      return this;
    }

    Tree folder(String name) {
      TreeFormat.putFolder(out, name, attributes);
      return this;
    }

    Tree end() {
      TreeFormat.putFolderEnd(out);
      return this;
    }

    Tree file(String name, String content) {
      TreeFormat.putFile(out, name, attributes);
      for (int at = 0; at <= content.length(); at += TreeFormat.CHUNK_BYTES) {
        byte[] rest = content.substring(at).getBytes(ISO_8859_1);
        TreeFormat.putChunk(out, rest, Math.min(rest.length, TreeFormat.CHUNK_BYTES));
      }
      return this;
    }

    Tree withdrawn(String name) {
      TreeFormat.putFile(out, name, attributes);
      TreeFormat.putChunk(out, new byte[TreeFormat.CHUNK_BYTES], TreeFormat.CHUNK_BYTES);
      TreeFormat.putWithdrawal(out);
      return this;
    }

    Sample build() {
      var manifest = new Manifest("tree", true, out.position(), null, Prefix.NONE);
      return new Sample(manifest, new String(out.array(), 0, out.position(), ISO_8859_1));
    }
  }

  static Sample file(String name, String content) {
    return new Sample(Manifest.of(name, content.length()), content);
  }

  /** All that is in a folder, hidden or not: each file's content, and "/" for a folder. */
  static Map<String, String> listing(Path folder) throws IOException {
    Map<String, String> listing = new TreeMap<>();
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path entry : entries.toList()) {
        String name = Utf8Paths.fileName(entry);
        if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
          listing.put(name, "/");
          listing(entry).forEach((inner, content) -> listing.put(name + "/" + inner, content));
        } else {
          listing.put(
              name, Files.isSymbolicLink(entry) ? "->" : Files.readString(entry, ISO_8859_1));
        }
      }
    }
    return listing;
  }

  /** Resumes from what the store holds, and writes up to {@code end} in blocks of some size. */
  Store.Entry write(Store store, int end, int blockBytes) throws IOException {
    byte[] bytes = content.getBytes(ISO_8859_1);
    int start = (int) Math.min(end, store.find(ID).bytes());
    var skipped = new Prefix.Hasher();
    skipped.add(bytes, 0, start);
    Store.Entry entry = store.resume(ID, manifest.skipping(skipped.prefix()));
    for (int at = start; at < end; at += blockBytes) {
      entry.append(Arrays.copyOfRange(bytes, at, at + blockBytes), Math.min(blockBytes, end - at));
      entry.checkpoint();
    }
    return entry;
  }

  /** Stores the rest, for a source that never hears of it. */
  Store.Stored commit(Store store) throws IOException {
    return write(store, content.length(), 1 << 16).commit();
  }

  /** Stores the rest and confirms it. */
  Store.Stored send(Store store) throws IOException {
    Store.Entry entry = write(store, content.length(), 1 << 16);
    Store.Stored stored = entry.commit();
    entry.confirm();
    return stored;
  }
}
