package batsnet.internal.transport;

import batsnet.internal.wire.Packet;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** The packet that a node is about to send. Reused for the next one. */
public final class Outbound {
  private final Packet packet = new Packet();
  private @Nullable InetSocketAddress replyAddress;

  Outbound() {}

  public Packet packet() {
    return packet;
  }

  /** Where a reply goes; null for a packet that goes on to the configured destinations. */
  public @Nullable InetSocketAddress replyAddress() {
    return replyAddress;
  }

  public void replyTo(@Nullable InetSocketAddress address) {
    replyAddress = address;
  }
}
