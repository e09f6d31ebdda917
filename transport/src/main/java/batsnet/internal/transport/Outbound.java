package batsnet.internal.transport;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.wire.Packet;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** The packet that a node is about to send. Reused for the next one. */
public final class Outbound {
  private final Packet packet = new Packet();
  private @Nullable InetSocketAddress address;
  private @Nullable Transmitter transmitter;

  Outbound() {}

  public Packet packet() {
    return packet;
  }

  /** Where the packet goes; null for one that goes on to the configured destinations. */
  public @Nullable InetSocketAddress address() {
    return address;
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

  /** Null for a reply. */
  @Nullable Transmitter transmitter() {
    return transmitter;
  }
}
