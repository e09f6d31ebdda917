package batsnet.internal.route;

import batsnet.internal.transport.Radio;
import batsnet.internal.wire.RoutingMessage.Sounding;
import batsnet.internal.wire.RoutingPacket;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;

/** The broadcasts with which a node has lately sounded its links, numbered by serial. */
final class Soundings {
  /** The train that a sounding was part of. */
  private record Train(long startNs, int packets) {}

  private final Train[] trains = new Train[LinkGauge.WINDOW];
  private final Courier courier;
  private int serial;

  Soundings(Courier courier) {
    this.courier = courier;
    Arrays.fill(trains, new Train(0, 0));
  }

  /** That of the last one sent. */
  int serial() {
    return serial;
  }

  void send(int packets, boolean asksEcho, List<Radio> radios, long nowNs) {
    for (int i = 1; i <= packets; i++) {
      trains[Math.floorMod(++serial, trains.length)] = new Train(nowNs, packets);
      for (Radio radio : radios) {
        // Its flag takes one byte more than padding does.
        var sounding = new Sounding(asksEcho && i == packets, LinkProbes.paddingBytes(radio) - 1);
        courier.sendOnce(RoutingPacket.ANYONE, serial, sounding, radio.broadcast());
      }
    }
  }

  /** The time of a full train, as an echo shows it; empty if the echo is of no recent sounding. */
  OptionalLong trainNs(int echoed, long nowNs) {
    Train train = trains[Math.floorMod(echoed, trains.length)];
    return Integer.compareUnsigned(serial - echoed, trains.length) >= 0 || train.packets == 0
        ? OptionalLong.empty()
        : OptionalLong.of((nowNs - train.startNs) * LinkProbes.TRAIN_PACKETS / train.packets);
  }
}
