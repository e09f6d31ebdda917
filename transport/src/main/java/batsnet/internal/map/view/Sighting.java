package batsnet.internal.map.view;

import batsnet.internal.wire.NodeState;
import org.jspecify.annotations.Nullable;

/**
 * What the watching node has of one node.
 *
 * @param earlier its state of a few seconds before, if there is one
 * @param ageNs the time since {@code state} came
 * @param knownNs the time since its first state came
 * @param answers false once it has been asked in vain for a few seconds
 */
public record Sighting(
    int node,
    NodeState state,
    @Nullable NodeState earlier,
    long ageNs,
    long knownNs,
    boolean answers) {}
