package batsnet.internal.congestion;

/**
 * The path to one next hop, as of its last report.
 *
 * @param queueNs how long the newest packet that has arrived spent in queues
 * @param bytesPerSecond what the path is thought to carry
 * @param bottleneckBytesPerSecond what it would carry if nobody else used it
 */
public record PathState(long queueNs, double bytesPerSecond, double bottleneckBytesPerSecond) {
  public static final PathState UNKNOWN =
      new PathState(0, NextHopPaths.INITIAL_RATE, NextHopPaths.INITIAL_RATE);
}
