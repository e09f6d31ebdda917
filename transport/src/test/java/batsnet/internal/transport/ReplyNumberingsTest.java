package batsnet.internal.transport;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Place;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ReplyNumberingsTest {
  private final ReplyNumberings numberings = new ReplyNumberings(new SplittableRandom(1));

  @Test
  void eachPeerHasNumbersOfItsOwnThatDeclareTheHop() {
    Numbering first = to(1);
    assertThat(to(2).sender()).isNotEqualTo(first.sender());
    assertThat(to(1)).isSameAs(first);
    Packet packet = new Packet();
    packet.wrap(PacketType.RELAY_RECEIPT, 1, new byte[1]);
    first.stamp(packet);
    assertThat(packet.hop()).isEqualTo(3);
  }

  @Test
  void aFullTableDropsThePeerThatHasHadNoReplyForLongest() {
    Numbering first = to(1);
    Numbering second = to(2);
    to(1);
    for (int port = 3; port <= 257; port++) {
      to(port);
    }
    assertThat(to(1)).isSameAs(first);
    assertThat(to(2)).isNotSameAs(second);
  }

  private Numbering to(int port) {
    return numberings.to(
        new InetSocketAddress(InetAddress.getLoopbackAddress(), port), Place.byHand(3));
  }
}
