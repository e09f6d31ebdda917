package batsnet.internal.testbed;

import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Role;
import java.util.function.LongConsumer;

/**
 * What a packet costs in a {@link VirtualNetwork}, and whom it reaches. Tests add faults by
 * overriding.
 */
class LinkLayer {
  private final LinkEmulator emulator;
  private final int mtu;
  private final Reporting reporting;

  LinkLayer(LinkEmulator emulator, int mtu, Reporting reporting) {
    this.emulator = emulator;
    this.mtu = mtu;
    this.reporting = reporting;
  }

  /** Data counts as a full MTU, however short its payload. */
  int wireBytes(Datagram datagram) {
    if (datagram.type == PacketType.SINK_REPORT && reporting == Reporting.IDEAL) {
      return 0;
    }
    int actual = datagram.bytes.length + Peers.headerBytes(datagram.from);
    return datagram.type.isData() ? Math.max(mtu, actual) : actual;
  }

  /** Gives {@code deliverAfterNs} the delay of each copy that reaches a receiver. */
  void carry(Datagram datagram, Role receiver, long nowNs, LongConsumer deliverAfterNs) {
    if (datagram.type != PacketType.SINK_REPORT || reporting == Reporting.REPORTS) {
      Hops.direction(emulator, datagram.type.sender(), receiver).carry(nowNs, deliverAfterNs);
    } else if (reporting == Reporting.IDEAL) {
      deliverAfterNs.accept(0);
    }
  }
}
