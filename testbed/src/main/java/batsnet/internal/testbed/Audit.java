package batsnet.internal.testbed;

import batsnet.internal.sink.Store;
import batsnet.internal.source.Input;
import java.io.IOException;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import java.util.zip.Checksum;

/**
 * Checks, apart from the protocol's own tags, that the sink has stored what the source has read.
 */
final class Audit {
  /** The length and two checksums of a stream: 64 bits, against accidents rather than forgers. */
  private static final class Fingerprint {
    private final Checksum first = new CRC32();
    private final Checksum second = new CRC32C();
    private long bytes;

    synchronized void add(byte[] content, int length) {
      first.update(content, 0, length);
      second.update(content, 0, length);
      bytes += length;
    }

    synchronized void reset() {
      first.reset();
      second.reset();
      bytes = 0;
    }

    @Override
    public synchronized String toString() {
      return bytes + " " + first.getValue() + " " + second.getValue();
    }
  }

  private final Fingerprint read = new Fingerprint();
  private final Fingerprint stored = new Fingerprint();
  private volatile boolean committed;

  boolean passes() {
    return committed && read.toString().equals(stored.toString());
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
        if (position == 0) {
          read.reset();
        }
        read.add(into, Math.max(0, count));
        return count;
      }
    };
  }

  Store watch(Store store) {
    return name -> {
      stored.reset();
      Store.Entry entry = store.create(name);
      return new Store.Entry() {
        @Override
        public void append(byte[] content, int length) throws IOException {
          entry.append(content, length);
          stored.add(content, length);
        }

        @Override
        public String commit() throws IOException {
          String where = entry.commit();
          committed = true;
          return where;
        }

        @Override
        public void discard() {
          entry.discard();
        }
      };
    };
  }
}
