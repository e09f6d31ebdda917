package batsnet.internal.congestion;

/**
 * What a transmitter may send while no neighbour reports: at the start, and before a node of
 * release 0.1.0, which answers but tells nothing of single packets.
 */
final class BlindWindow {
  /** The bits per second to send at where nothing else gives a rate. */
  static final long RATE = 2_000_000;

  /** What may be sent before anything is known of the path. */
  private static final double FIRST_BYTES = 32 * RateController.PACKET_BYTES;

  /** At a known rate, a node goes on for this many seconds after an answer. */
  private static final double SECONDS = 2;

  private final SentPackets sent;

  /** How much had been sent by the latest answer; -1 before the first. */
  private long answeredBytes = -1;

  private long readyNs;

  BlindWindow(SentPackets sent) {
    this.sent = sent;
  }

  /** Notes a packet, and the rate that it should have gone at if it was sent blind. */
  void sent(int wireBytes, long bitsPerSecond, long nowNs) {
    long packetNs = Pacer.durationNs(wireBytes, bitsPerSecond);
    // A timer that was late by up to a packet's time costs nothing, and no debt builds up.
    readyNs = Math.min(nowNs, Math.max(readyNs, nowNs - packetNs)) + packetNs;
  }

  /** Forgets the wait that the last packet earned at a rate that no longer holds. */
  void restart() {
    readyNs = 0;
  }

  void hearAnswer() {
    answeredBytes = sent.bytes();
  }

  boolean hasAnswer() {
    return answeredBytes >= 0;
  }

  /** When the next packet may go. */
  long readyNs() {
    return readyNs;
  }

  /**
   * Whether more may be sent, at a rate in bits per second that is 0 if unknown. On a slow link,
   * the window still spans the packets from one receipt to the next.
   */
  boolean isOpen(long rate) {
    double window = rate == 0 ? FIRST_BYTES : Math.max(4 * FIRST_BYTES, SECONDS * rate / 8);
    return sent.bytes() - Math.max(0, answeredBytes) < window;
  }
}
