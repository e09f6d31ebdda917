package batsnet.internal.map.view;

import batsnet.internal.wire.Hop;
import batsnet.internal.wire.NodeState;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A node as the view knows it: by its own state, or else by what its neighbours say. */
final class Member {
  final int node;

  /** Null for one that cannot be asked, such as one of an earlier release. */
  final @Nullable Sighting sighting;

  /** Where such a one stands. */
  final int hop;

  final boolean answers;
  final double ageSeconds;

  /** Nodes on one host may share it. */
  String name;

  Member(Sighting sighting) {
    this.node = sighting.node();
    this.sighting = sighting;
    this.hop = sighting.state().role().usualHop();
    this.answers = sighting.answers();
    this.ageSeconds = sighting.ageNs() / 1e9;
    this.name = sighting.state().name().isEmpty() ? role() : sighting.state().name();
  }

  Member(NodeState.Peer peer) {
    this.node = peer.node();
    this.sighting = null;
    this.hop = peer.hop();
    this.answers = true;
    this.ageSeconds = peer.heardMsAgo() / 1e3;
    this.name = peer.address();
  }

  String role() {
    if (sighting != null && sighting.state().mapsOnly()) {
      return "map";
    }
    return hop == Hop.SOURCE ? "source" : hop == Hop.SINK ? "sink" : "relay";
  }

  List<NodeState.Peer> peers() {
    return sighting == null ? List.of() : sighting.state().peers();
  }

  List<NodeState.Reading> readings() {
    return sighting == null ? List.of() : sighting.state().readings();
  }

  List<NodeState.Flow> flows() {
    return sighting == null ? List.of() : sighting.state().flows();
  }

  boolean hasRouter(int number) {
    return sighting != null && sighting.state().router() == number;
  }

  /** Its part in the flows that it sends under a number. */
  Optional<NodeState.Flow> sending(int sender) {
    return flows().stream()
        .filter(flow -> flow.sender() == sender)
        .min(Comparator.comparing(flow -> flow.counts().isOver()));
  }
}
