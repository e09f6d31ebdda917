package batsnet.internal.transport;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Why a packet went no further. The names appear in JSON and in metrics. */
public enum DropReason {
  FOREIGN("it is no batsnet packet"),
  WRONG_VERSION("it speaks another protocol version; install the same release on every node"),
  WRONG_KEY("it fails authentication; the two nodes have different keys, or the packet is forged"),
  MALFORMED("it is signed, but breaks the wire format"),
  /** Seen before, or too old to tell. */
  REPLAYED(null),
  /** Meant for another role, or the node's own broadcast coming back. */
  UNEXPECTED(null),
  /** For something that the node has finished with, or kept in its socket past a deadline. */
  STALE(null),
  INCONSISTENT("it contradicts earlier packets of its transfer"),
  OVER_LIMIT("the node holds as many peers, transfers or blocks as it may"),
  SOCKET_OVERFLOW(
      "the socket's buffer was full, which is no loss on the link;"
          + " the node was held up, or needs `sysctl -w net.core.rmem_max=4194304`"),
  TOO_BIG("it is larger than the interface's MTU; lower --mtu at the source"),
  SEND_FAILED("it could not be sent");

  /** What to tell the operator; null for the routine. */
  final @Nullable String advice;

  DropReason(@Nullable String advice) {
    this.advice = advice;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
