package batsnet.internal.wire;

import batsnet.core.BadInputException;
import java.time.Duration;

/** The values that a user may choose. Each check returns its argument, or names the range. */
public final class Ranges {
  public static final int MIN_BATCH_SIZE = 4;
  public static final int MAX_BATCH_SIZE = 64;

  /** What every IPv4 host must accept. */
  public static final int MIN_MTU = 576;

  /** A jumbo frame. */
  public static final int MAX_MTU = 9000;

  private Ranges() {}

  public static int batchSize(int packets) {
    require(
        packets >= MIN_BATCH_SIZE && packets <= MAX_BATCH_SIZE,
        "the batch size must be from " + MIN_BATCH_SIZE + " to " + MAX_BATCH_SIZE);
    return packets;
  }

  public static int mtu(int bytes) {
    require(
        bytes >= MIN_MTU && bytes <= MAX_MTU, "the MTU must be from " + MIN_MTU + " to " + MAX_MTU);
    return bytes;
  }

  public static long rate(long bitsPerSecond) {
    require(
        bitsPerSecond >= 1_000 && bitsPerSecond <= 1_000_000_000_000L,
        "the rate must be from 1kbit to 1000gbit");
    return bitsPerSecond;
  }

  /** The upper limit keeps a deadline within a {@code long} of nanoseconds. */
  public static Duration timeout(Duration timeout) {
    require(
        timeout.compareTo(Duration.ZERO) > 0 && timeout.toDays() <= 100 * 365,
        "the timeout must be above zero and at most 100 years");
    return timeout;
  }

  public static Duration deadline(Duration deadline) {
    require(
        deadline.compareTo(Duration.ofNanos(Limits.MIN_DEADLINE_NS)) >= 0
            && deadline.compareTo(Duration.ofNanos(Limits.MAX_DEADLINE_NS)) <= 0,
        "the deadline must be from 5ms to 10s");
    return deadline;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException(otherwise);
    }
  }
}
