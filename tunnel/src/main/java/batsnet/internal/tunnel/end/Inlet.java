package batsnet.internal.tunnel.end;

import batsnet.internal.transport.LogThrottle;
import batsnet.internal.tunnel.lane.Lane;
import batsnet.internal.tunnel.lane.OriginClock;
import batsnet.internal.tunnel.lane.TunnelShape;
import batsnet.internal.wire.CellCipher;
import batsnet.internal.wire.Frame;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where a lane starts: makes encrypted cells of the datagrams and frames that wait. */
final class Inlet {
  /** A cell, and when the oldest thing in it entered the tunnel. Valid until the next is made. */
  record Cell(ByteBuffer bytes, long enteredNs) {}

  private static final Logger LOG = LoggerFactory.getLogger(Inlet.class);

  private static final long TALLY_INTERVAL_NS = 1_000_000_000;

  /** How often the far end is told the last count, since a ping may be lost like any cell. */
  private static final int TALLIES = 3;

  /**
   * This many frames may wait: enough for a challenge and a proof for each of 16 sinks. More are
   * dropped, and the far end asks again.
   */
  private static final int MAX_FRAMES = 48;

  /** A proof is repeated in this many cells that have room, since a relay may repair nothing. */
  private static final int PROOF_REPEATS = 16;

  private final DatagramQueue datagrams;

  /** The frames that wait, as they are written. Those in one array must share a cell. */
  private final ArrayDeque<byte[]> frames = new ArrayDeque<>();

  private final CellCipher cipher;
  private final List<Frame> introduction;

  private final LogThrottle warnings = new LogThrottle();
  private final byte[] cell;
  private final Linger linger;
  private final String label;
  private long serial;
  private List<Frame> notices = List.of();
  private byte[] proof = {};
  private int proofRepeatsLeft;
  private long lastCellNs = Long.MIN_VALUE;
  private boolean open;
  private boolean openSinceTally;
  private int talliesOwed;
  private long tallyDueNs;
  private long talliedOffered;
  private long talliedDropped;
  private long talliedStale;

  /** {@code label} starts its lines in the log. */
  Inlet(Lane lane, String label, CellCipher cipher, Introduction introduction) {
    TunnelShape shape = lane.shape;
    this.datagrams = new DatagramQueue(shape.deadlineNs(), lane.datagrams);
    this.cipher = cipher;
    this.label = label;
    this.introduction = introduction.frames();
    this.cell = new byte[shape.capacity()];
    this.linger = new Linger(shape.deadlineNs());
  }

  DatagramQueue datagrams() {
    return datagrams;
  }

  /** Datagrams stay in the queue while the inlet is shut, as it is at first. Frames still go. */
  void setOpen(boolean open) {
    this.open = open;
    openSinceTally &= open;
  }

  Linger linger() {
    return linger;
  }

  void send(Frame frame) {
    if (frames.size() < MAX_FRAMES) {
      frames.add(encode(frame));
    }
  }

  void sendPing(long nowNs) {
    send(
        new Frame.Ping(
            datagrams.firstUnsent(), OriginClock.micros(nowNs), (int) datagrams.dropped()));
    notices.forEach(this::send);
  }

  /** Sets the frames that go with every ping. News goes at once. */
  void setNotices(List<Frame> next, long nowNs) {
    if (!next.equals(notices)) {
      notices = next;
      sendPing(nowNs);
    }
  }

  /** Proves to a far end that this lane is live, so that it delivers what follows. */
  void answer(Frame.Challenge challenge, long nowNs) {
    Frame answer = new Frame.Proof(challenge.value(), datagrams.firstUnsent());
    proof = encode(answer);
    proofRepeatsLeft = PROOF_REPEATS;
    send(answer);
    sendPing(nowNs);
  }

  /** Pings if no cell has left for this long, and returns when that will next be so. */
  long keepAlive(long intervalNs, long nowNs) {
    if (nowNs < lastCellNs + intervalNs) {
      return lastCellNs + intervalNs;
    }
    if (!isReady(nowNs)) {
      sendPing(nowNs);
    }
    return Long.MAX_VALUE;
  }

  /** Does what has fallen due, and returns when to call again. */
  long advance(long nowNs) {
    datagrams.dropOverdue(nowNs);
    if (nowNs >= tallyDueNs) {
      tallyDueNs = nowNs + TALLY_INTERVAL_NS;
      tally(nowNs);
    }
    long readyNs = readyNs();
    return readyNs > nowNs ? readyNs : Long.MAX_VALUE;
  }

  boolean isReady(long nowNs) {
    datagrams.dropOverdue(nowNs);
    return readyNs() <= nowNs;
  }

  /** Tells the far end how many datagrams there have been, and the log if too many. */
  private void tally(long nowNs) {
    long offered = datagrams.offered() - talliedOffered;
    long dropped = datagrams.dropped() - talliedDropped;
    long stale = datagrams.stale() - talliedStale;
    talliedStale += stale;
    talliedOffered += offered;
    talliedDropped += dropped;
    talliesOwed = offered + dropped > 0 ? TALLIES : talliesOwed;
    if (open && talliesOwed > 0) {
      talliesOwed--;
      sendPing(nowNs);
    }
    if (stale > dropped / 2 && warnings.allows(nowNs)) {
      LOG.warn("this node was held up: dropped {} datagrams that had waited too long", stale);
    } else if (openSinceTally && dropped > 0 && warnings.allows(nowNs)) {
      LOG.warn(
          "{}more is offered than the path carries: dropped {} of {} datagrams in the last second",
          label,
          dropped,
          Math.max(offered, dropped));
    }
    openSinceTally = open;
  }

  /** When the next cell should leave: a time in the past if it is ready, never if nothing waits. */
  private long readyNs() {
    if (!frames.isEmpty()) {
      return Long.MIN_VALUE;
    }
    if (!open || datagrams.isEmpty()) {
      return Long.MAX_VALUE;
    }
    return datagrams.isWorthACell(cell.length)
        ? Long.MIN_VALUE
        : Math.min(linger.readyNs(), datagrams.latestStartNs());
  }

  Cell nextCell(long nowNs) {
    ByteBuffer content = CellCipher.frames(cell);
    int emptyBytes = content.remaining();
    while (!frames.isEmpty() && content.remaining() >= frames.element().length) {
      content.put(frames.remove());
    }
    long enteredNs = nowNs;
    if (open && frames.isEmpty() && !datagrams.isEmpty()) {
      enteredNs = datagrams.oldestEnteredNs();
      linger.sent(!datagrams.isWorthACell(cell.length), nowNs);
      datagrams.fill(content, emptyBytes);
    }
    if (proofRepeatsLeft > 0 && content.remaining() >= proof.length) {
      proofRepeatsLeft--;
      content.put(proof);
    }
    lastCellNs = nowNs;
    return new Cell(ByteBuffer.wrap(cell, 0, cipher.seal(serial++, cell, content)), enteredNs);
  }

  private byte[] encode(Frame frame) {
    ByteBuffer bytes = ByteBuffer.allocate(cell.length);
    if (frame instanceof Frame.Challenge
        || frame instanceof Frame.Proof
        || frame instanceof Frame.Refusal) {
      introduction.forEach(each -> each.write(bytes));
    }
    frame.write(bytes);
    return Arrays.copyOf(bytes.array(), bytes.position());
  }
}
