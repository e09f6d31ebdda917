package batsnet.internal.testbed.medium;

import static batsnet.internal.testbed.medium.WifiTiming.SIFS_NS;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A half-duplex 802.11n radio. Each turn goes to the oldest frame. A broadcast goes alone and once.
 * A unicast takes along all that waits for the same peer and fits, and is retried until the peer
 * acknowledges it.
 */
final class AggregatingRadio implements Backoff.Contender {
  /** The frames for all peers together, with those that wait for an acknowledgement. */
  private static final int QUEUE_FRAMES = 256;

  private record WaitingBroadcast(LinkFrame frame, long expiryNs) {}

  private final Host host;
  private final WifiChannel channel;
  private final EventQueue events;
  private final WifiSettings settings;
  private final SplittableRandom random;
  private final Backoff backoff;
  private final SinrReceiver receiver = new SinrReceiver();
  private final Queue<WaitingBroadcast> broadcasts = new ArrayDeque<>();
  private final List<PeerQueue> peers = new ArrayList<>();
  private boolean sending;
  private long dataTransmissions;

  /** The queue whose transmission waits for its acknowledgement. */
  private @Nullable PeerQueue awaited;

  private boolean answered;

  /** The transmissions in a row that drew no answer. */
  private int failures;

  /** Whether any frame has been read of the aggregate that is arriving. */
  private boolean readAny;

  AggregatingRadio(
      Host host,
      WifiChannel channel,
      EventQueue events,
      WifiSettings settings,
      SplittableRandom random) {
    this.host = host;
    this.channel = channel;
    this.events = events;
    this.settings = settings;
    this.random = random;
    this.backoff = new Backoff(events, settings.backoffSlotNs(), random, this);
  }

  long dataTransmissions() {
    return dataTransmissions;
  }

  /** Takes a frame for a peer, or with no peer a broadcast, unless the queue is full. */
  void enqueue(LinkFrame frame, @Nullable Host peer) {
    int queued = queued();
    if (queued == QUEUE_FRAMES) {
      host.countQueueDrop();
      return;
    }
    long expiryNs = events.nowNs() + WifiTiming.LIFETIME_NS;
    if (peer == null) {
      broadcasts.add(new WaitingBroadcast(frame, expiryNs));
    } else {
      queueFor(peer).add(frame, expiryNs);
    }
    if (queued == 0) {
      backoff.request(settings.aifsNs());
    }
  }

  @Override
  public boolean isQuiet() {
    return !sending && awaited == null && !receiver.isBusy();
  }

  @Override
  public boolean hasFrames() {
    return queued() > 0;
  }

  @Override
  public void takeTurn() {
    while (!broadcasts.isEmpty() && broadcasts.element().expiryNs() < events.nowNs()) {
      broadcasts.remove();
      host.countQueueDrop();
    }
    long oldestNs = broadcasts.isEmpty() ? Long.MAX_VALUE : broadcasts.element().expiryNs();
    PeerQueue oldest = null;
    for (PeerQueue queue : peers) {
      queue.expire(events.nowNs());
      if (queue.expiryNs() < oldestNs) {
        oldestNs = queue.expiryNs();
        oldest = queue;
      }
    }
    if (oldest != null) {
      sendUnicast(oldest.next());
    } else if (!broadcasts.isEmpty()) {
      LinkFrame frame = broadcasts.remove().frame();
      host.countSent(frame);
      dataTransmissions++;
      transmit(new Ppdu.Broadcast(settings.broadcastRate(), frame), () -> endTurn(0));
    }
  }

  void signalStarts(SinrReceiver.Signal signal) {
    pauseBackoff();
    receiver.signalStarts(signal, !sending);
    if (receiver.isReading(signal.ppdu())) {
      readAny = false;
      if (signal.ppdu() instanceof Ppdu.Unicast unicast && reads(unicast)) {
        readAsTheyEnd(unicast, signal.startNs());
      }
    }
    backoff.resume();
  }

  void signalEnds(Ppdu ppdu) {
    pauseBackoff();
    if (receiver.isReading(ppdu)) {
      read(ppdu);
    }
    receiver.signalEnds(ppdu);
    backoff.resume();
  }

  /** Comes before any change in what the radio senses, which may end a busy time. */
  private void pauseBackoff() {
    backoff.pause();
    if (receiver.isBusy()) {
      backoff.deferFor(settings.aifsNs());
    }
  }

