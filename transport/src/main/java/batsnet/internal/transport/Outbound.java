package batsnet.internal.transport;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.wire.Packet;
import java.net.InetSocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The packet that a node is about to send. Reused for the next one. */
public final class Outbound {
  private final Packet packet = new Packet();
  private @Nullable InetSocketAddress address;
  private @Nullable Transmitter transmitter;
  private List<InetSocketAddress> destinations = List.of();

  public Outbound() {}

  public Packet packet() {
    return packet;
  }

  /** Where the packet goes; null for one that goes on toward the sinks. */
  public @Nullable InetSocketAddress address() {
    return address;
  }

  /** Who gets a copy of a packet that has no address; if nobody, the configured destinations do. */
  public List<InetSocketAddress> destinations() {
    return destinations;
  }

  /** The rate of the transmitter that sends it; 0 for a reply. */
  public long bitsPerSecond() {
    return transmitter == null ? 0 : transmitter.bitsPerSecond();
  }

  /** Makes the packet a reply, which is neither counted for loss nor held back. */
  public void replyTo(InetSocketAddress address) {
    sendBy(null, address);
  }

  /** Has a transmitter number the packet and account for it. */
  public void sendBy(@Nullable Transmitter transmitter, @Nullable InetSocketAddress address) {
    this.transmitter = transmitter;
    this.address = address;
  }

  void sendAlong(Leg leg) {
    transmitter = leg.transmitter();
    destinations = leg.destinations();
  }

  /** Null for a reply. */
  @Nullable Transmitter transmitter() {
    return transmitter;
  }
}
