package batsnet.internal.sink;

import java.time.Duration;

/**
 * How a sink behaves.
 *
 * @param once take one transfer, and refuse all others
 * @param timeout how long a silent source keeps its transfer
 * @param reportEveryPacket for the simulator's ideal feedback, which costs nothing
 * @param name what sources call this sink
 */
public record SinkSettings(boolean once, Duration timeout, boolean reportEveryPacket, String name) {
  public SinkSettings(boolean once, Duration timeout) {
    this(once, timeout, false);
  }

  public SinkSettings(boolean once, Duration timeout, boolean reportEveryPacket) {
    this(once, timeout, reportEveryPacket, "sink");
  }
}
