package batsnet.internal.cli.web;

import batsnet.core.Link;
import batsnet.internal.map.view.Health;
import batsnet.internal.map.view.NetworkView;
import batsnet.internal.map.view.NetworkView.FlowRow;
import batsnet.internal.relay.FlowSnapshot;
import batsnet.internal.relay.RelaySnapshot;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * What has reached the sinks through a relay, and what could have. Receipts tell it of files. A
 * relay cannot see into a tunnel, so for those it takes the sinks' own counts from the map.
 */
final class RelayGoodput {
  /** Receipts come in bunches, so rates are taken over this many samples. */
  private static final int KEPT_SAMPLES = 4;

  private record Sample(long ms, long bytes, double capacityBps) {}

  /** What a tunnel has delivered, and the readings that this was last raised by. */
  private record Tally(long bytes, long atSink, long passedOn) {}

  private final Deque<Sample> samples = new ArrayDeque<>();
  private Map<Long, Tally> tunnels = Map.of();
  private long tunnelBytes;
  private long capacityBps;

  Details.Rates sample(RelaySnapshot relay, NetworkView view, OptionalLong atSinks, long ms) {
    countTunnels(relay, view);
    if (samples.size() == KEPT_SAMPLES) {
      samples.remove();
    }
    samples.add(
        new Sample(
            ms,
            deliveredBytes(relay),
            hasCapacity(relay, view) ? relay.capacityBitsPerSecond() : Double.NaN));
    Sample first = samples.getFirst();
    long goodputBps =
        atSinks.orElse(8000 * (samples.getLast().bytes - first.bytes) / Math.max(1, ms - first.ms));
    // The bound rests on estimates, and what has been carried is the better proof.
    double meanBps =
        samples.stream()
            .mapToDouble(Sample::capacityBps)
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    capacityBps = hasCapacity(relay, view) ? Math.max(goodputBps, Math.round(meanBps)) : 0;
    return new Details.Rates(goodputBps, capacityBps, relay.replans());
  }

  /** 0 if it is not known. */
  long capacityBps() {
    return capacityBps;
  }

  long deliveredBytes(RelaySnapshot relay) {
    return relay.fileBytes() + tunnelBytes;
  }

  long deliveredBytes(FlowSnapshot flow) {
    Tally tally = tunnels.get(flow.id());
    return flow.deadline().isEmpty() ? flow.deliveredBytes() : tally == null ? 0 : tally.bytes;
  }

  static Stream<FlowRow> rowsOf(FlowSnapshot flow, NetworkView view) {
    return view.flows().stream().filter(row -> Long.parseUnsignedLong(row.id(), 16) == flow.id());
  }

  /**
   * The bound is that of a source which sends all it can, across three links that packets have
   * crossed.
   */
  private static boolean hasCapacity(RelaySnapshot relay, NetworkView view) {
    return relay.measuredLinks().size() == Link.values().length
        && !relay.reportsStale()
        && relay.flows().stream()
            .anyMatch(
                flow ->
                    flow.isActive()
                        && flow.deadline().isEmpty()
                        && rowsOf(flow, view).noneMatch(row -> row.health() == Health.BAD));
  }

  /**
   * If the sink runs an earlier release, what the relay has passed on is the best that is known.
   */
  private void countTunnels(RelaySnapshot relay, NetworkView view) {
    Map<Long, Tally> next = new HashMap<>();
    for (FlowSnapshot flow : relay.flows()) {
      if (flow.deadline().isPresent()) {
        Tally last = tunnels.getOrDefault(flow.id(), new Tally(0, -1, 0));
        long atSink =
            rowsOf(flow, view)
                .map(FlowRow::deliveredBytes)
                .filter(Objects::nonNull)
                .max(Long::compare)
                .orElse(-1L);
        boolean untold =
            view.settled() && rowsOf(flow, view).anyMatch(row -> row.health() == Health.UNKNOWN);
        Tally now = last;
        if (atSink >= 0) {
          // The sink may have counted for longer than this relay has carried the tunnel.
          long more =
              last.atSink >= 0
                  ? atSink - last.atSink
                  : Math.min(atSink, flow.deliveredBytes() - last.passedOn);
          now = new Tally(last.bytes + Math.max(0, more), atSink, flow.deliveredBytes());
        } else if (untold) {
          now =
              new Tally(
                  last.bytes + flow.deliveredBytes() - last.passedOn, -1, flow.deliveredBytes());
        }
        tunnelBytes += now.bytes - last.bytes;
        next.put(flow.id(), now);
      }
    }
    tunnels = next;
  }
}
