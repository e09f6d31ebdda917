package batsnet.internal.source;

import batsnet.internal.congestion.CongestionControl;
import batsnet.internal.congestion.Pacer;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.Limits;
import java.time.Duration;

/**
 * How a source sends.
 *
 * @param batchSize M
 * @param mtu the size of an IP packet of data
 * @param payloadBytes the coded bytes in each packet
 * @param bitsPerSecond the cap on all that it sends, or {@link CongestionControl#NO_CAP}
 * @param timeout how long it bears a sink that is silent, or that gains nothing
 * @param sinks how many must confirm
 */
public record SourceSettings(
    int batchSize, int mtu, int payloadBytes, long bitsPerSecond, Duration timeout, int sinks) {

  private static final long USUAL_RATE = 10_000_000;

  /** A resumed transfer repeats the blocks that were under way, so none should take much longer. */
  private static final long LONGEST_BLOCK_NS = 30_000_000_000L;

  /** A smaller block wastes more at its edge than a restart would. */
  private static final int LEAST_FULL_PACKETS = 1024;

  /** What an IP packet of {@code mtu} bytes leaves for payload. */
  public static int payloadBytes(int mtu, int ipAndUdpBytes, int batchSize) {
    return mtu - ipAndUdpBytes - Data.overheadBytes(batchSize);
  }

  /** Whether so few packets fit into the timeout that a lossy link may well answer none in time. */
  public boolean isImpatient() {
    return timeout.toNanos() < 48 * packetNs();
  }

  /** The sizes of blocks for a line of this rate. */
  BlockSizes blockSizes(long rate) {
    long packets = Math.min(Limits.MAX_BLOCK_PACKETS, Limits.MAX_BLOCK_BYTES / payloadBytes);
    long inTime = LONGEST_BLOCK_NS / Math.max(1, Pacer.durationNs(mtu, rate));
    packets = Math.min(packets, Math.max(LEAST_FULL_PACKETS, inTime));
    // Half a second's worth, by when a cold JVM has a full block ready.
    long opening = Math.min(packets, Math.max(256, 500_000_000 / Math.max(1, packetNs())));
    return new BlockSizes(payloadBytes, (int) opening * payloadBytes, (int) packets * payloadBytes);
  }

  /** The time that one data packet takes, as far as that is known beforehand. */
  private long packetNs() {
    return Pacer.durationNs(
        mtu, bitsPerSecond == CongestionControl.NO_CAP ? USUAL_RATE : bitsPerSecond);
  }
}
