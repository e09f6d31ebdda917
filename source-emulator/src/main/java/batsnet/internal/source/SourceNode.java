package batsnet.internal.source;

import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.code.Codec;
import batsnet.internal.congestion.TrafficClass;
import batsnet.internal.congestion.Transmitter;
import batsnet.internal.hop.FileCredit;
import batsnet.internal.hop.NextHop;
import batsnet.internal.hop.NextHops;
import batsnet.internal.route.SourceRouter;
import batsnet.internal.source.RemoteSink.State;
import batsnet.internal.source.input.Input;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Peers;
import batsnet.internal.transport.WantedSinks;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Role;
import batsnet.source.SinkResult;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The source: sends one input until every sink that answers has confirmed it or has failed. It
 * starts one {@link Transfer} at once, and another for sinks that need to start elsewhere: one that
 * has kept part of the content, or one that came late.
 */
public final class SourceNode implements Node {
  /** How it all ended. */
  public sealed interface Outcome {}

  /** Enough sinks have confirmed the whole, verified content. */
  public record Delivered(long bytes) implements Outcome {}

  /** The transfer cannot complete. The message is for the user. */
  public record Failed(Reason reason, String message) implements Outcome {
    TransferException toException() {
      return new TransferException(reason, message);
    }
  }

  private static final Logger LOG = LoggerFactory.getLogger(SourceNode.class);

  /** How long after the first sink the others that are running may take to answer. */
  private static final long GATHERING_NS = 300_000_000;

  private static final long FAREWELL_TIME_NS = 1_000_000_000;
  private static final long WORRYING_SILENCE_NS = 5_000_000_000L;

  private final Input input;
  private final SourceRouter router;
  private final Diagnosis diagnosis;
  private final EndpointKey key;
  private final Codec codec;
  private final NodeContext context;
  private final long contentId;
  private final CompletableFuture<Outcome> done = new CompletableFuture<>();
  private final LogThrottle worries = new LogThrottle();
  private final NextHops<NextHop> nextHops;
  private final FileCredit credit;
  private final Farewells farewells = new Farewells();
  private final SinkTimeout sinkTimeout;
  private final Sinks sinks;
  private final OverhearingSinks overhearing;
  private final WantedSinks wanted;
  private final SinkSelection selection;

  private final Probes probes;

  private SourceSettings settings;
  private Transfer transfer;
  private boolean routed;

  /** When the sinks of this transfer should all have answered; -1 until the first has. */
  private long gatheredNs = -1;

  /** When a sink was last without a result. */
  private long busyNs;

  private long firstPacketNs = -1;
  private long packetsSent;
  private @Nullable Outcome outcome;
  private long endedNs;
  private boolean warnedOfFallback;
  private volatile long arrivedBytes;

  public SourceNode(
      Input input, SourceSettings settings, EndpointKey key, Codec codec, NodeContext context) {
    this.input = input;
    this.settings = settings;
    this.key = key;
    this.codec = codec;
    this.context = context;
    contentId = key.contentId(input.fingerprint());
    nextHops = new NextHops<>(context.transmitter(), others -> new NextHop());
    credit = new FileCredit(nextHops, context.transmitter());
    sinkTimeout = new SinkTimeout(settings.timeout());
    router =
        SourceRouter.of(
            settings.toNodes(),
            (double) Math.max(0, input.size()) / settings.payloadBytes(),
            context);
    diagnosis = new Diagnosis(nextHops, router, context);
    sinks = new Sinks(input, sinkTimeout, farewells, diagnosis::reach);
    overhearing = new OverhearingSinks(context.ownBroadcasts(), sinks, farewells);
    probes = new Probes(sinks, input, settings, contentId, context);
    wanted = new WantedSinks(settings.toNodes());
    selection = new SinkSelection(wanted, sinks, farewells);

    routed = router.hasRoute();
    transfer = newTransfer(0);
  }

  /** Completes when all is over and the sinks have been told. */
  public CompletableFuture<Outcome> done() {
    return done;
  }

  /** How much of the content the slowest sink has, by its last receipt. Any thread may ask. */
  public long arrivedBytes() {
    return arrivedBytes;
  }

