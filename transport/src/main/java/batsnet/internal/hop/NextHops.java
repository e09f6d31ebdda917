package batsnet.internal.hop;

import batsnet.internal.congestion.Neighbour;
import batsnet.internal.congestion.Silence;
import batsnet.internal.congestion.TrafficClass;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.transport.Inbound;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.PacketType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The later nodes that report on one flow, and which of them the flow serves. Until one reports, a
 * sink is presumed. The last one is kept when it is gone, so that its estimates stay in use.
 */
public final class NextHops<H extends NextHop> {
  /** The sinks, and two relays at one hop. */
  public static final int MAX = Limits.MAX_SINKS + 2;

  private final Transmitter transmitter;
  private final Function<List<H>, H> newHop;
  private final List<H> all = new ArrayList<>();
  private final List<H> served = new ArrayList<>();
  private final List<Neighbour> neighbours = new ArrayList<>();
  private int changes;
  private int moves;

  /** Null until a receipt has come. */
  private @Nullable Silence sinkSilence;

  /** {@code newHop} makes one more beside those that it is given. */
  public NextHops(Transmitter transmitter, Function<List<H>, H> newHop) {
    this.transmitter = transmitter;
    this.newHop = newHop;
    all.add(newHop.apply(all));
    served.addAll(all);
    moves = transmitter.moves();
  }

  /**
   * Takes a report that the endpoint has accepted, and returns its sender; null if one too many.
   */
  public @Nullable H hear(Inbound in, long nowNs) {
    followRoute();
    H hop = findOrAdd(in.packet().sender());
    if (hop != null) {
      if (hop.silence == null) {
        hop.silence = transmitter.newSilence(nowNs);
      }
      hop.silence.hear(in.window().counts(), nowNs);
      hop.id = in.packet().sender();
      hop.hop = in.packet().hop();
      if (in.packet().type() != PacketType.SINK_REPORT) {
        HopReport report = in.report();
        hop.neighbour = in.reporter();
        hop.onward = report.onward();
        hop.standby = report.standby();
        hop.spacing = Math.max(1, report.spacing());
      }
    }
    review(nowNs);
    return hop;
  }

  /** Notes that a sink has answered, by whatever path. */
  public void hearSink(Inbound receipt, long nowNs) {
    sinkSilence = sinkSilence != null ? sinkSilence : transmitter.newSilence(nowNs);
    sinkSilence.hear(receipt.window().counts(), nowNs);
    transmitter.hearAnswer(nowNs);
  }

  /** Forgets those that are gone, and decides whom to serve. */
  public void review(long nowNs) {
    followRoute();
    for (int i = all.size() - 1; i >= 0 && all.size() > 1; i--) {
      if (all.get(i).isGone(nowNs)) {
        all.remove(i);
      }
    }
    // One that is overdue is passed over while another answers.
    boolean anyAnswers = false;
    for (int i = 0; i < all.size(); i++) {
      anyAnswers |= !all.get(i).standby && !all.get(i).isOverdue();
    }
    int count = 0;
    boolean changed = false;
    neighbours.clear();
    for (int i = 0; i < all.size(); i++) {
      H hop = all.get(i);
      if (!hop.standby && !(anyAnswers && hop.isOverdue())) {
        if (count == served.size() || served.get(count) != hop) {
          served.subList(count, served.size()).clear();
          served.add(hop);
          changed = true;
        }
        count++;
        if (hop.neighbour != null) {
          neighbours.add(hop.neighbour);
        }
      }
    }
    changes += changed || count < served.size() ? 1 : 0;
    served.subList(count, served.size()).clear();
  }

  /** Whether the paths to those that are served can take a packet now. */
  public boolean maySend(TrafficClass traffic, long nowNs) {
    if (moves != transmitter.moves()) {
      review(nowNs);
    }
    return transmitter.maySend(neighbours, traffic, nowNs);
  }

  /** Never empty; a live view. */
  public List<H> all() {
    return all;
  }

  /** Those that packets are chosen for; a live view. */
  public List<H> served() {
    return served;
  }

  /** A number that changes whenever those that are served do. */
  public int changes() {
    return changes;
  }

  /** The first that is served, or else any. */
  public H first() {
    return served.isEmpty() ? all.get(0) : served.get(0);
  }

  /** The furthest {@link Hop} that answers, or -1 if none does. */
  public int reach(long nowNs) {
    int reach = sinkSilence == null || sinkSilence.isGone(nowNs) ? -1 : Hop.SINK;
    for (int i = 0; i < all.size(); i++) {
      H hop = all.get(i);
      reach = hop.isPresumed() || hop.isGone(nowNs) ? reach : Math.max(reach, hop.onward.reach());
    }
    return reach;
  }

  /** On a new route, the flow starts again with a next hop that is only presumed. */
  private void followRoute() {
    if (moves != transmitter.moves()) {
      moves = transmitter.moves();
      all.clear();
      all.add(newHop.apply(all));
    }
  }

  private @Nullable H findOrAdd(long sender) {
    for (int i = 0; i < all.size(); i++) {
      if (all.get(i).is(sender) || all.get(i).isPresumed()) {
        return all.get(i);
      }
    }
    if (all.size() == MAX) {
      return null;
    }
    all.add(newHop.apply(all));
    return all.get(all.size() - 1);
  }
}
