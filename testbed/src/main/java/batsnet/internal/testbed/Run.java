package batsnet.internal.testbed;

/**
 * One simulated transfer, up to the moment when the sink could decode its last block.
 *
 * @param overhead the rank that the blocks needed, over their packets, less 1
 */
record Run(long durationNs, double overhead, long sourcePackets, long relayPackets) {
  static final Run FAILED = new Run(-1, 0, 0, 0);

  boolean succeeded() {
    return durationNs >= 0;
  }
}
