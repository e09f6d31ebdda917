package batsnet.internal.source;

import batsnet.internal.congestion.Pacer;
import batsnet.internal.source.RemoteSink.State;
import batsnet.internal.source.input.Input;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.Probe;
import org.jspecify.annotations.Nullable;

/**
 * Which probe a source sends next: its offer, one to a sink that owes a receipt, or one that asks
 * whether any sink is there.
 */
final class Probes {
  private final Sinks sinks;
  private final boolean pipe;
  private final int mtu;
  private final long contentId;
  private final NodeContext context;
  private final ProbeTimer search;
  private boolean offerDue = true;

  Probes(Sinks sinks, Input input, SourceSettings settings, long contentId, NodeContext context) {
    this.sinks = sinks;
    this.pipe = input.size() == Input.UNKNOWN_SIZE;
    this.mtu = settings.mtu();
    this.contentId = contentId;
    this.context = context;
    this.search = new ProbeTimer(settings.timeout(), context.nowNs());
  }

  /** Has an offer go next. */
  void offer() {
    offerDue = true;
  }

  /** {@code begun} says whether any data has been sent. */
  long dueNs(Transfer transfer, boolean begun) {
    RemoteSink sink = nextSink();
    return Math.min(sink == null ? Long.MAX_VALUE : dueNs(sink), searchDueNs(transfer, begun));
  }

  /** The probe that is due, which is then taken as sent; or null. */
  @Nullable Probe take(Transfer transfer, boolean begun) {
    if (offerDue) {
      offerDue = false;
      return new Probe(Probe.Kind.OFFER, contentId);
    }
    RemoteSink sink = nextSink();
    long searchNs = searchDueNs(transfer, begun);
    if (sink != null && dueNs(sink) < searchNs) {
      return context.nowNs() < dueNs(sink) ? null : sink.probe(contentId, context.nowNs());
    }
    if (context.nowNs() < searchNs) {
      return null;
    }
    search.probed(context.nowNs());
    return new Probe(Probe.Kind.ECHO, 0);
  }

  /** The sink of this transfer whose probe is due first. */
  private @Nullable RemoteSink nextSink() {
    RemoteSink next = null;
    for (int i = 0; i < sinks.all().size(); i++) {
      RemoteSink sink = sinks.all().get(i);
      if (sink.state().isInTransfer() && (next == null || dueNs(sink) < dueNs(next))) {
        next = sink;
      }
    }
    return next;
  }

  private long dueNs(RemoteSink sink) {
    return sink.timer.dueNs(sink.wantsData(), packetNs(), context.transmitter().roundTripNs());
  }

  private long searchDueNs(Transfer transfer, boolean begun) {
    boolean searching =
        sinks.count(State::isInTransfer) == 0
            || sinks.count(State.AWAITED::equals) > 0
            // One that was mistaken for a restarted namesake answers only if data or a probe asks.
            || (sinks.count(State.REPLACED::equals) > 0 && transfer.isIdle());
    // A file's first block is a moment away; a pipe's may be hours.
    boolean starting = !begun && sinks.all().isEmpty() && !pipe;
    return searching && !starting
        ? search.dueNs(!transfer.isIdle(), packetNs(), context.transmitter().roundTripNs())
        : Long.MAX_VALUE;
  }

  private long packetNs() {
    return Pacer.durationNs(mtu, context.transmitter().bitsPerSecond());
  }
}
