package batsnet.internal.tunnel.port;

import batsnet.internal.tunnel.LocalPort;

/** A program's datagram on its way to the node's thread. Its deadline is already running. */
final class LocalDatagram {
  private final byte[] bytes;
  private final long arrivedNs;

  /** {@code arrivedNs} is the {@link System#nanoTime} at which the program let go of it. */
  LocalDatagram(byte[] bytes, long arrivedNs) {
    this.bytes = bytes;
    this.arrivedNs = arrivedNs;
  }

  int length() {
    return bytes.length;
  }

  /** For the node's thread. */
  void offerTo(LocalPort.Intake intake) {
    intake.offer(bytes, System.nanoTime() - arrivedNs);
  }
}
