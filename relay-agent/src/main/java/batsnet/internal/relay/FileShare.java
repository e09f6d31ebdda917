package batsnet.internal.relay;

import batsnet.internal.congestion.TrafficClass;
import batsnet.internal.hop.FileCredit;
import batsnet.internal.relay.tuning.PacketShape;

/**
 * What a relay's files get while it carries a tunnel. They go only while the tunnel meets next to
 * no queue, and their sources get credit for a few packets at a time. But what the tunnels send
 * earns the files a share, which goes as urgently as a tunnel's packets do.
 */
final class FileShare {
  /** The bytes owed for each byte of a tunnel. That leaves files a fifth after their overheads. */
  private static final double SHARE = 0.36;

  /** Files wait for their share while a tunnel spends this much of its deadline in queues. */
  private static final double CROWDED = 0.025;

  /** Bulk traffic gets nowhere beside a tunnel that spends this much of its deadline in queues. */
  private static final double BLOCKED = 0.2;

  /** Beyond one batch, a source's credit is for a tenth of the deadline, or this many packets. */
  private static final int LEAST_CREDIT = 8;

  private static final int PACKET_BYTES = PacketShape.USUAL.wireBytes();

  private TunnelDemand tunnels = TunnelDemand.NONE;
  private double owedBytes;

  void setTunnels(TunnelDemand tunnels) {
    this.tunnels = tunnels;
  }

  void tunnelSent(int bytes) {
    owedBytes = Math.min(2 * PACKET_BYTES, owedBytes + SHARE * bytes);
  }

  void fileSent(int bytes) {
    owedBytes = Math.max(0, owedBytes - bytes);
  }

  boolean isBesideTunnel() {
    return tunnels.exists();
  }

  /** Whether a file's next packet is as urgent as a tunnel's. */
  boolean isOwed() {
    return isBesideTunnel() && owedBytes >= PACKET_BYTES;
  }

  /** Whether files must wait until they are owed more. */
  boolean mustYield() {
    return tunnels.crowding() > CROWDED && !isOwed();
  }

  /**
   * The traffic class of a file's next packet. Beside a tunnel that fills the link, a packet that
   * is owed goes as live traffic, since bulk traffic would never get past that tunnel's queue.
   */
  TrafficClass traffic() {
    boolean asTunnel = isOwed() && (tunnels.overloaded() || tunnels.crowding() > BLOCKED);
    return asTunnel ? TrafficClass.live(tunnels.deadlineNs()) : TrafficClass.BULK;
  }

  /** How many packets of one file may be at the relay or on their way to it, beside a tunnel. */
  int window(int batchSize, long slotNs) {
    long slots = tunnels.deadlineNs() / 10 / Math.max(1, slotNs);
    return batchSize + (int) Math.max(LEAST_CREDIT, Math.min(FileCredit.FULL_BACKLOG, slots));
  }
}
