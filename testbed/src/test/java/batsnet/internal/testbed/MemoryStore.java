package batsnet.internal.testbed;

import batsnet.internal.sink.Store;
import batsnet.internal.sink.Store.Held;
import batsnet.internal.sink.Store.Stored;
import batsnet.internal.text.SettingsFile.Entry;
import batsnet.internal.wire.Manifest;
import batsnet.internal.wire.Prefix;
import batsnet.internal.wire.Probe;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A store in memory, which outlives its sink as a disk does. */
final class MemoryStore implements Store {
  /** What a later transfer can resume from: the start of these bytes. */
  private record Kept(ByteArrayOutputStream bytes, Held held) {}

  final Map<String, byte[]> files = new HashMap<>();
  int created;
  int discarded;
  long appendedBytes;
  int largestAppend;
  long freeBytes = Long.MAX_VALUE;
  boolean stream;
  byte[] identity = {};

  private final Map<String, List<ByteArrayOutputStream>> entries = new HashMap<>();
  private final Map<Long, Kept> kept = new HashMap<>();
  private int committed;

  /** What each entry of a name has been given, whether or not it was committed. */
  List<byte[]> written(String name) {
    return entries.getOrDefault(name, List.of()).stream()
        .map(ByteArrayOutputStream::toByteArray)
        .toList();
  }

  /** Turns all that could be resumed into zeros. */
  void damageKept() {
    for (Kept each : kept.values()) {
      int size = each.bytes().size();
      each.bytes().reset();
      each.bytes().writeBytes(new byte[size]);
    }
  }

  /** The entries that are neither committed nor discarded. */
  int open() {
    return created - committed - discarded;
  }

  @Override
  public boolean isStream() {
    return stream;
  }

  @Override
  public Entry create(Manifest manifest) {
    return new Draft(manifest.name(), Probe.ANONYMOUS);
  }

  @Override
  public byte[] identity() {
    return identity;
  }

  @Override
  public void requireRoom(long bytes) throws IOException {
    if (appendedBytes + bytes > freeBytes) {
      throw new IOException("No space left on device");
    }
  }

  @Override
  public Held find(long contentId) {
    return kept.containsKey(contentId) ? kept.get(contentId).held() : Held.NOTHING;
  }

  @Override
  public Entry resume(long contentId, Manifest manifest) throws IOException {
    Kept earlier = kept.remove(contentId);
    int skipped = (int) manifest.skipped().bytes();
    if (skipped == 0) {
      return new Draft(manifest.name(), contentId);
    }
    byte[] start = Arrays.copyOf(earlier.bytes().toByteArray(), skipped);
    var hasher = new Prefix.Hasher();
    hasher.add(start, 0, skipped);
    if (!hasher.prefix().equals(manifest.skipped())) {
      throw new MismatchException();
    }
    if (earlier.held().equals(new Held(skipped, true))) {
      created--;
      committed--;
    }
    Draft draft = new Draft(manifest.name(), contentId);
    draft.bytes.writeBytes(start);
    draft.checkpoint();
    return draft;
  }

  private final class Draft implements Entry {
    final String name;
    final long contentId;
    final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    Draft(String name, long contentId) {
      this.name = name;
      this.contentId = contentId;
      created++;
      entries.computeIfAbsent(name, any -> new ArrayList<>()).add(bytes);
    }

    @Override
    public void append(byte[] content, int length) throws IOException {
      requireRoom(length);
      appendedBytes += length;
      largestAppend = Math.max(largestAppend, length);
      bytes.write(content, 0, length);
    }

    @Override
    public void checkpoint() {
      keep(false);
    }

    @Override
    public Stored commit() {
      committed++;
      files.put(name, bytes.toByteArray());
      keep(true);
      return Stored.file(name, bytes.size());
    }

    @Override
    public void confirm() {
      kept.remove(contentId);
    }

    @Override
    public void suspend() {
      discarded++;
    }

    @Override
    public void discard() {
      discarded++;
      kept.remove(contentId);
    }

    private void keep(boolean whole) {
      if (contentId != Probe.ANONYMOUS) {
        kept.put(contentId, new Kept(bytes, new Held(bytes.size(), whole)));
      }
    }
  }
}
