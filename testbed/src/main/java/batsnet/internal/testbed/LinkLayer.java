package batsnet.internal.testbed;

import batsnet.internal.transport.Peers;
import batsnet.internal.wire.Role;

/**
 * What a datagram costs in a {@link VirtualNetwork}, and whether it may reach a node. Tests add
 * faults by overriding.
 */
class LinkLayer {
  private final int mtu;
  private final FeedbackMode feedback;

  LinkLayer(int mtu, FeedbackMode feedback) {
    this.mtu = mtu;
    this.feedback = feedback;
  }

  /** Data counts as a full MTU, however short its payload. Asked once, as it is sent. */
  int wireBytes(Datagram datagram) {
    if (skipsMedium(datagram)) {
      return 0;
    }
    int actual = datagram.bytes.length + Peers.headerBytes(datagram.from);
    return datagram.type.isData() ? Math.max(mtu, actual) : actual;
  }

  /** Whether a datagram arrives at once and without fail. */
  boolean skipsMedium(Datagram datagram) {
    return feedback == FeedbackMode.IDEAL && datagram.type.isReport();
  }

  /** Whether a datagram gets its chance to cross the link to a receiver. */
  boolean admits(Datagram datagram, Role receiver) {
    return feedback != FeedbackMode.NONE || !datagram.type.isReport();
  }
}
