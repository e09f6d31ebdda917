package batsnet.internal.tunnel.end;

import batsnet.internal.transport.Node;

/** The source or the sink of a tunnel. */
public interface TunnelEnd extends Node {
  TunnelSnapshot status();

  /** Takes a datagram for the far end that came by no {@code LocalPort}, as an intake does. */
  void offer(byte[] datagram, long waitedNs);

  /** Logs what has not been logged yet, before the node is stopped. */
  void finish();
}