  /** Reads each frame of an aggregate at the moment when it ends, and the last with the signal. */
  private void readAsTheyEnd(Ppdu.Unicast unicast, long startNs) {
    int bytes = 0;
    for (int i = 0; i < unicast.frames().size() - 1; i++) {
      PeerQueue.Entry entry = unicast.frames().get(i);
      bytes += entry.bytes();
      events.after(
          startNs + unicast.rate().airtimeNs(bytes) - events.nowNs(),
          () -> {
            if (receiver.isReading(unicast)) {
              readFrame(unicast, entry);
            }
          });
    }
  }

  private void read(Ppdu ppdu) {
    if (ppdu instanceof Ppdu.Broadcast broadcast) {
      if (survives(ppdu, ppdu.bytes())) {
        channel.deliver(broadcast.frame(), host);
      }
    } else if (ppdu instanceof Ppdu.Acknowledgement acknowledgement) {
      answered |= acknowledgement.queue() == awaited && survives(ppdu, ppdu.bytes());
    } else if (ppdu instanceof Ppdu.Unicast unicast) {
      Ppdu acknowledgement = unicast.acknowledgement();
      // Every radio that hears a unicast leaves room for its acknowledgement.
      backoff.deferFor(SIFS_NS + acknowledgement.durationNs() + settings.aifsNs());
      if (reads(unicast) && readLastFrame(unicast) && unicast.queue().peer() == host) {
        events.after(SIFS_NS, () -> transmit(acknowledgement, this::listen));
      }
    }
  }

  private boolean reads(Ppdu.Unicast unicast) {
    return unicast.queue().peer() == host || host.hasMonitor();
  }

  /** Tells whether anything of the transmission was read, so that an answer is due. */
  private boolean readLastFrame(Ppdu.Unicast unicast) {
    if (unicast.isRequest()) {
      return survives(unicast, unicast.bytes());
    }
    readFrame(unicast, unicast.frames().get(unicast.frames().size() - 1));
    return readAny;
  }

  private void readFrame(Ppdu.Unicast unicast, PeerQueue.Entry entry) {
    if (survives(unicast, entry.bytes())) {
      readAny = true;
      if (unicast.queue().peer() == host) {
        unicast.queue().receive(entry);
      } else {
        channel.overhear(entry.frame(), host);
      }
    }
  }

  private boolean survives(Ppdu ppdu, int bytes) {
    return random.nextDouble() < ppdu.rate().successAt(receiver.endFrame(), bytes);
  }

  private void sendUnicast(Ppdu.Unicast unicast) {
    unicast.frames().forEach(entry -> host.countSent(entry.frame()));
    dataTransmissions += unicast.isRequest() ? 0 : 1;
    transmit(
        unicast,
        () -> {
          awaited = unicast.queue();
          answered = false;
          // A nanosecond more puts this after the end of the acknowledgement.
          long waitNs = SIFS_NS + unicast.acknowledgement().durationNs() + 1;
          events.after(waitNs, () -> endExchange(unicast));
        });
  }

  private void endExchange(Ppdu.Unicast sent) {
    awaited = null;
    if (answered) {
      sent.queue().answered(sent, events.nowNs());
      endTurn(0);
    } else {
      endTurn(sent.queue().unanswered(sent, events.nowNs()) ? failures + 1 : 0);
    }
  }

  private void transmit(Ppdu ppdu, Runnable then) {
    backoff.pause();
    sending = true;
    receiver.abandon();
    channel.radiate(host, ppdu);
    events.after(
        ppdu.durationNs(),
        () -> {
          sending = false;
          then.run();
        });
  }

  private void endTurn(int failuresInRow) {
    failures = failuresInRow;
    backoff.draw(failures);
    listen();
  }

  private void listen() {
    backoff.deferFor(settings.aifsNs());
    backoff.resume();
  }

  private int queued() {
    int frames = broadcasts.size();
    for (int i = 0; i < peers.size(); i++) {
      frames += peers.get(i).size();
    }
    return frames;
  }

  private PeerQueue queueFor(Host peer) {
    for (PeerQueue queue : peers) {
      if (queue.peer() == peer) {
        return queue;
      }
    }
    var queue = new PeerQueue(peer, new Minstrel(random), frame -> channel.deliver(frame, peer));
    peers.add(queue);
    return queue;
  }
}
