package batsnet.internal.testbed;

import org.jspecify.annotations.Nullable;

/**
 * One simulated transfer, up to the moment when the sink could decode its last block.
 *
 * @param overhead the rank that the blocks needed, over their packets, less 1
 * @param failure why it did not deliver, or null if it did
 */
record Run(
    long durationNs,
    double overhead,
    long sourcePackets,
    long relayPackets,
    @Nullable String failure) {
  static Run failed(String reason) {
    return new Run(0, 0, 0, 0, reason);
  }

  boolean succeeded() {
    return failure == null;
  }
}
