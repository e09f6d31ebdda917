package batsnet.internal.source;

import batsnet.core.TransferException.Reason;
import batsnet.internal.code.Codec;
import batsnet.internal.congestion.CongestionControl;
import batsnet.internal.congestion.Pacer;
import batsnet.internal.hop.FlowControl;
import batsnet.internal.text.Units;
import batsnet.internal.transport.DropReason;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.LogThrottle;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.transport.Peers;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.TransferState;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The source: sends one input until the sink has confirmed all of it, or until it cannot. */
public final class SourceNode implements Node {
  /** How a transfer ended. */
  public sealed interface Outcome {}

  /** The sink has confirmed the whole, verified content. */
  public record Delivered(long bytes) implements Outcome {}

  /** The transfer cannot complete, for a reason that is written for the user. */
  public record Failed(Reason kind, String reason) implements Outcome {}

  private static final Logger LOG = LoggerFactory.getLogger(SourceNode.class);

  /** Nothing answers a farewell, so there are enough for one to cross a very bad link. */
  private static final int FAREWELLS = 32;

  private static final long FAREWELL_TIME_NS = 1_000_000_000;
  private static final long WORRYING_SILENCE_NS = 5_000_000_000L;

  private final Input input;
  private final SourceSettings settings;
  private final EndpointKey key;
  private final Codec codec;
  private final NodeContext context;
  private final CompletableFuture<Outcome> done = new CompletableFuture<>();
  private final LogThrottle worries = new LogThrottle();
  private final FlowControl flowControl;
  private Transfer transfer;
  private RemoteSink sink;
  private long newsNs;
  private long wantedSinceNs;
  private long firstPacketNs = -1;
  private long packetsSent;
  private @Nullable Outcome outcome;
  private long endedNs;
  private int farewells;
  private boolean warnedOfFallback;
  private volatile long arrivedBytes;

  public SourceNode(
      Input input, SourceSettings settings, EndpointKey key, Codec codec, NodeContext context) {
    this.input = input;
    this.settings = settings;
    this.key = key;
    this.codec = codec;
    this.context = context;
    this.flowControl = new FlowControl(context, context.congestion());
    this.transfer = new Transfer(input, settings, key, codec, context);
    this.sink = new RemoteSink(settings.timeout(), this::packetNs, context.nowNs());
  }

  /** Completes when the transfer is over and the sink has been told. */
  public CompletableFuture<Outcome> done() {
    return done;
  }

  /** How much of the content the sink has, by its last receipt. Any thread may ask. */
  public long arrivedBytes() {
    return arrivedBytes;
  }

  /** The data packets so far. */
  public long packetsSent() {
    return packetsSent;
  }

  /** The time since the first packet left. */
  public long sendingNs() {
    return firstPacketNs < 0 ? 0 : context.nowNs() - firstPacketNs;
  }

  /** Gives up, and tells the sink to clear away what it has. */
  public void abort(String reason) {
    fail(Reason.CANCELLED, reason);
  }

