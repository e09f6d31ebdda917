package batsnet.internal.relay.batch;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.PerLink;
import batsnet.internal.code.Recoder;
import batsnet.internal.gf.Kernels;
import batsnet.internal.relay.tuning.MeasuredHop;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.relay.RelaySettings;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeldBatchTest {
  @Test
  void aNextHopInAVacantSlotInheritsNothingOfAnEarlierBatch() {
    PerLink loss = new PerLink(0, 0, 1);
    MeasuredHop gone = new MeasuredHop(List.of(), loss);
    HeldBatch batch = new HeldBatch(0, new Recoder(Kernels.best(), 4, 32), 4);
    Packet packet = new Packet();
    packet.data().begin(PacketType.SOURCE_DATA, 1, 4, 32);
    packet.data().label(0, 0, 4, 1);
    packet.data().setIndex(0);
    batch.start(packet.data(), 0, 0);
    batch.add(packet, true, List.of(gone), RelaySettings.auto(), 0);
    assertThat(batch.deficit(gone).unreportedRows()).isOne();

    batch.start(packet.data(), 1, 0);

    assertThat(batch.deficit(new MeasuredHop(List.of(), loss)).unreportedRows()).isZero();
  }
}
