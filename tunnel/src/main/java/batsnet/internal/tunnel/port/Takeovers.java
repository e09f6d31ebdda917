package batsnet.internal.tunnel.port;

import java.net.InetSocketAddress;
import java.util.ArrayDeque;

/**
 * Notices programs that take turns at one port. A program that restarts, or that opens a socket for
 * each datagram, never comes back from an address that another has taken over from.
 */
final class Takeovers {
  private static final long REMEMBERED_NS = 10_000_000_000L;
  private static final int MAX_REMEMBERED = 8;

  private record Displaced(InetSocketAddress sender, long timeNs) {}

  private final ArrayDeque<Displaced> displaced = new ArrayDeque<>();

  /** Notes that {@code next} has sent after {@code last}, and tells whether it has come back. */
  boolean isReturn(InetSocketAddress last, InetSocketAddress next, long nowNs) {
    boolean known =
        displaced.stream()
            .anyMatch(each -> each.sender.equals(next) && nowNs - each.timeNs < REMEMBERED_NS);
    if (displaced.size() == MAX_REMEMBERED) {
      displaced.remove();
    }
    displaced.add(new Displaced(last, nowNs));
    return known;
  }
}