  @Override
  public Role role() {
    return Role.SOURCE;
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
      flowControl.hear(packet.sender(), in.report());
    } else if (!key.vouchesFor(packet)) {
      context.drops().count(DropReason.WRONG_KEY, in.address());
    } else {
      flowControl.hearSink();
      warnOfFallback(in);
      Receipt receipt = Receipt.read(packet);
      switch (sink.judge(receipt, context.nowNs())) {
        case CURRENT -> accept(receipt);
        case SUCCESSOR -> changeSink(receipt);
        case IGNORED -> context.drops().count(DropReason.STALE, in.address());
      }
    }
  }

  @Override
  public long advance() {
    long nextNs = outcome == null ? transfer.advance() : Long.MAX_VALUE;
    if (outcome == null) {
      checkHealth();
    }
    if (outcome == null) {
      return probeDueNs() > context.nowNs() ? Math.min(nextNs, probeDueNs()) : nextNs;
    }
    if (farewells == FAREWELLS || context.nowNs() - endedNs >= FAREWELL_TIME_NS) {
      done.complete(outcome);
    }
    return Long.MAX_VALUE;
  }

  @Override
  public boolean poll(Outbound out) {
    if (outcome != null) {
      if (farewells == FAREWELLS) {
        return false;
      }
      farewells++;
      return probe(out, true);
    }
    boolean probing = context.nowNs() >= probeDueNs();
    if (!(probing ? probe(out, false) : flowControl.maySend() && transfer.poll(out.packet()))) {
      return false;
    }
    packetsSent += probing ? 0 : 1;
    firstPacketNs = firstPacketNs < 0 ? context.nowNs() : firstPacketNs;
    return true;
  }

  private boolean probe(Outbound out, boolean closing) {
    new Probe(closing ? Probe.Kind.FAREWELL : Probe.Kind.ECHO, sink.probe(context.nowNs()))
        .write(out.packet(), transfer.id, key);
    return true;
  }

  private long probeDueNs() {
    // A file's first block is a moment away; a pipe's may be hours.
    if (packetsSent == 0 && input.size() != Input.UNKNOWN_SIZE) {
      return Long.MAX_VALUE;
    }
    return transfer.isIdle() ? sink.probeDueWhileIdleNs(newsNs) : sink.probeDueWhileSendingNs();
  }

  private void accept(Receipt receipt) {
    sink.accept(receipt, context.nowNs());
    if (transfer.update(receipt)) {
      newsNs = context.nowNs();
    }
    arrivedBytes = transfer.arrivedBytes();
    if (receipt.verdict() == TransferState.DELIVERED) {
      end(new Delivered(arrivedBytes));
    } else if (receipt.verdict().isFinal()) {
      fail(receipt.verdict().failureReason(), receipt.verdict().meaning());
    }
  }

  private void changeSink(Receipt receipt) {
    if (sink.isStreaming()) {
      fail(
          Reason.ABANDONED,
          "the sink was restarted or gave up while writing to a pipe, which cannot resume");
    } else if (!transfer.hasConfirmedAny()) {
      accept(receipt);
    } else if (input.size() == Input.UNKNOWN_SIZE) {
      fail(Reason.ABANDONED, "the sink was restarted or gave up, and a pipe cannot be read again");
    } else {
      LOG.warn("the sink was restarted or gave up; sending {} from the start", input.name());
      transfer.close();
      transfer = new Transfer(input, settings, key, codec, context);
      sink = new RemoteSink(settings.timeout(), this::packetNs, context.nowNs());
    }
  }

  private void checkHealth() {
    long nowNs = context.nowNs();
    long silenceNs = nowNs - sink.heardNs();
    // A sink that wants nothing may write as slowly as it likes.
    wantedSinceNs = transfer.isIdle() ? nowNs : wantedSinceNs;
    long fruitlessNs = sink.heardNs() - Math.max(newsNs, wantedSinceNs);
    String failure = transfer.failure();
    if (failure != null) {
      fail(Reason.CANNOT_READ, failure);
    } else if (silenceNs >= settings.timeout().toNanos()) {
      fail(
          sink.hasAnswered() ? Reason.TIMED_OUT : Reason.NO_ANSWER,
          silence() + " for " + Units.time(settings.timeout()) + reach() + advice());
    } else if (fruitlessNs >= settings.timeout().toNanos()) {
      fail(
          Reason.TIMED_OUT,
          "the sink answers, but no data reaches it; is --mtu too large for the path?");
    } else if (silenceNs >= WORRYING_SILENCE_NS && worries.allows(nowNs)) {
      LOG.warn("{} for {}s{}; still trying", silence(), silenceNs / 1_000_000_000, reach());
    }
  }

  private void warnOfFallback(Inbound in) {
    if (!warnedOfFallback && !in.packet().declaresHop() && context.congestion().isFallingBack()) {
      warnedOfFallback = true;
      LOG.warn(
          "the node at {} runs release 0.1.0, which cannot tell what its link carries;"
              + " sending at {}. Give --rate, or upgrade that node",
          Peers.name(in.address()),
          Units.speed(CongestionControl.FALLBACK_RATE));
    }
  }

  /** The time that a packet of data takes at the rate in force. */
  private long packetNs() {
    return Pacer.durationNs(settings.mtu(), context.congestion().bitsPerSecond());
  }

  private String silence() {
    return sink.hasAnswered() ? "the sink has been silent" : "no answer from a sink";
  }

  /** How far the packets get, if some relay answers. */
  private String reach() {
    int reach = flowControl.reach();
    return Role.RELAY.allowsHop(reach)
        ? " (packets get as far as " + Hop.describe(reach) + ")"
        : "";
  }

  private String advice() {
    return sink.hasAnswered()
        ? ""
        : ": it is unreachable, unless its log or the relay's tells of another key or version."
            + " A firewall must admit the port in --to there, and after a broadcast the --port here";
  }

  private void fail(Reason kind, String reason) {
    end(new Failed(kind, reason));
  }

  private void end(Outcome how) {
    if (outcome == null) {
      outcome = how;
      endedNs = context.nowNs();
      transfer.close();
    }
  }
}
