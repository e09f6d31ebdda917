package batsnet.internal.source;

import batsnet.internal.source.SourceNode.Failed;
import batsnet.internal.source.block.SinkWindow;
import batsnet.internal.source.input.Input;
import batsnet.internal.transport.Inbound;
import batsnet.internal.wire.Greeting;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.SinkAnswer;
import batsnet.internal.wire.TransferState;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What the source knows of a sink that has answered one transfer under one challenge. If the same
 * sink answers under another challenge, a new instance replaces this one.
 */
final class RemoteSink {
  enum State {
    /** The sink has yet to say who it is and what it holds. */
    GREETING,
    /** The sink has greeted, and the source has not decided whether it joins this transfer. */
    UNDECIDED,
    JOINED,
    /** The sink needs a later transfer, which starts elsewhere in the content. */
    WAITING,
    /** The transfer that the sink waited for has begun, and the sink has not answered it yet. */
    AWAITED,
    DELIVERED,
    FAILED,
    /** The sink has timed out. A later receipt takes it back in. */
    SILENT,
    /**
     * The sink has the identity of one that still answers, and takes over if that one falls silent.
     */
    STANDBY,
    /** Another entry stands for the same sink, so this one is ignored. */
    DUPLICATE,
    /**
     * The sink seems to have restarted as a newer one of the same name. A later receipt takes it
     * back in.
     */
    REPLACED;

    /** Whether an entry in this state counts as a sink of its own. */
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

  /** The greeting assumed for a sink of release 0.1.0, which sends none. */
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
  private long arrivedPackets;
  private long receiptsOfOthers;
  private long receiptsWithoutProgress;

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

  /**
   * Whether a receipt is newer than all so far. Receipts take two paths, so they come twice and out
   * of order.
   */
  boolean isNews(Receipt receipt) {
    return receipt.number() - latest.number() > 0;
  }

  void hear(Inbound in, Receipt receipt, long nowNs) {
    latest = receipt;
    receiptsOfOthers = 0;
    if (!direct || in.packet().type().sender() == Role.SINK) {
      direct = in.packet().type().sender() == Role.SINK;
      address = in.address().getAddress();
    }
    boolean news = window != null && transfer.update(window, receipt, nowNs - firstHeardNs);
    timer.hear(news, nowNs);
    receiptsWithoutProgress = news ? 0 : receiptsWithoutProgress + 1;
    arrivedBytes = window != null ? transfer.arrivedBytes(window) : arrivedBytes;
    arrivedPackets = window != null ? transfer.arrivedPackets(window) : arrivedPackets;
    if (state == State.GREETING && (isOld() || receipt.greeting() != null)) {
      greeting = receipt.greeting() != null ? receipt.greeting() : NAMELESS;
      enter(State.UNDECIDED, nowNs);
    } else if (state == State.GREETING
        || (state == State.JOINED && receipt.verdict() == TransferState.UNPROVEN)) {
      timer.repeatProbe();
    }
  }

  /** Notes a receipt of another sink. */
  void countReceiptOfOther() {
    receiptsOfOthers++;
  }

  /** How many receipts of other sinks have come since this sink's last. */
  long receiptsOfOthers() {
    return receiptsOfOthers;
  }

  /**
   * Changes the state. Only a sink that has joined or is undecided keeps a place in the block
   * window.
   */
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

  /**
   * Notes that the data which the sink had kept is of other content, so it must start from the
   * beginning.
   */
  void noteMismatch() {
    mismatched = true;
  }

  /** Replaces an earlier entry for the same sink. */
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

  /**
   * The next probe for this sink. Only a sink that has joined gets its challenge echoed, since the
   * echo lets it start writing.
   */
  Probe probe(long contentId, long nowNs) {
    timer.probed(nowNs);
    return state == State.JOINED
        ? new Probe(Probe.Kind.ECHO, challenge)
        : new Probe(Probe.Kind.OFFER, contentId);
  }

  /** Tells the sink that it has no further part in its transfer. */
  void dismiss(Farewells farewells, Probe.Kind kind, int copies, long nowNs) {
    dismissedNs = nowNs;
    farewells.add(transfer.id, new Probe(kind, challenge), copies);
  }

  boolean isDismissalDue(long nowNs) {
    return nowNs - dismissedNs >= DISMISSAL_NS;
  }

  /**
   * Sets whether batches are sent for this sink's sake. Time during which it wants no data does not
   * count as time without progress.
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

  /** For how long the sink has answered and wanted data without making progress. */
  long timeWithoutProgressNs() {
    return timer.heardNs() - Math.max(timer.newsNs(), sinceNs);
  }

  /** How many receipts the sink has sent since it last made progress. */
  long receiptsWithoutProgress() {
    return receiptsWithoutProgress;
  }

  /** For how long the source has waited for an answer from this sink. */
  long silenceNs(long nowNs) {
    return nowNs - (state == State.AWAITED ? sinceNs : timer.heardNs());
  }

  /** The offset in the input from which this sink can resume. */
  long heldBytes(Input input) {
    boolean tooLong = !input.manifest().tree() && greeting.heldBytes() > input.size();
    boolean leavesOut = input.manifest().terms().keptBytes() > 0;
    return mismatched || tooLong || leavesOut ? 0 : greeting.heldBytes();
  }

  /** Whether it may have files of a tree, although it cannot resume the tree's stream. */
  boolean mayHaveFilesOf(Input input) {
    return input.manifest().tree()
        && isCurrent()
        && (mismatched
            || (heldBytes(input) == 0 && greeting.traits().contains(Greeting.Trait.HAS_LEFTOVERS)));
  }

  boolean isMismatched() {
    return mismatched;
  }

  /** Whether it runs release 0.3.0 or later. */
  boolean isCurrent() {
    return greeting.traits().contains(Greeting.Trait.CURRENT);
  }

  Greeting greeting() {
    return greeting;
  }

  /** What it has said to a question. */
  @Nullable SinkAnswer answer() {
    return latest.answer();
  }

  boolean holdsWhole() {
    return greeting.whole();
  }

  /** The name that it has greeted with. */
  String nodeName() {
    return greeting.name();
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

  long arrivedPackets() {
    return arrivedPackets;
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
    return name + where(direct, address);
  }

  /** What follows a sink's name in messages: its address, or that of the relay before it. */
  static String where(boolean direct, InetAddress address) {
    return (direct ? " at " : " via ") + NetUtil.toAddressString(address);
  }
}
