package batsnet.internal.tunnel;

import java.time.Duration;

/**
 * What a tunnel's source chooses. The relays and sinks learn the deadline and the size from it.
 *
 * @param deadline the longest that a datagram may take from end to end, either way
 * @param packetBytes the longest UDP payload that the path carries
 * @param bitsPerSecond the cap on all that the source sends
 */
public record TunnelSettings(Duration deadline, int packetBytes, long bitsPerSecond) {
  public static final Duration DEFAULT_DEADLINE = Duration.ofMillis(100);
}
