package batsnet.internal.map.view;

import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.NodeState;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A node's part in one flow.
 *
 * @param flow what it says of that; null if only its neighbours tell of it
 */
record Party(Member member, NodeState.@Nullable Flow flow) {
  /** How much some counts have grown in the last seconds. */
  record Growth(double seconds, long bytes, long datagrams, long late) {}

  int hop() {
    return flow == null ? member.hop : flow.place().hop();
  }

  String name() {
    return member.name;
  }

  /** Empty until the node has answered twice. */
  Optional<Growth> growth() {
    Sighting sighting = member.sighting;
    if (flow == null || sighting == null || sighting.earlier() == null) {
      return Optional.empty();
    }
    FlowCounts now = flow.counts();
    double seconds = (sighting.state().clockMs() - sighting.earlier().clockMs()) / 1e3;
    // A flow that the earlier state lacks has begun since, from nothing.
    FlowCounts then =
        sighting.earlier().flows().stream()
            .map(NodeState.Flow::counts)
            .filter(counts -> counts.flow() == now.flow())
            .findAny()
            .orElse(FlowCounts.ofTransfer(now.flow(), false, 0));
    return seconds <= 0
        ? Optional.empty()
        : Optional.of(
            new Growth(
                seconds,
                Math.max(0, now.bytes() - then.bytes()),
                Math.max(0, now.datagrams() - then.datagrams()),
                Math.max(0, now.late() - then.late())));
  }
}
