package batsnet.internal.cli.output;

import batsnet.internal.cli.web.Overview;
import batsnet.internal.cli.web.Status;
import batsnet.internal.text.Json;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a node has answered to {@code GET /status}. At least one part is there.
 *
 * @param json the answer as it came
 * @param overview null from a release before 0.3.0
 * @param relay null unless it is a relay
 * @param tunnel null unless it is the end of a tunnel
 */
public record NodeStatus(
    String json,
    @Nullable Overview overview,
    @Nullable Status relay,
    @Nullable TunnelCounts tunnel) {
  /** The counts of a tunnel's end that every release gives. */
  public record TunnelCounts(
      @Nullable Integer peers, long offered, long delivered, long deliveredBytes, long late) {}

  /**
   * Empty unless the text is a status. Any JSON object reads as each part, with null for what it
   * lacks.
   */
  public static Optional<NodeStatus> read(String json) {
    var status =
        new NodeStatus(
            json,
            Json.read(json, Overview.class).filter(NodeStatus::isWhole).orElse(null),
            Json.read(json, Status.class).filter(NodeStatus::isWhole).orElse(null),
            Json.read(json, TunnelCounts.class)
                .filter(counts -> counts.peers != null)
                .orElse(null));
    return Optional.of(status)
        .filter(any -> status.overview != null || status.relay != null || status.tunnel != null);
  }

  private static boolean isWhole(Overview overview) {
    return Stream.of(overview.name(), overview.droppedPackets(), overview.network())
            .allMatch(Objects::nonNull)
        && NetworkText.isWhole(overview.network());
  }

  private static boolean isWhole(Status status) {
    return Stream.of(
            status.policy(),
            status.objective(),
            status.pinnedLoss(),
            status.measuredLoss(),
            status.measuredBurst(),
            status.t(),
            status.dropped())
        .allMatch(Objects::nonNull);
  }
}
