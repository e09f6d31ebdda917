package batsnet.internal.testbed;

import batsnet.internal.sink.Store;
import batsnet.internal.source.input.Input;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;

/**
 * Checks, apart from the protocol's own tags, that the sinks store what the source has read. Each
 * read leaves a checkpoint, which each sink's copy must match when it gets that far.
 */
final class Audit {
  /** The length and two checksums of a stream: 64 bits, against accidents rather than forgers. */
  private record Checkpoint(long bytes, long crc32, long crc32c) {}

  private static final class Digest {
    private final Checksum crc32 = new CRC32();
    private final Checksum crc32c = new CRC32C();
    private long bytes;

    Checkpoint add(byte[] content, int offset, int length) {
      crc32.update(content, offset, length);
      crc32c.update(content, offset, length);
      bytes += length;
      return new Checkpoint(bytes, crc32.getValue(), crc32c.getValue());
    }
  }

  /** How one sink's copy compares. */
  private static final class Comparison {
    private final Queue<Checkpoint> ahead = new ArrayDeque<>();
    private Digest stored = new Digest();
    private boolean differs;
    private boolean committed;

    void add(byte[] content, int length) {
      int offset = 0;
      while (offset < length && !ahead.isEmpty()) {
        int piece = (int) Math.min(length - offset, ahead.element().bytes() - stored.bytes);
        Checkpoint reached = stored.add(content, offset, piece);
        if (reached.bytes() == ahead.element().bytes()) {
          differs |= !reached.equals(ahead.remove());
        }
        offset += piece;
      }
      differs |= offset < length;
    }

    void restart() {
      ahead.clear();
      stored = new Digest();
    }
  }

  private final List<Comparison> copies = new ArrayList<>();
  private Digest read = new Digest();

  /** Whether every sink has committed all that was read, and nothing else. */
  synchronized boolean passes() {
    return matchesSoFar()
        && copies.stream().allMatch(copy -> copy.committed && copy.ahead.isEmpty());
  }

  /** Whether the copies, whole or not, have matched at every checkpoint that they have passed. */
  synchronized boolean matchesSoFar() {
    return copies.stream().noneMatch(copy -> copy.differs);
  }

  Input watch(Input input) {
    return new Input() {
      @Override
      public String name() {
        return input.name();
      }

      @Override
      public long size() {
        return input.size();
      }

      @Override
      public int read(long position, byte[] into, int maxBytes) throws IOException {
        int count = input.read(position, into, maxBytes);
        noteRead(position, into, count);
        return count;
      }
    };
  }

  /** Watches one more sink's store. All must be added before the source starts. */
  synchronized Store watch(Store store) {
    Comparison copy = new Comparison();
    copies.add(copy);
    return manifest -> watch(store.create(manifest), copy);
  }

  private Store.Entry watch(Store.Entry entry, Comparison copy) {
    return new Store.Entry() {
      @Override
      public void append(byte[] content, int length) throws IOException {
        entry.append(content, length);
        synchronized (Audit.this) {
          copy.add(content, length);
        }
      }

      @Override
      public Store.Stored commit() throws IOException {
        Store.Stored where = entry.commit();
        synchronized (Audit.this) {
          copy.committed = true;
        }
        return where;
      }

      @Override
      public void discard() {
        entry.discard();
      }
    };
  }

  private synchronized void noteRead(long position, byte[] content, int count) {
    // The source reads all again for a sink that came late, once the others have finished.
    List<Comparison> open = copies.stream().filter(copy -> !copy.committed).toList();
    if (position == 0) {
      read = new Digest();
      open.forEach(Comparison::restart);
    }
    if (count > 0) {
      Checkpoint checkpoint = read.add(content, 0, count);
      open.forEach(copy -> copy.ahead.add(checkpoint));
    }
  }
}
