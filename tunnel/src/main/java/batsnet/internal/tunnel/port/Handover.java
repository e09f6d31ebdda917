package batsnet.internal.tunnel.port;

import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.end.DatagramQueue;
import java.util.ArrayList;
import java.util.List;

/** Datagrams on their way to a node's thread from one that must not wait for it. Thread-safe. */
final class Handover {
  /** A datagram, and the stream or peer that it is for. */
  record Parcel(LocalDatagram datagram, LocalPort.Intake intake) {}

  private List<Parcel> waiting = new ArrayList<>();
  private int bytes;
  private long dropped;

  /** Keeps a datagram if there is room, and tells whether it is the first to wait. */
  synchronized boolean add(LocalDatagram datagram, LocalPort.Intake intake) {
    if (waiting.size() == DatagramQueue.MAX_DATAGRAMS
        || bytes + datagram.length() > DatagramQueue.MAX_BYTES) {
      dropped++;
      return false;
    }
    waiting.add(new Parcel(datagram, intake));
    bytes += datagram.length();
    return waiting.size() == 1;
  }

  synchronized List<Parcel> takeAll() {
    List<Parcel> all = waiting;
    waiting = new ArrayList<>();
    bytes = 0;
    return all;
  }

  /** How many datagrams were dropped because too many were waiting. */
  synchronized long dropped() {
    return dropped;
  }
}
