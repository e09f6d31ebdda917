package batsnet.internal.source.block;

import batsnet.internal.congestion.Pacer;
import batsnet.internal.wire.Limits;

/**
 * The settings of a source that shape its blocks.
 *
 * @param batchSize M, the packets in a batch
 * @param mtu the size of an IP packet of data
 * @param payloadBytes the coded bytes in each packet
 * @param packetNs the time that one packet is expected to take, before any rate is measured
 * @param source the name of the source, which the first block carries
 */
public record BlockSettings(
    int batchSize, int mtu, int payloadBytes, long packetNs, String source) {
  /** A resumed transfer repeats the blocks that were under way, so none should take much longer. */
  private static final long LONGEST_BLOCK_NS = 30_000_000_000L;

  /**
   * Below this size, the overhead of each block costs more than a short block saves on resuming.
   */
  private static final int LEAST_FULL_PACKETS = 1024;

  /** The first block lasts this long, which is what a cold JVM needs to prepare a full one. */
  private static final long OPENING_BLOCK_NS = 500_000_000;

  /** The sizes of blocks for a line of this rate. */
  BlockSizes blockSizes(long bitsPerSecond) {
    long packets = Math.min(Limits.MAX_BLOCK_PACKETS, Limits.MAX_BLOCK_BYTES / payloadBytes);
    long inTime = LONGEST_BLOCK_NS / Math.max(1, Pacer.durationNs(mtu, bitsPerSecond));
    packets = Math.min(packets, Math.max(LEAST_FULL_PACKETS, inTime));
    long opening = Math.max(BlockSizes.LEAST_PACKETS, OPENING_BLOCK_NS / Math.max(1, packetNs));
    opening = Math.min(packets, opening);
    return new BlockSizes(payloadBytes, (int) opening * payloadBytes, (int) packets * payloadBytes);
  }
}
