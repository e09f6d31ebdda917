package batsnet.internal.transport;

import batsnet.internal.congestion.Neighbour;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.link.ArrivalLog;
import batsnet.internal.link.SequenceWindow;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Packet;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * A packet that has passed the {@link PacketFilter}, and where it came from. Reused for the next
 * one.
 */
public final class Inbound {
  private final Packet packet = new Packet();
  private InetSocketAddress address = new InetSocketAddress(0);
  private SequenceWindow window = new SequenceWindow(0);
  private ArrivalLog arrivals = new ArrivalLog();
  private @Nullable HopReport report;
  private @Nullable Neighbour reporter;
  private Leg leg;
  private int thinning;
  private int wireBytes;
  private boolean fromMonitor;

  Inbound(Leg leg) {
    this.leg = leg;
  }

  void admit(
      Leg leg,
      InetSocketAddress address,
      int wireBytes,
      SequenceWindow window,
      ArrivalLog arrivals) {
    this.leg = leg;
    this.arrivals = arrivals;
    this.report = null;
    this.reporter = null;
    this.thinning = 1;
    this.fromMonitor = false;
    this.address = address;
    this.wireBytes = wireBytes;
    this.window = window;
  }

  public Packet packet() {
    return packet;
  }

  public InetSocketAddress address() {
    return address;
  }

  /** This node's part in the packet's flow. */
  public Leg leg() {
    return leg;
  }

  /** Whether the packet was a unicast to another host. */
  public boolean isFromMonitor() {
    return fromMonitor;
  }

  void markFromMonitor() {
    fromMonitor = true;
  }

  /** The size of the IP packet. */
  public int wireBytes() {
    return wireBytes;
  }

  /** What has arrived from this sender, and what has not. */
  public SequenceWindow window() {
    return window;
  }

  /** When this sender's latest packets arrived. */
  public ArrivalLog arrivals() {
    return arrivals;
  }

  /** The packet, which is a {@link HopReport}, read once for all who need it. */
  public HopReport report() {
    if (report == null) {
      report = HopReport.read(packet);
    }
    return report;
  }

  /**
   * Hands the packet, which is a {@link HopReport}, to a transmitter, and tells whether it is the
   * newest word on that one's packets.
   */
  public boolean reportsOn(Transmitter transmitter, long nowNs) {
    Neighbour heard =
        isNewest()
            ? transmitter.hear(packet.sender(), report().arrivals(), window.counts(), nowNs)
            : null;
    reporter = heard != null ? heard : reporter;
    return heard != null;
  }

  /** The sender of a report that a transmitter has taken; else null. */
  public @Nullable Neighbour reporter() {
    return reporter;
  }

  /** Asks the sender of this report to leave so many times the usual wait between its reports. */
  public void thinReports(int factor) {
    thinning = factor;
  }

  int thinning() {
    return thinning;
  }

  /**
   * Whether no later packet of this sender has been seen. Only such a packet may change where
   * replies go: an older one could have been recorded and sent from anywhere.
   */
  public boolean isNewest() {
    return window.newest() == packet.sequence();
  }
}
