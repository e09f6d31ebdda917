package batsnet.internal.source.job;

import batsnet.internal.wire.TreeFormat;
import java.time.Duration;
import java.util.List;

/**
 * How many files go into one transfer of a sync. They get their names, and are confirmed, when that
 * part is whole. A part of several files cannot be resumed, so it holds what the link carries in a
 * few seconds. A larger file goes alone, and can be.
 */
final class PartSizes {
  private static final Duration PART_TIME = Duration.ofSeconds(4);
  private static final long LEAST_BYTES = 256 << 10;
  private static final long MOST_BYTES = 128 << 20;

  /**
   * A file of this size goes alone on any link, so that each run finds what the last has left of
   * it.
   */
  private static final long LARGE_FILE_BYTES = 16 << 20;

  /** The last part may have been quick only because it compressed well. */
  private static final int MOST_GROWTH = 8;

  private long limit = LEAST_BYTES;

  /** The first of these entries, and as many more as go with it. */
  List<Listed> next(List<Listed> lacking) {
    long bytes = 0;
    int entries = 0;
    int count = 0;
    for (Listed each : lacking) {
      bytes += each.span().bytes();
      // Each folder above it may be an entry of the part too.
      entries += each.found().path().names().size();
      if (count > 0
          && (bytes > limit
              || isLarge(each)
              || isLarge(lacking.get(0))
              || entries > TreeFormat.MAX_MERGED_ENTRIES)) {
        break;
      }
      count++;
    }
    return lacking.subList(0, count);
  }

  /** Notes how long a part has taken. */
  void measure(long bytes, Duration time) {
    double inTime = (double) bytes * PART_TIME.toNanos() / Math.max(1, time.toNanos());
    limit =
        (long)
            Math.max(
                LEAST_BYTES,
                Math.min(
                    inTime, (double) Math.min(MOST_BYTES, MOST_GROWTH * Math.max(limit, bytes))));
  }

  private static boolean isLarge(Listed entry) {
    return entry.span().bytes() >= LARGE_FILE_BYTES;
  }
}
