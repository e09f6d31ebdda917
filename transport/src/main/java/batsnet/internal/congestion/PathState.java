package batsnet.internal.congestion;

/**
 * The path to one next hop, as of its last report.
 *
 * @param queueNs how long the newest packet that has arrived spent in queues
 * @param bytesPerSecond a rate at which no queue is expected to build up
 */
public record PathState(long queueNs, double bytesPerSecond) {
  public static final PathState UNKNOWN = new PathState(0, NextHopPaths.INITIAL_RATE);
}
