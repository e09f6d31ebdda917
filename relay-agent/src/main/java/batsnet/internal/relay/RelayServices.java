package batsnet.internal.relay;

import batsnet.internal.gf.Kernel;
import batsnet.internal.transport.NodeContext;
import java.util.function.Function;
import java.util.function.IntSupplier;

/**
 * What all flows of one relay share.
 *
 * @param hop the relay's place in the chain
 * @param newTuning makes the tuning for a new flow, starting from what the relay has measured
 * @param activeFlows how many flows share the line
 */
record RelayServices(
    NodeContext context,
    int hop,
    Kernel kernel,
    Arenas arenas,
    RelayCounters counters,
    Function<PacketShape, Tuning> newTuning,
    IntSupplier activeFlows) {}
