package batsnet.internal.testbed.medium;

import static batsnet.internal.testbed.medium.WifiTiming.BACKOFF_SLOT_NS;
import static batsnet.internal.testbed.medium.WifiTiming.DIFS_NS;
import static batsnet.internal.testbed.medium.WifiTiming.EIFS_NS;
import static batsnet.internal.testbed.medium.WifiTiming.LIFETIME_NS;
import static batsnet.internal.testbed.medium.WifiTiming.MAX_ATTEMPTS;
import static batsnet.internal.testbed.medium.WifiTiming.SIFS_NS;

import batsnet.internal.testbed.medium.SharedChannel.Transmission;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.random.RandomGenerator;

/**
 * A half-duplex radio that follows 802.11's distributed coordination function. It counts down a
 * random back-off while the channel is quiet, sends, and retries a unicast that draws no
 * acknowledgement. It receives the frame that it hears first, unless another spoils it.
 */
final class Radio implements Backoff.Contender {
  private static final int QUEUE_FRAMES = 100;

  private record Queued(LinkFrame frame, long expiryNs) {}

  private enum State {
    /** Counting down, or with nothing to send. */
    LISTENING,
    SENDING,
    AWAITING_ACK
  }

  private final Host host;
  private final SharedChannel channel;
  private final EventQueue events;
  private final WifiTiming timing;
  private final Backoff backoff;
  private final Demodulator demodulator = new Demodulator();
  private final Queue<Queued> queue = new ArrayDeque<>();
  private State state = State.LISTENING;

  private int attempts;
  private boolean headDelivered;
  private boolean headAcknowledged;

  Radio(
      Host host,
      SharedChannel channel,
      EventQueue events,
      WifiTiming timing,
      RandomGenerator random) {
    this.host = host;
    this.channel = channel;
    this.events = events;
    this.timing = timing;
    this.backoff = new Backoff(events, BACKOFF_SLOT_NS, random, this);
  }

  Host host() {
    return host;
  }

  void enqueue(LinkFrame frame) {
    if (queue.size() == QUEUE_FRAMES) {
      host.countQueueDrop();
      return;
    }
    queue.add(new Queued(frame, events.nowNs() + LIFETIME_NS));
    if (queue.size() == 1) {
      backoff.request(DIFS_NS);
    }
  }

  void signalStarts(Transmission transmission, boolean strong) {
    backoff.pause();
    demodulator.signalStarts(transmission, strong, state != State.SENDING, events.nowNs());
  }

  void signalEnds(Transmission transmission) {
    Demodulator.Reception reception = demodulator.signalEnds(transmission);
    boolean garbled =
        reception == Demodulator.Reception.COLLIDED
            || (reception == Demodulator.Reception.CLEAR && !read(transmission));
    backoff.deferFor(garbled ? EIFS_NS : DIFS_NS);
    backoff.resume();
  }

  /** Acts on a transmission that met no collision, and tells whether the link let it through. */
  private boolean read(Transmission transmission) {
    LinkFrame frame = transmission.frame();
    if (frame == null) {
      headAcknowledged |= transmission.acknowledged() == this;
      return true;
    }
    Radio sender = transmission.sender();
    boolean mine = frame.isFor(host);
    // A retry of a frame that did arrive is acknowledged again, and not delivered again.
    if (!channel.cross(frame, host, mine && !sender.headDelivered)) {
      return false;
    }
    if (frame.isUnicast()) {
      backoff.deferFor(SIFS_NS + timing.ackNs() + DIFS_NS);
      if (mine) {
        sender.headDelivered = true;
        events.after(SIFS_NS, () -> acknowledge(sender));
      }
    }
    return true;
  }

  private void acknowledge(Radio sender) {
    if (state == State.LISTENING) {
      transmit(new Transmission(this, null, sender), timing.ackNs(), this::listen);
    }
  }

  @Override
  public void takeTurn() {
    while (!queue.isEmpty() && queue.element().expiryNs() < events.nowNs()) {
      host.countQueueDrop();
      removeHead();
    }
    if (queue.isEmpty()) {
      return;
    }
    LinkFrame frame = queue.element().frame();
    attempts++;
    host.countSent(frame);
    transmit(
        new Transmission(this, frame, null),
        timing.frameNs(frame.wireBytes()),
        frame.isUnicast() ? this::awaitAck : this::endAttempt);
  }

  private void transmit(Transmission transmission, long durationNs, Runnable then) {
    backoff.pause();
    state = State.SENDING;
    demodulator.abandon();
    channel.radiate(transmission, durationNs);
    events.after(durationNs, then);
  }

  private void awaitAck() {
    state = State.AWAITING_ACK;
    // A nanosecond more puts this after the end of the acknowledgement.
    events.after(SIFS_NS + timing.ackNs() + 1, this::endAttempt);
  }

  private void endAttempt() {
    if (!queue.element().frame().isUnicast() || headAcknowledged || attempts == MAX_ATTEMPTS) {
      removeHead();
    }
    backoff.draw(attempts);
    listen();
  }

  private void removeHead() {
    queue.remove();
    attempts = 0;
    headDelivered = false;
    headAcknowledged = false;
  }

  private void listen() {
    state = State.LISTENING;
    backoff.deferFor(DIFS_NS);
    backoff.resume();
  }

  @Override
  public boolean isQuiet() {
    return state == State.LISTENING && !demodulator.hearsAnything();
  }

  @Override
  public boolean hasFrames() {
    return !queue.isEmpty();
  }
}
