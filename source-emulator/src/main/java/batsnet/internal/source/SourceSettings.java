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
 */
public record SourceSettings(
    int batchSize, int mtu, int payloadBytes, long bitsPerSecond, Duration timeout) {

  private static final long USUAL_RATE = 10_000_000;

  /** What an IP packet of {@code mtu} bytes leaves for payload. */
  public static int payloadBytes(int mtu, int ipAndUdpBytes, int batchSize) {
    return mtu - ipAndUdpBytes - Data.overheadBytes(batchSize);
  }

  /** Whether so few packets fit into the timeout that a lossy link may well answer none in time. */
  public boolean isImpatient() {
    return timeout.toNanos() < 48 * packetNs();
  }

  BlockSizes blockSizes() {
    return new BlockSizes(payloadBytes, openingBlockBytes(), maxBlockBytes());
  }

  private int maxBlockBytes() {
    return Math.min(Limits.MAX_BLOCK_PACKETS, Limits.MAX_BLOCK_BYTES / payloadBytes) * payloadBytes;
  }

  /** A block that takes half a second to send, by when a cold JVM has a full one ready. */
  private int openingBlockBytes() {
    long packets = Math.max(256, 500_000_000 / Math.max(1, packetNs()));
    return (int) Math.min(maxBlockBytes(), packets * payloadBytes);
  }

  /** The time that one data packet takes, as far as that is known beforehand. */
  private long packetNs() {
    return Pacer.durationNs(
        mtu, bitsPerSecond == CongestionControl.NO_CAP ? USUAL_RATE : bitsPerSecond);
  }
}