  /** The data packets so far. */
  public long packetsSent() {
    return packetsSent;
  }

  /** The time since the first packet of data left. */
  public long sendingNs() {
    return firstPacketNs < 0 ? 0 : context.nowNs() - firstPacketNs;
  }

  /** The time from that packet until the last sink had its result, once {@link #done}. */
  public long durationNs() {
    return busyNs - firstPacketNs;
  }

  /** How each sink has fared, once {@link #done}. */
  public List<SinkResult> results() {
    return Results.of(sinks.distinct());
  }

  /** The least that any sink which confirmed had kept of an earlier transfer. */
  public long resumedBytes() {
    return Results.resumedBytes(sinks.distinct());
  }

  /** The wanted names that several sinks have answered to. */
  public Set<String> sharedNames() {
    return wanted.sharedNames();
  }

  /** Gives up on the sinks that have no result yet, and tells them to keep what they have. */
  public void abort(String message) {
    giveUp(new Failed(Reason.CANCELLED, message));
  }

  @Override
  public Role role() {
    return Role.SOURCE;
  }

  @Override
  public String name() {
    return settings.nodeName();
  }

  @Override
  public List<FlowCounts> flows() {
    return List.of(FlowCounts.ofTransfer(transfer.id, outcome != null, 0));
  }

  @Override
  public SourceRouter router() {
    return router;
  }

  @Override
  public long bitsPerSecond() {
    return settings.bitsPerSecond();
  }

  @Override
  public void receive(Inbound in) {
    Packet packet = in.packet();
    if (packet.transfer() != transfer.id || outcome != null) {
      context.drops().count(DropReason.STALE, in.address());
    } else if (packet.type().isHopReport()) {
      nextHops.hear(in, context.nowNs());
    } else if (!key.vouchesFor(packet)) {
      context.drops().count(DropReason.WRONG_KEY, in.address());
    } else if (overhearing.turnAway(in, context.nowNs())) {
      context.drops().count(DropReason.UNEXPECTED, in.address());
    } else if (!selection.keepsOut(transfer, in, context.nowNs())) {
      takeReceipt(in);
    }
  }

  @Override
  public long advance() {
    long nowNs = context.nowNs();
    if (outcome == null) {
      sinkTimeout.observeReach(nextHops.reach(context.nowNs()), nowNs);
      sinks.review(isGathering(), nowNs);
      checkProgress(nowNs);
    }
    router.setDemand(transfer.demand());
    if (outcome == null && !startsRouted()) {
      return Long.MAX_VALUE;
    }
    if (outcome == null) {

      long nextNs = transfer.advance(keepsFirstBlock());
      nextNs = isGathering() && gatheredNs >= 0 ? Math.min(nextNs, gatheredNs) : nextNs;
      long probeNs = probes.dueNs(transfer, packetsSent > 0);
      return probeNs > nowNs ? Math.min(nextNs, probeNs) : nextNs;
    }
    if (farewells.isEmpty() || nowNs - endedNs >= FAREWELL_TIME_NS) {
      done.complete(outcome);
    }
    return Long.MAX_VALUE;
  }

  @Override
  public boolean poll(Outbound out) {
    if (!routed) {
      return false;
    }
    if (outcome != null) {
      return farewells.poll(out.packet(), key);
    }
    if (selection.takeOffer()) {
      probes.offer();
    }
    Probe probe = probes.take(transfer, packetsSent > 0);
    if (probe != null) {
      probe.write(out.packet(), transfer.id, key);
      return true;
    }
    if (farewells.poll(out.packet(), key)) {
      return true;
    }
    if (router.wantsQuiet()
        || !credit.maySend(TrafficClass.BULK, context.nowNs())
        || !transfer.poll(out.packet())) {
      return false;
    }
    packetsSent++;
    firstPacketNs = firstPacketNs < 0 ? context.nowNs() : firstPacketNs;
    return true;
  }

