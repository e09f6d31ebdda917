package batsnet.internal.source;

import batsnet.internal.source.SourceNode.Failed;
import batsnet.internal.source.block.SinkWindow;
import batsnet.internal.source.input.Input;
import batsnet.internal.transport.Inbound;
import batsnet.internal.wire.Greeting;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.TransferState;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A sink that has answered one transfer under one challenge, as the source knows it. When the same
 * sink answers again under another, a new one of these takes over.
 */
final class RemoteSink {
  enum State {
    /** It has yet to say who it is and what it holds. */
    GREETING,
    /** It has said so, and may yet join this transfer. */
    UNDECIDED,
    JOINED,
    /** It needs a transfer that starts elsewhere in the content. */
    WAITING,
    /** That transfer has begun, and it has not answered yet. */
    AWAITED,
    DELIVERED,
    FAILED,
    /** It has failed by its silence, which a receipt undoes. */
    SILENT,
    /** It has greeted as the same sink as one that still answers, and takes over if that stops. */
    STANDBY,
    /** It counts for nothing, since another stands for the same sink. */
    DUPLICATE,
    /** It is taken to have restarted as another of its name, which a receipt undoes. */
    REPLACED;

    /** Whether it stands for a sink. */
    boolean counts() {
      return this != STANDBY && this != DUPLICATE && this != REPLACED;
    }

    boolean isInTransfer() {
      return this == GREETING || this == UNDECIDED || this == JOINED;
    }

    boolean isUnfinished() {
      return isInTransfer() || this == WAITING || this == AWAITED;
    }
  }

  /** All that a sink of release 0.1.0 would say of itself. */
  private static final Greeting NAMELESS = new Greeting(0, 0, false, "");

  /** A sink that goes on answering is dismissed again this often. */
  private static final long DISMISSAL_NS = 250_000_000;

  final Transfer transfer;
  final long challenge;
  final long firstHeardNs;
  final ProbeTimer timer;

  private Receipt latest;
  private Greeting greeting = NAMELESS;
  private State state = State.GREETING;
  private @Nullable SinkWindow window;
  private @Nullable Failed failure;
  private InetAddress address;
  private boolean direct;
  private boolean mismatched;
  private boolean hasPredecessor;
  private boolean streaming;
  private long sinceNs;
  private long dismissedNs;
  private long arrivedBytes;
  private long missedTurns;
  private long fruitlessReceipts;

  RemoteSink(Transfer transfer, Inbound in, Receipt first, Duration timeout, long nowNs) {
    this.transfer = transfer;
    challenge = first.challenge();
    firstHeardNs = nowNs;
    timer = new ProbeTimer(timeout, nowNs);
    latest = first;
    address = in.address().getAddress();
    sinceNs = nowNs;
    window = transfer.holdsFirstBlock() ? transfer.addSink() : null;
  }

  /** Receipts take two paths, and so come twice and overtake each other. */
  boolean isNews(Receipt receipt) {
    return receipt.number() - latest.number() > 0;
  }

  void hear(Inbound in, Receipt receipt, long nowNs) {
    latest = receipt;
    missedTurns = 0;
    if (!direct || in.packet().type().sender() == Role.SINK) {
      direct = in.packet().type().sender() == Role.SINK;
      address = in.address().getAddress();
    }
    boolean news = window != null && transfer.update(window, receipt, nowNs - firstHeardNs);
    timer.hear(news, nowNs);
    fruitlessReceipts = news ? 0 : fruitlessReceipts + 1;
    arrivedBytes = window != null ? transfer.arrivedBytes(window) : arrivedBytes;
    if (state == State.GREETING && (isOld() || receipt.greeting() != null)) {
      greeting = receipt.greeting() != null ? receipt.greeting() : NAMELESS;
      enter(State.UNDECIDED, nowNs);
    } else if (state == State.GREETING
        || (state == State.JOINED && receipt.verdict() == TransferState.UNPROVEN)) {
      timer.repeatProbe();
    }
  }

  /** Notes a receipt of another sink. */
  void missTurn() {
    missedTurns++;
  }

  /** How many of those have come since its own last. */
  long missedTurns() {
    return missedTurns;
  }

  /** Only a sink that is in the transfer, or may well be, has a place in its window. */
  void enter(State next, long nowNs) {
    state = next;
    sinceNs = nowNs;
    if (next == State.JOINED) {
      window = window != null ? window : transfer.addSink();
      streaming = latest.stream();
      timer.probeAtOnce();
    } else if (next != State.UNDECIDED) {
      leaveWindow();
    }
  }

