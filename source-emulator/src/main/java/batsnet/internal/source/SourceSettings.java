package batsnet.internal.source;

import batsnet.internal.congestion.Pacer;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.source.block.BlockSettings;
import batsnet.internal.wire.Data;
import java.time.Duration;

/**
 * How a source sends.
 *
 * @param batchSize M
 * @param mtu the size of an IP packet of data
 * @param payloadBytes the coded bytes in each packet
 * @param bitsPerSecond the cap on all that it sends, or {@link Transmitter#NO_CAP}
 * @param timeout how long it bears a sink that is silent, or that gains nothing
 * @param sinks how many must confirm
 */
public record SourceSettings(
    int batchSize, int mtu, int payloadBytes, long bitsPerSecond, Duration timeout, int sinks) {

  private static final long USUAL_RATE = 10_000_000;

  /** What an IP packet of {@code mtu} bytes leaves for payload. */
  public static int payloadBytes(int mtu, int ipAndUdpBytes, int batchSize) {
    return mtu - ipAndUdpBytes - Data.overheadBytes(batchSize);
  }

  /** Whether so few packets fit into the timeout that a lossy link may well answer none in time. */
  public boolean isImpatient() {
    return timeout.toNanos() < 48 * packetNs();
  }

  BlockSettings blockSettings() {
    return new BlockSettings(batchSize, mtu, payloadBytes, packetNs());
  }

  /** The time that one data packet takes, as far as that is known beforehand. */
  private long packetNs() {
    return Pacer.durationNs(mtu, bitsPerSecond == Transmitter.NO_CAP ? USUAL_RATE : bitsPerSecond);
  }
}
