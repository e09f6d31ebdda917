package batsnet.internal.relay;

import batsnet.internal.code.SlabPool;
import batsnet.internal.congestion.Pacer;
import batsnet.internal.gf.Kernel;
import batsnet.internal.relay.tuning.PacketShape;
import batsnet.internal.relay.tuning.Tuning;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.tunnel.lane.BatchMemory;
import java.util.function.Function;
import java.util.function.IntSupplier;

/**
 * What all flows of one relay share.
 *
 * @param hop the relay's place in the chain
 * @param arenas the memory for files, as {@code cells} is for tunnels
 * @param newTuning makes the tuning for a new flow, starting from what the relay has measured
 * @param activeFlows how many flows share the line
 */
record RelayServices(
    NodeContext context,
    int hop,
    Kernel kernel,
    SlabPool arenas,
    BatchMemory cells,
    RelayCounters counters,
    FileShare fileShare,
    Function<PacketShape, Tuning> newTuning,
    IntSupplier activeFlows) {
  /** The time of a full packet at the relay's present rate. */
  long slotNs() {
    return Pacer.durationNs(PacketShape.USUAL.wireBytes(), context.transmitter().bitsPerSecond());
  }
}