  void fail(State how, Failed why, long nowNs) {
    failure = why;
    enter(how, nowNs);
  }

  void leaveWindow() {
    if (window != null) {
      transfer.removeSink(window);
      window = null;
    }
  }

  /** What it held was of other content, so it is to start from nothing. */
  void distrustHeld() {
    mismatched = true;
  }

  /** Takes the place of what stood for the same sink before. */
  void succeed(RemoteSink earlier, long nowNs) {
    hasPredecessor = true;
    mismatched |= earlier.mismatched;
    earlier.enter(isSameSink(earlier) ? State.DUPLICATE : State.REPLACED, nowNs);
  }

  /** Whether both have greeted as one sink. */
  boolean isSameSink(RemoteSink other) {
    return !isOld() && other.hasName() && greeting.sink() == other.greeting.sink();
  }

  /** Whether this may be {@code earlier} after a restart: named alike, and never heard together. */
  boolean maySucceed(RemoteSink earlier) {
    return !hasPredecessor
        && earlier != this
        && state != State.GREETING
        && state.counts()
        && (earlier.state.isUnfinished() || earlier.state == State.SILENT)
        // One that was told to pause has good reason to be silent, until a later transfer.
        && earlier.state != State.WAITING
        && (earlier.state != State.AWAITED || earlier.transfer != transfer)
        && earlier.timer.heardNs() < firstHeardNs
        && (greeting.name().equals(earlier.greeting.name()) || !earlier.hasName());
  }

  /** A sink may write as soon as it gets its challenge back, so only one that has joined does. */
  Probe probe(long contentId, long nowNs) {
    timer.probed(nowNs);
    return state == State.JOINED
        ? new Probe(Probe.Kind.ECHO, challenge)
        : new Probe(Probe.Kind.OFFER, contentId);
  }

  /** Tells it that it has no further part in its transfer. */
  void dismiss(Farewells farewells, Probe.Kind kind, int copies, long nowNs) {
    dismissedNs = nowNs;
    farewells.add(transfer.id, new Probe(kind, challenge), copies);
  }

  boolean isDismissalDue(long nowNs) {
    return nowNs - dismissedNs >= DISMISSAL_NS;
  }

  /**
   * Sets whether batches are sent for its sake. While it wants none, it may be as slow as it likes.
   */
  void serve(boolean served, long nowNs) {
    if (window != null) {
      window.setServed(served);
    }
    sinceNs = state == State.JOINED && !wantsData() ? nowNs : sinceNs;
  }

  boolean wantsData() {
    return window != null && transfer.isWantedBy(window);
  }

  /** For how long it has answered, and wanted data, and come no further. */
  long fruitlessNs() {
    return timer.heardNs() - Math.max(timer.newsNs(), sinceNs);
  }

  /** Its receipts since it last came further. */
  long fruitlessReceipts() {
    return fruitlessReceipts;
  }

  /** For how long an answer has been due. */
  long silenceNs(long nowNs) {
    return nowNs - (state == State.AWAITED ? sinceNs : timer.heardNs());
  }

  /** Where in content of this size it can go on. */
  long heldBytes(Input input) {
    boolean tooLong = !input.manifest().tree() && greeting.heldBytes() > input.size();
    return mismatched || tooLong ? 0 : greeting.heldBytes();
  }

  boolean holdsWhole() {
    return greeting.whole();
  }

  private boolean hasName() {
    return !greeting.name().isEmpty();
  }

  boolean isOld() {
    return latest.isFromFirstRelease();
  }

  boolean writesToPipe() {
    return latest.stream();
  }

  /** Whether it writes to a pipe, and may have begun to. */
  boolean isStreaming() {
    return streaming;
  }

  State state() {
    return state;
  }

  long arrivedBytes() {
    return arrivedBytes;
  }

  /** Whether any data of this transfer has reached it. */
  boolean hasHadData() {
    return arrivedBytes > transfer.skipBytes;
  }

  @Nullable Failed failure() {
    return state == State.DELIVERED ? null : failure;
  }

  /** Its own name, and its address or that of the relay before it. */
  String name() {
    String name = isOld() ? "a sink of release 0.1.0" : hasName() ? greeting.name() : "a sink";
    return name + (direct ? " at " : " via ") + NetUtil.toAddressString(address);
  }
}