  private void takeReceipt(Inbound in) {
    long nowNs = context.nowNs();
    busyNs = sinks.count(State::isUnfinished) > 0 ? nowNs : busyNs;
    if (!sinks.hear(transfer, in, Receipt.read(in.packet()), nowNs)) {
      context.drops().count(DropReason.STALE, in.address());
      return;
    }
    nextHops.hearSink(in, nowNs);
    warnOfFallback(in);
    if (gatheredNs < 0) {
      gatheredNs = nowNs + GATHERING_NS + 2 * context.transmitter().roundTripNs();
    }
    arrivedBytes = Results.arrivedBytes(sinks.all()).orElse(arrivedBytes);
    router.progress((double) arrivedBytes / settings.payloadBytes());
  }

  private Transfer newTransfer(long skipBytes) {
    Transfer next = new Transfer(input, settings, skipBytes, key, codec, context);
    router.carry(next.id);
    return next;
  }

  /**
   * Whether there is a route. No input is read before, since the route decides the size of the
   * packets.
   */
  private boolean startsRouted() {
    if (!routed && router.hasRoute()) {
      routed = true;
      SourceSettings fitting = settings.within(router.datagramBytes());
      if (!fitting.equals(settings)) {
        settings = fitting;
        transfer.close();
        transfer = newTransfer(0);
      }
    }
    return routed;
  }

  private boolean isGathering() {
    return gatheredNs < 0 || context.nowNs() < gatheredNs;
  }

  /**
   * A sink that is still to come can join while the first block is kept. A file can be sent again.
   */
  private boolean keepsFirstBlock() {
    boolean tooFew =
        context.nowNs() - gatheredNs < settings.timeout().toNanos() && !haveEnoughAnswered();
    return (isGathering() || tooFew) && (input.size() == Input.UNKNOWN_SIZE || !transfer.isFull());
  }

  private boolean haveEnoughAnswered() {
    return sinks.count(State::counts) >= settings.sinks() && sinks.haveEach(settings.toNodes());
  }

  private void checkProgress(long nowNs) {
    String failure = transfer.failure();
    if (failure != null) {
      giveUp(new Failed(Reason.CANNOT_READ, failure));
    } else if (sinks.count(state -> state.isInTransfer() || state == State.AWAITED) > 0) {
      busyNs = nowNs;
      warnOfSilence(nowNs);
    } else if (sinks.count(State.WAITING::equals) > 0) {
      transfer.close();
      transfer = newTransfer(sinks.callWaiting(nowNs));
      probes.offer();
      gatheredNs = -1;
    } else if (haveEnoughAnswered()) {
      if (gatheredNs < 0 || nowNs >= gatheredNs) {
        end(Results.outcome(sinks.distinct(), settings, wanted, diagnosis));
      }
    } else if (nowNs - busyNs >= settings.timeout().toNanos()) {
      end(Results.outcome(sinks.distinct(), settings, wanted, diagnosis));
    } else if (nowNs - busyNs >= WORRYING_SILENCE_NS && worries.allows(nowNs)) {
      LOG.warn(Results.stillWaiting(sinks.distinct(), wanted, nowNs - busyNs, diagnosis.reach()));
    }
  }

  private void warnOfSilence(long nowNs) {
    for (int i = 0; i < sinks.all().size(); i++) {
      RemoteSink sink = sinks.all().get(i);
      long silenceNs = sink.state().isInTransfer() ? sink.silenceNs(nowNs) : 0;
      if (silenceNs >= WORRYING_SILENCE_NS && worries.allows(nowNs)) {
        String who = sinks.distinct().size() == 1 ? "the sink" : sink.name();
        LOG.warn(
            "{} has been silent for {}s{}; {}",
            who,
            silenceNs / 1_000_000_000,
            diagnosis.reach(),
            sinkTimeout.outlook(silenceNs));
      }
    }
  }

  private void warnOfFallback(Inbound in) {
    if (!warnedOfFallback && !in.packet().declaresHop() && context.transmitter().isBlind()) {
      warnedOfFallback = true;
      LOG.warn(Transmitter.blindWarning(Peers.name(in.address())));
    }
  }

  private void giveUp(Failed why) {
    if (outcome == null) {
      sinks.abandon(why, context.nowNs());
      end(Results.success(sinks.distinct(), settings, wanted).orElse(why));
    }
  }

  private void end(Outcome how) {
    outcome = how;
    endedNs = context.nowNs();
    sinks.dismissSilent(endedNs);
    transfer.close();
  }
}
