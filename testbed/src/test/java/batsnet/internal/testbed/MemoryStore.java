package batsnet.internal.testbed;

import batsnet.internal.sink.Store;
import batsnet.internal.wire.Manifest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A store in memory. */
final class MemoryStore implements Store {
  final Map<String, byte[]> files = new HashMap<>();
  int created;
  int discarded;
  long appendedBytes;
  long freeBytes = Long.MAX_VALUE;
  boolean stream;

  private final Map<String, List<ByteArrayOutputStream>> entries = new HashMap<>();
  private int committed;

  /** What each entry of a name has been given, whether or not it was committed. */
  List<byte[]> written(String name) {
    return entries.getOrDefault(name, List.of()).stream()
        .map(ByteArrayOutputStream::toByteArray)
        .toList();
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
    String name = manifest.name();
    created++;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    entries.computeIfAbsent(name, any -> new ArrayList<>()).add(bytes);
    return new Entry() {
      @Override
      public void append(byte[] content, int length) throws IOException {
        if (appendedBytes + length > freeBytes) {
          throw new IOException("No space left on device");
        }
        appendedBytes += length;
        bytes.write(content, 0, length);
      }

      @Override
      public Stored commit() {
        committed++;
        files.put(name, bytes.toByteArray());
        return Stored.file(name, bytes.size());
      }

      @Override
      public void discard() {
        discarded++;
      }
    };
  }
}
