package batsnet.internal.testbed;

import batsnet.internal.testbed.medium.Host;
import java.util.List;

/**
 * An endless flow along a path of hosts that takes bandwidth as TCP does: slow start, delayed and
 * selective acknowledgements, and the window that CUBIC keeps on a short path. It carries no
 * content, so a retransmission is just the next segment.
 */
final class TcpFlow {
  private static final int SEGMENT_BYTES = 1500;
  private static final int PAYLOAD_BYTES = 1448;
  private static final int ACK_BYTES = 52;
  private static final long ACK_DELAY_NS = 40 * TestNetwork.MS;
  private static final long MIN_TIMEOUT_NS = 200 * TestNetwork.MS;

  /** The decrease on loss, and the increase each round trip that is as fair as Reno (RFC 9438). */
  private static final double BETA = 0.7;

  private static final double ALPHA = 3 * (1 - BETA) / (1 + BETA);

  private final VirtualNetwork network;
  private final List<Host> path;
  private final List<Host> wayBack;

  private double window = 10;
  private double slowStartLimit = Double.MAX_VALUE;
  private long sent;

  /** The segments before this one have been acknowledged or given up. */
  private long resolved;

  private long knownLosses;

  /** Losses before this segment belong to a window that has been cut already. */
  private long recoveryEnd;

  private long roundTripNs = MIN_TIMEOUT_NS;
  private long progressNs;

  private long received;
  private long receivedUpTo;
  private long newestSentNs;
  private long receivedAtLastAck;

  TcpFlow(VirtualNetwork network, Host... path) {
    this.network = network;
    this.path = List.of(path);
    this.wayBack = RoutedPacket.reversed(this.path);
    progressNs = network.nowNs();
    fillWindow();
    watchForTimeout();
  }

  long deliveredBytes() {
    return received * PAYLOAD_BYTES;
  }

  private void fillWindow() {
    while (sent - resolved < (long) window) {
      long segment = sent++;
      long sentNs = network.nowNs();
      new RoutedPacket(network.medium(), path, SEGMENT_BYTES, () -> receive(segment, sentNs))
          .send();
    }
  }

  private void receive(long segment, long sentNs) {
    boolean gap = segment != receivedUpTo;
    received++;
    receivedUpTo = Math.max(receivedUpTo, segment + 1);
    newestSentNs = sentNs;
    if (gap || received - receivedAtLastAck >= 2) {
      acknowledge();
    } else {
      long waiting = received;
      network.after(
          ACK_DELAY_NS,
          () -> {
            if (receivedAtLastAck < waiting) {
              acknowledge();
            }
          });
    }
  }

  private void acknowledge() {
    receivedAtLastAck = received;
    long upTo = receivedUpTo;
    long losses = receivedUpTo - received;
    long echoNs = newestSentNs;
    new RoutedPacket(network.medium(), wayBack, ACK_BYTES, () -> onAck(upTo, losses, echoNs))
        .send();
  }

  private void onAck(long upTo, long losses, long echoNs) {
    if (upTo <= resolved) {
      return;
    }
    if (losses > knownLosses && upTo > recoveryEnd) {
      cutWindow();
    } else if (upTo > recoveryEnd || window < slowStartLimit) {
      window += (upTo - resolved) * (window < slowStartLimit ? 1 : ALPHA / window);
    }
    knownLosses = losses;
    resolved = upTo;
    progressNs = network.nowNs();
    roundTripNs += (progressNs - echoNs - roundTripNs) / 8;
    fillWindow();
  }

  private void cutWindow() {
    slowStartLimit = Math.max(2, BETA * window);
    window = slowStartLimit;
    recoveryEnd = sent + 1;
  }

  private void watchForTimeout() {
    if (network.nowNs() - progressNs > MIN_TIMEOUT_NS + 2 * roundTripNs) {
      cutWindow();
      window = 1;
      resolved = sent;
      progressNs = network.nowNs();
      fillWindow();
    }
    network.after(MIN_TIMEOUT_NS / 4, this::watchForTimeout);
  }
}
