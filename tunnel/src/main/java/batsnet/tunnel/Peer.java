package batsnet.tunnel;

/**
 * The far end of one stream: at a sink one source, and at a source all of its sinks. A source that
 * restarts is the same object again. Later releases may add methods, so do not implement this.
 */
public interface Peer {
  /** A source's node name. It is empty for a source of release 0.2.0, and for sinks. */
  String name();

  /** Sends a datagram to this peer and no other, as {@link Tunnel#send(byte[])} does. */
  void send(byte[] datagram);
}
