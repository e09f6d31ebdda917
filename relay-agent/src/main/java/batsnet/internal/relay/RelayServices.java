package batsnet.internal.relay;

import batsnet.internal.code.SlabPool;
import batsnet.internal.congestion.Pacer;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.gf.Kernel;
import batsnet.internal.relay.tuning.PacketShape;
import batsnet.internal.relay.tuning.Tuning;
import batsnet.internal.transport.Leg;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.tunnel.lane.BatchMemory;
import java.util.function.BiFunction;
import java.util.function.IntSupplier;

/**
 * What a flow gets from its relay. All but the leg is shared with the other flows.
 *
 * @param leg the relay's part in the flow
 * @param arenas the memory for files, as {@code cells} is for tunnels
 * @param newTuning makes the tuning for a new flow, starting from what the relay has measured
 * @param activeFlows how many flows share the line
 */
record RelayServices(
    NodeContext context,
    Leg leg,
    Kernel kernel,
    SlabPool arenas,
    BatchMemory cells,
    RelayCounters counters,
    FileShare fileShare,
    BiFunction<PacketShape, Transmitter, Tuning> newTuning,
    IntSupplier activeFlows) {
  RelayServices along(Leg other) {
    return new RelayServices(
        context, other, kernel, arenas, cells, counters, fileShare, newTuning, activeFlows);
  }

  int hop() {
    return leg.hop();
  }

  Transmitter transmitter() {
    return leg.transmitter();
  }

  Tuning newTuning(PacketShape shape) {
    return newTuning.apply(shape, transmitter());
  }

  /** The time of a full packet at the leg's present rate. */
  long slotNs() {
    return Pacer.durationNs(PacketShape.USUAL.wireBytes(), transmitter().bitsPerSecond());
  }
}
