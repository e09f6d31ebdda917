package batsnet.internal.tunnel.end;

import static batsnet.internal.tunnel.lane.DatagramMemory.ASSURED_BYTES;
import static batsnet.internal.tunnel.lane.DatagramMemory.MAX_BYTES;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.gf.Kernels;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.lane.BatchMemory;
import batsnet.internal.tunnel.lane.Lane;
import batsnet.internal.tunnel.lane.LaneName;
import batsnet.internal.tunnel.lane.TunnelShape;
import batsnet.internal.wire.Frame.Piece;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DatagramMemoryTest {
  private static final long DEADLINE_NS = 10_000_000_000L;
  private static final int LANES = 16;
  private static final byte[] DATAGRAM = new byte[10_000];

  /** As many as one lane may hold. */
  private static final int FLOOD = DatagramQueue.MAX_BYTES / DATAGRAM.length;

  private static final long MOST_HELD = (MAX_BYTES + LANES * ASSURED_BYTES) / DATAGRAM.length;

  private final BatchMemory memory = new BatchMemory(Kernels.best());
  private final List<Lane> lanes = Stream.generate(this::newLane).limit(LANES).toList();

  @Test
  void theQueuesOfAllLanesShareOneBoundWhichStarvesNone() {
    List<Long> held = lanes.stream().map(lane -> held(flooded(lane))).toList();

    assertThat(held.get(0)).isEqualTo(FLOOD);
    assertThat(held).allMatch(each -> each > 20);
    assertThat(held.stream().mapToLong(Long::longValue).sum()).isLessThan(MOST_HELD);
  }

  @Test
  void soDoTheDatagramsThatWaitForAnEarlierOne() {
    DeliveryMeter meter = new DeliveryMeter(null);
    for (Lane lane : lanes) {
      var buffer =
          new ReorderBuffer(0, DEADLINE_NS, Ordering.ORDERED, meter, lane.datagrams, any -> {});
      for (int i = 0; i < FLOOD; i++) {
        var piece = new Piece(2 * i + 1, 0, DATAGRAM.length, 0, ByteBuffer.wrap(DATAGRAM));
        buffer.add(piece, 0, false, 0);
      }
    }

    assertThat(LANES * FLOOD - meter.summary().delivered()).isBetween((long) FLOOD, MOST_HELD);
  }

  @Test
  void aLaneThatEmptiesOrClosesMakesRoomForOthers() {
    for (int i = 0; i < LANES; i++) {
      DatagramQueue queue = flooded(lanes.get(i));

      assertThat(held(queue)).as("lane " + i).isEqualTo(FLOOD);

      if (i % 2 == 0) {
        queue.dropOverdue(2 * DEADLINE_NS);
      } else {
        lanes.get(i).close();
      }
    }
  }

  private Lane newLane() {

    return new Lane(
        LaneName.outward(1), TunnelShape.of(Duration.ofNanos(DEADLINE_NS), 1472), memory);
  }

  private static DatagramQueue flooded(Lane lane) {
    var queue = new DatagramQueue(DEADLINE_NS, lane.datagrams);
    for (int i = 0; i < FLOOD; i++) {
      queue.add(DATAGRAM, 0, 0);
    }
    return queue;
  }

  private static long held(DatagramQueue queue) {
    return queue.offered() - queue.dropped();
  }
}
