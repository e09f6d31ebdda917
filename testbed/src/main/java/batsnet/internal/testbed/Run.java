package batsnet.internal.testbed;

import org.jspecify.annotations.Nullable;

/**
 * One simulated transfer, up to the moment when the sink could decode its last block.
 *
 * @param replayedCapacity that of the part of the traces which it has played; NaN without traces
 * @param overhead the rank that the blocks needed, over their packets, less 1
 * @param failure why it did not deliver, or null if it did
 */
record Run(
    long durationNs,
    double replayedCapacity,
    double overhead,
    long sourcePackets,
    long relayPackets,
    @Nullable String failure) {
  static Run failed(String reason) {
    return new Run(0, Double.NaN, 0, 0, 0, reason);
  }

  boolean succeeded() {
    return failure == null;
  }
}
