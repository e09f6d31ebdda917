package batsnet.internal.tunnel.port;

/**
 * Tells when the datagrams in a program's socket arrived, which Java cannot ask the kernel. The
 * reader never sleeps for longer than a short poll. If it comes back later than that, it was held
 * up, and all that it then finds is taken to have waited since the poll should have ended.
 */
final class ArrivalClock {
  // A hold-up can go unnoticed for one poll. An idle socket is polled less often, to save power.
  static final long BUSY_POLL_NS = 5_000_000;
  static final long IDLE_POLL_NS = 25_000_000;

  private static final long BUSY_NS = 2_000_000_000;

  /** The kernel charges a socket's buffer at least this much beyond each datagram's length. */
  private static final int OVERHEAD_BYTES = 256;

  private final long bufferBytes;
  private long lastReadNs;
  private long pollNs;
  private long arrivedNs;
  private long markNs;
  private long bytesSinceMark;

  /** For an empty socket whose buffer holds at most {@code bufferBytes}. */
  ArrivalClock(long bufferBytes, long nowNs) {
    this.bufferBytes = bufferBytes;
    lastReadNs = nowNs - BUSY_NS;
    foundEmpty(nowNs);
  }

  /** The longest that the reader may sleep before it looks at the socket again. */
  long pollNs() {
    return pollNs;
  }

  /** Notes that a read which began at this time found nothing. */
  void foundEmpty(long nowNs) {
    pollNs = nowNs - lastReadNs < BUSY_NS ? BUSY_POLL_NS : IDLE_POLL_NS;
    arrivedNs = nowNs + pollNs;
    bytesSinceMark = 0;
  }

  /** Notes a datagram that a read which began at this time has found, and returns when it came. */
  long read(int bytes, long nowNs) {
    lastReadNs = nowNs;
    if (bytesSinceMark > bufferBytes) {
      // A flood never leaves the socket empty, but all that it held at the mark has now been read.
      arrivedNs = markNs;
      bytesSinceMark = 0;
    }
    markNs = bytesSinceMark == 0 ? nowNs : markNs;
    bytesSinceMark += bytes + OVERHEAD_BYTES;
    arrivedNs = Math.min(arrivedNs, nowNs);
    return arrivedNs;
  }
}
