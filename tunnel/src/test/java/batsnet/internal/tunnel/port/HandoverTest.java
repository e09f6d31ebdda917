package batsnet.internal.tunnel.port;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.tunnel.LocalPort;
import batsnet.internal.tunnel.end.DatagramQueue;
import org.junit.jupiter.api.Test;

class HandoverTest {
  @Test
  void whatFindsNoRoomIsCounted() {
    Handover handover = new Handover();
    LocalPort.Intake intake = (datagram, waitedNs) -> {};
    var half = new LocalDatagram(new byte[DatagramQueue.MAX_BYTES / 2], 0);

    assertThat(handover.add(half, intake)).isTrue();
    assertThat(handover.add(half, intake)).isFalse();
    assertThat(handover.add(half, intake)).isFalse();

    assertThat(handover.takeAll()).hasSize(2);
    assertThat(handover.dropped()).isEqualTo(1);
    assertThat(handover.add(half, intake)).isTrue();
  }
}
