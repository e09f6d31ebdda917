package batsnet.internal.tunnel;

import batsnet.internal.wire.NodeName;
import java.time.Duration;
import java.util.List;

/**
 * What a tunnel's source chooses. The relays and sinks learn the deadline and the size from it.
 *
 * @param deadline that of a stream which has none of its own
 * @param packetBytes the longest UDP payload that the path carries
 * @param bitsPerSecond the cap on all that the source sends
 * @param nodeName what sinks call the source
 * @param toNodes the names of the sinks that it is for; if there are none, it is for all
 * @param timeout how long a stream goes on after its sinks have stopped answering
 */
public record TunnelSettings(
    Duration deadline,
    int packetBytes,
    long bitsPerSecond,
    String nodeName,
    List<String> toNodes,
    Duration timeout) {
  public static final Duration DEFAULT_DEADLINE = Duration.ofMillis(100);
  public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(30);

  /** A source that gives no name, and is for every sink. */
  public TunnelSettings(Duration deadline, int packetBytes, long bitsPerSecond) {
    this(deadline, packetBytes, bitsPerSecond, NodeName.NONE, List.of(), DEFAULT_TIMEOUT);
  }
}
