package batsnet.internal.transport;

import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Packet;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** The packet that a node is about to send. Reused for the next one. */
public final class Outbound {
  private final Packet packet = new Packet();
  private @Nullable InetSocketAddress replyAddress;
  private @Nullable Numbering numbering;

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
    numbering = null;
  }

  /** Numbers a reply apart from all others, so that its receiver can count the losses. */
  public void numberBy(Numbering numbering) {
    this.numbering = numbering;
  }

  Numbering numberingOr(Numbering usual) {
    return numbering == null ? usual : numbering;
  }
}
