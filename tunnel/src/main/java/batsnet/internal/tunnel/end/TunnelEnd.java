package batsnet.internal.tunnel.end;

import batsnet.internal.transport.Node;
import batsnet.internal.tunnel.LocalPort;

/** The source or the sink of a tunnel. */
public interface TunnelEnd extends Node {
  TunnelSnapshot status();

  /**
   * What takes a stream's datagrams that come by no {@link LocalPort}. At a sink, they go to the
   * source that was last delivered from.
   */
  LocalPort.Intake intake(int stream);

  /** Hands a datagram to the {@link #intake} of the first stream. */
  default void offer(byte[] datagram, long waitedNs) {
    intake(0).offer(datagram, waitedNs);
  }

  /** Logs what has not been logged yet, before the node is stopped. */
  void finish();
}
