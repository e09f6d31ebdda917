package batsnet.internal.tunnel.repair;

import java.util.ArrayDeque;

/**
 * The packets of one lane that a next hop has not yet reported on. Their sequence numbers do not
 * tell how many they are, since other lanes may share the transmitter.
 */
final class Unreported {
  /** More than any credit allows. Beyond these, later packets go unnoted. */
  private static final int MAX_PACKETS = 4096;

  private record Sent(int sequence, long timeNs) {}

  private final ArrayDeque<Sent> packets = new ArrayDeque<>();

  void add(int sequence, long nowNs) {
    if (packets.size() < MAX_PACKETS) {
      packets.add(new Sent(sequence, nowNs));
    }
  }

  void removeUpTo(int sequence) {
    while (!packets.isEmpty() && packets.element().sequence - sequence <= 0) {
      packets.remove();
    }
  }

  int count() {
    return packets.size();
  }

  /** When the first of them was sent; never, if there is none. */
  long sinceNs() {
    return packets.isEmpty() ? Long.MAX_VALUE : packets.element().timeNs;
  }
}
