package batsnet.internal.sink;

import batsnet.internal.code.Decoder;
import java.io.IOException;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;

/**
 * The memory in which blocks are recovered and wait to be written, which all of a sink's transfers
 * share. A block takes up to 6 MB there, and twice as much more while it is being recovered, which
 * is too much for each transfer to have its own. Thread-safe.
 */
final class BlockBuffers {
  /** Code that borrows a buffer, and must not keep it after returning. */
  interface User<T> {
    T apply(byte[] block) throws IOException;
  }

  /** With two buffers, one transfer whose write is stuck does not stop the others. */
  private static final int BUFFERS = 2;

  private final Semaphore free = new Semaphore(BUFFERS, true);
  private final Deque<byte[]> idle = new ConcurrentLinkedDeque<>();
  private final Object recovering = new Object();

  /** Waits for a buffer, and lends it to {@code user} with a solved block at its start. */
  <T> T withRecovered(Decoder decoder, int blockBytes, User<T> user) throws IOException {
    free.acquireUninterruptibly();
    try {
      byte[] kept = idle.poll();
      byte[] buffer = kept != null && kept.length >= blockBytes ? kept : new byte[blockBytes];
      synchronized (recovering) {
        decoder.recover(buffer);
      }
      T result = user.apply(buffer);
      idle.push(buffer);
      return result;
    } finally {
      free.release();
    }
  }
}
