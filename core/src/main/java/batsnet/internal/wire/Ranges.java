package batsnet.internal.wire;

import batsnet.core.BadInputException;
import batsnet.internal.text.Utf8Paths;
import java.time.Duration;
import java.util.List;

/** The values that a user may choose. Each check returns its argument, or names the range. */
public final class Ranges {
  public static final long MIN_RATE = 1_000;
  public static final long MAX_RATE = 1_000_000_000_000L;

  private Ranges() {}

  public static int batchSize(int packets) {
    require(
        packets >= Limits.MIN_BATCH_SIZE && packets <= Limits.MAX_BATCH_SIZE,
        "the batch size must be from " + Limits.MIN_BATCH_SIZE + " to " + Limits.MAX_BATCH_SIZE);
    return packets;
  }

  public static int mtu(int bytes) {
    require(
        bytes >= Limits.MIN_MTU && bytes <= Limits.MAX_MTU,
        "the MTU must be from " + Limits.MIN_MTU + " to " + Limits.MAX_MTU);
    return bytes;
  }

  public static long rate(long bitsPerSecond) {
    require(
        bitsPerSecond >= MIN_RATE && bitsPerSecond <= MAX_RATE,
        "the rate must be from 1kbit to 1000gbit");
    return bitsPerSecond;
  }

  public static int sinks(int count) {
    require(
        count >= 1 && count <= Limits.MAX_SINKS,
        "a source takes 1 to " + Limits.MAX_SINKS + " sinks, not " + count);
    return count;
  }

  /** The names of the sinks that a source is for, without repeats. */
  public static List<String> sinkNames(List<String> names) {
    List<String> distinct = names.stream().map(NodeName::check).distinct().toList();
    require(
        distinct.size() <= Limits.MAX_SINKS,
        "a source takes the names of at most " + Limits.MAX_SINKS + " sinks");
    return distinct;
  }

  /** The name to store content under. */
  public static String name(String name) {
    require(
        Utf8Paths.bytes(name).length <= Manifest.MAX_NAME_BYTES,
        "a name has at most " + Manifest.MAX_NAME_BYTES + " bytes; give a shorter --name");
    return name;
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
