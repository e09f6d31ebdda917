package batsnet.internal.link;

import java.util.List;

/**
 * What a receiver has seen of one sender's packets: enough for that sender to work out the link's
 * loss, its queueing delay and its rate.
 *
 * @param heldUs how long after the newest arrival this was written down
 * @param latest from one to {@link #MAX_LATEST} of the latest packets, newest first
 */
public record Arrivals(long sender, LinkCounts counts, int heldUs, List<Arrival> latest) {
  public static final int MAX_LATEST = 12;

  /** How far an older arrival may lie behind the newest, in sequence numbers. */
  public static final int MAX_SEQUENCE_AGE = 0xFF;

  /** How far an older arrival may lie behind the newest, in microseconds. */
  public static final int MAX_AGE_US = 0xFF_FFFF;

  /** One packet, and when it came by the receiver's clock. Both numbers wrap. */
  public record Arrival(int sequence, int timeUs) {}

  public Arrival newest() {
    return latest.get(0);
  }
}
