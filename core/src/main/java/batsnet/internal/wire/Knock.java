package batsnet.internal.wire;

import batsnet.internal.link.Arrivals;
import batsnet.internal.link.LinkCounts;
import java.util.List;

/**
 * Asks a neighbour of unknown release for a {@link MapMessage.Hello}. It is a report spacing or a
 * hop report on transfer 0, which release 0.2.0 drops in silence, where it would log a {@link
 * MapPacket} as malformed.
 */
public final class Knock {
  private static final long NO_TRANSFER = 0;

  private Knock() {}

  public static boolean is(Packet packet) {
    return packet.transfer() == NO_TRANSFER
        && (packet.type().isSpacing() || packet.type().isHopReport());
  }

  /** {@code forward} tells whether the neighbour is at a later hop than the sender. */
  public static void write(Packet packet, Role sender, boolean forward) {
    if (forward) {
      new ReportSpacing(1).write(packet, sender, NO_TRANSFER);
    } else {
      var none = new Arrivals(0, LinkCounts.ZERO, 0, List.of(new Arrivals.Arrival(0, 0)));
      new HopReport(none, LinkCounts.ZERO, Onward.AT_SINK, false, 1)
          .write(packet, sender, NO_TRANSFER);
    }
  }
}
