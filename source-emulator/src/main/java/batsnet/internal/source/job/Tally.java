package batsnet.internal.source.job;

import batsnet.source.Sent;
import batsnet.source.SinkResult;
import java.time.Duration;
import java.util.List;

/** What a sync has done so far. Only its own thread changes it. */
final class Tally {
  long files;
  long bytes;
  long resumedBytes;
  long unreadable;
  long skipped;
  long unchanged;
  long removed;
  List<SinkResult> sinks = List.of();
  List<String> path = List.of();

  private final long startNs = System.nanoTime();

  /** The bytes before the part that is under way, or -1 while none is. */
  private volatile long bytesBeforePart = -1;

  private volatile long shownBytes;

  void beginPart() {
    bytesBeforePart = bytes;
  }

  void endPart() {
    shownBytes = bytes;
    bytesBeforePart = -1;
  }

  /** As {@link Job#deliveredBytes}. */
  long deliveredBytes(long arrivedBytes) {
    long before = bytesBeforePart;
    return before < 0 ? shownBytes : before + arrivedBytes;
  }

  Sent result() {
    return new Confirmed(
        bytes,
        files,
        unreadable,
        skipped,
        resumedBytes,
        unchanged,
        removed,
        sinks,
        path,
        Duration.ofNanos(System.nanoTime() - startNs));
  }
}
