package batsnet.internal.tunnel;

import batsnet.internal.transport.Node;

/** The source or the sink of a tunnel. */
public interface TunnelEnd extends Node {
  TunnelSnapshot status();

  /** Takes a datagram for the far end that came by no {@link LocalPort}, and keeps it. */
  void offer(byte[] datagram);

  /** Logs what has not been logged yet, before the node is stopped. */
  void finish();
}
