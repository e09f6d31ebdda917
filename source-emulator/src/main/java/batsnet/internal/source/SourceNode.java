package batsnet.internal.source;

import batsnet.core.TransferException;
import batsnet.core.TransferException.Reason;
import batsnet.internal.code.Codec;
import batsnet.internal.congestion.TrafficClass;
import batsnet.internal.hop.FileCredit;
import batsnet.internal.hop.NextHop;
import batsnet.internal.hop.NextHops;
import batsnet.internal.route.SourceRouter;
import batsnet.internal.source.RemoteSink.State;
import batsnet.internal.source.block.Compression;
import batsnet.internal.source.input.Input;
import batsnet.internal.source.job.Call;
import batsnet.internal.source.job.Report;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.WantedSinks;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.FlowCounts;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Role;
import batsnet.source.SinkResult;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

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

  /** No sink can resume the tree as it is now, but each may have some of its files. */
  public record AskFirst() implements Outcome {}

  /** The transfer cannot complete. The message is for the user. */
  public record Failed(Reason reason, String message) implements Outcome {
    TransferException toException() {
      return new TransferException(reason, message);
    }
  }

  /** How long after the first sink the others that are running may take to answer. */
  private static final long GATHERING_NS = 300_000_000;

  private static final long FAREWELL_TIME_NS = 1_000_000_000;

  private final Input input;
  private final RoutedFlow flow;
  private final SourceRouter router;
  private final Diagnosis diagnosis;
  private final EndpointKey key;
  private final Codec codec;
  private final NodeContext context;

  private final CompletableFuture<Outcome> done = new CompletableFuture<>();
  private final Call call;
  private final SourceWarnings warnings;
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
  private boolean mayAsk;
  private volatile long arrivedBytes;

  /** A source that sends this one input, and asks nothing. */
  public SourceNode(
      Input input, SourceSettings settings, EndpointKey key, Codec codec, NodeContext context) {
    this(
        input, Call.ALONE, new RoutedFlow(input, settings, context), settings, key, codec, context);
  }

  SourceNode(
      Input input,
      Call call,
      RoutedFlow flow,
      SourceSettings settings,
      EndpointKey key,
      Codec codec,
      NodeContext context) {
    this.call = call;
    this.flow = flow;
    router = flow.router;
    this.input = input;
    this.settings = router.hasRoute() ? settings.within(router.datagramBytes()) : settings;
    this.key = key;
    this.codec = codec;
    this.context = context;
    mayAsk = call.asking() == Call.Asking.POSSIBLE;
    nextHops = new NextHops<>(context.transmitter(), others -> new NextHop());
    credit = new FileCredit(nextHops, context.transmitter());
    sinkTimeout = new SinkTimeout(settings.timeout());
    diagnosis = new Diagnosis(nextHops, router, context);
    sinks = new Sinks(input, sinkTimeout, farewells, diagnosis::reach);
    warnings = new SourceWarnings(sinks, diagnosis, call.quiet());
    overhearing = new OverhearingSinks(context.ownBroadcasts(), sinks, farewells);
    busyNs = context.nowNs();
    probes = new Probes(sinks, input, settings, input.contentId(key), context);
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

  /** All that a {@link Job} learns of it, once {@link #done}. */
  Report report() {
    return Results.report(
        done.join(), sinks.distinct(), router.relayNames(), Duration.ofNanos(durationNs()));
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
    return List.of(
        FlowCounts.ofTransfer(transfer.id, outcome != null, Math.max(0, arrivedBytes())));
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
      sinks.review(isGathering(), mayAsk, nowNs);
      checkProgress(nowNs);
    }
    router.setDemand(transfer.demand());
    if (outcome == null && !startsRouted()) {
      return Long.MAX_VALUE;
    }
    if (outcome == null) {

      Compression compression =
          settings.compress()
              ? Placement.compression(sinks.all(), input, isGathering(), keepsFirstBlock())
              : Compression.OFF;
      long nextNs = transfer.advance(keepsFirstBlock(), compression);
      nextNs = isGathering() && gatheredNs >= 0 ? Math.min(nextNs, gatheredNs) : nextNs;
      long probeNs = probes.dueNs(transfer, packetsSent > 0 || transfer.startsSlowly());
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
    Probe probe = probes.take(transfer, packetsSent > 0 || transfer.startsSlowly());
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
    warnings.warnOfFallback(in, context.transmitter());
    if (gatheredNs < 0) {
      gatheredNs = nowNs + GATHERING_NS + 2 * context.transmitter().roundTripNs();
    }
    arrivedBytes = Results.least(sinks.all(), RemoteSink::arrivedBytes).orElse(arrivedBytes);
    flow.progress(Results.least(sinks.all(), RemoteSink::arrivedPackets));
  }

  private Transfer newTransfer(long skipBytes) {
    return new Transfer(flow.nextTransfer(), input, settings, skipBytes, key, codec, context);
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
    return (gatheredNs < 0 || context.nowNs() < gatheredNs)
        && (call.sinks().isEmpty() || !haveEnoughAnswered());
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
    return call.sinks().isEmpty()
        ? sinks.count(State::counts) >= settings.sinks()
            && sinks.haveEach(settings.toNodes(), RemoteSink::nodeName)
        : sinks.haveEach(call.sinks(), sink -> sink.greeting().sink());
  }

  private void checkProgress(long nowNs) {
    String failure = transfer.failure();
    if (failure != null) {
      giveUp(new Failed(Reason.CANNOT_READ, failure));
    } else if (sinks.count(state -> state.isInTransfer() || state == State.AWAITED) > 0) {
      busyNs = nowNs;
      warnings.warnOfSilence(sinkTimeout, nowNs);
    } else if (sinks.count(State.WAITING::equals) > 0
        && Placement.isWorthAsking(sinks.distinct(), input, call)) {
      end(new AskFirst());
    } else if (sinks.count(State.WAITING::equals) > 0) {
      mayAsk = false;
      transfer.close();
      transfer = newTransfer(sinks.callWaiting(nowNs));
      probes.offer();
      gatheredNs = -1;
    } else if (haveEnoughAnswered()) {
      if (gatheredNs < 0 || !isGathering()) {
        end(Results.outcome(sinks.distinct(), settings, wanted, diagnosis));
      }
    } else if (nowNs - busyNs >= settings.timeout().toNanos()) {
      end(Results.outcome(sinks.distinct(), settings, wanted, diagnosis));
    } else {
      warnings.warnOfTooFew(wanted, nowNs - busyNs, nowNs);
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
