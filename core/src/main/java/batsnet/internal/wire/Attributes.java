package batsnet.internal.wire;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Optional;

/**
 * What a copy keeps of a file or folder besides its name and content. The time travels as
 * nanoseconds since 1970, which reach from 1677 to 2262. Where that will not do, an <em>exact
 * time</em> of seconds and nanoseconds goes with it, in a place that older sinks pass over.
 *
 * @param mode the nine permission bits; set-id and sticky bits are dropped
 */
public record Attributes(int mode, Instant modified) {
  static final int BYTES = 10;
  static final int EXACT_TIME_BYTES = 12;

  private static final long NS_PER_SECOND = 1_000_000_000;
  private static final long MAX_SECONDS = Long.MAX_VALUE / NS_PER_SECOND - 1;

  public Attributes {
    mode &= 0777;
  }

  public Attributes withMode(int other) {
    return new Attributes(other, modified);
  }

  static Attributes read(ByteBuffer in) {
    return new Attributes(in.getChar(), Instant.EPOCH.plusNanos(in.getLong()));
  }

  void write(ByteBuffer out) {
    out.putChar((char) mode).putLong(nearestNs());
  }

  /** Whether {@link #write} gives only a time near the true one. */
  boolean needsExactTime() {
    return !Instant.EPOCH.plusNanos(nearestNs()).equals(modified);
  }

  /** Empty if the numbers are out of range. */
  static Optional<Instant> readExactTime(ByteBuffer in) {
    long seconds = in.getLong();
    int nanos = in.getInt();
    boolean valid =
        seconds >= Instant.MIN.getEpochSecond()
            && seconds <= Instant.MAX.getEpochSecond()
            && nanos >= 0
            && nanos < NS_PER_SECOND;
    return valid ? Optional.of(Instant.ofEpochSecond(seconds, nanos)) : Optional.empty();
  }

  void writeExactTime(ByteBuffer out) {
    out.putLong(modified.getEpochSecond()).putInt(modified.getNano());
  }

  /** A sink of release 0.2.0 turns a time before 1970 into 1970, unless it is a whole second. */
  private long nearestNs() {
    long seconds = Math.max(-MAX_SECONDS, Math.min(MAX_SECONDS, modified.getEpochSecond()));
    return seconds * NS_PER_SECOND + (seconds < 0 ? 0 : modified.getNano());
  }
}
