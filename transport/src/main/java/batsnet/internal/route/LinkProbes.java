package batsnet.internal.route;

import batsnet.internal.transport.LocalHost;
import batsnet.internal.transport.Radio;
import batsnet.internal.wire.RoutingMessage.Echo;
import batsnet.internal.wire.RoutingMessage.Padding;
import batsnet.internal.wire.RoutingMessage.TrainEnd;
import batsnet.internal.wire.RoutingPacket;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sends one probe at a time, and gives its outcome to the links' gauges. A <em>train</em> of full
 * unicasts shows the rate that the radio has found for one link. <em>Soundings</em> are full
 * broadcasts, which show the loss on all links at once, and what a broadcast costs.
 */
final class LinkProbes {
  /** Figures are the times of trains of this many packets. */
  static final int TRAIN_PACKETS = 4;

  static final int PACKET_BYTES = 1400;

  /**
   * A probe takes about this long. So the hosts' own delays slow all links alike, and do not hide
   * how fast a good one is.
   */
  static final long PROBE_NS = 4_000_000;

  private static final int LONGEST_TRAIN = 16;

  /** An echo is awaited at least this long, since a host needs a moment to answer. */
  static final long LEAST_PATIENCE_NS = 3_000_000;

  /**
   * The wait for an echo while the time of a broadcast is unknown. A packet takes 12 ms at 1
   * Mbit/s.
   */
  static final long FIRST_PATIENCE_NS = 20_000_000;

  private static final long TRAIN_PATIENCE_NS = 1_000_000_000;

  /**
   * A probe that is over.
   *
   * @param link that of a train; null for soundings
   * @param usualNs what such a probe takes when nothing is in its way; 0 if that is not known
   */
  record Outcome(@Nullable Adjacency link, long tookNs, long usualNs, long endNs) {
    /** The time that it is taken to have used the channel for. */
    long airtimeNs() {
      return Math.max(LEAST_PATIENCE_NS / 2, usualNs > 0 ? usualNs : tookNs);
    }
  }

  private final Courier courier;
  private final LocalHost host;
  private final Soundings soundings;

  /** The serial of the last sounding whose echoes have had their time. */
  private int countedSerial;

  // The probe that is under way. Its target is null for soundings.
  private @Nullable Adjacency target;
  private long startNs;
  private long endNs = Long.MAX_VALUE;

  private int packets;
  private boolean asksEcho;

  LinkProbes(Courier courier, LocalHost host) {
    this.courier = courier;
    this.host = host;
    this.soundings = new Soundings(courier);
  }

  LinkGauge newGauge() {
    return new LinkGauge(countedSerial);
  }

  /** The serial of the last sounding. */
  int soundings() {
    return soundings.serial();
  }

  boolean isUnderWay() {
    return endNs != Long.MAX_VALUE;
  }

  /** When to {@link #finish} the probe that is under way. */
  long endNs() {
    return endNs;
  }

  void sendTrain(Adjacency link, long nowNs) {
    var padding = new Padding(paddingBytes(link.radio(host)));
    packets = fitting(link.gauge.unicastNs(), TRAIN_PACKETS, LONGEST_TRAIN);
    for (int i = 0; i < packets; i++) {
      courier.sendOnce(link.node, 0, padding, link.address());
    }
    courier.sendUntilAcknowledged(link, 0, new TrainEnd());
    target = link;
    startNs = nowNs;
    endNs = nowNs + TRAIN_PATIENCE_NS;
  }

  /** {@code trainNs} is the time of a train of broadcasts, or 0 if that is not known. */
  void sound(List<Adjacency> links, int packets, boolean asksEcho, long trainNs, long nowNs) {
    this.packets = packets;
    this.asksEcho = asksEcho;
    soundings.send(
        packets, asksEcho, links.stream().map(each -> each.radio(host)).distinct().toList(), nowNs);
    long patienceNs = Math.max(LEAST_PATIENCE_NS, 2 * trainNs * packets / TRAIN_PACKETS);
    target = null;
    startNs = nowNs;
    endNs = nowNs + (trainNs == 0 ? FIRST_PATIENCE_NS : patienceNs);
  }

  /** Takes the acknowledgement of a {@link TrainEnd}. */
  void endTrain(Adjacency from, long nowNs) {
    endNs = from.equals(target) ? Math.min(endNs, nowNs) : endNs;
  }

  void takeEcho(Adjacency from, int echoed, Echo echo, List<Adjacency> links, long nowNs) {
    OptionalLong trainNs = soundings.trainNs(echoed, nowNs);
    if (trainNs.isEmpty()) {
      return;
    }
    from.gauge.takeEcho(echoed, echo.heard());
    Radio radio = from.radio(host);
    links.stream()
        .filter(each -> each.radio(host).equals(radio))
        .forEach(each -> each.gauge.timeBroadcast(trainNs.getAsLong()));
  }

  /**
   * Ends the soundings that have been echoed, once the other neighbours' echoes have had a moment
   * more.
   */
  void endSoundings(int echoed, long nowNs) {
    if (echoed == soundings.serial() && target == null && isUnderWay()) {
      endNs = Math.min(endNs, nowNs + (nowNs - startNs) / TRAIN_PACKETS);
    }
  }

  Outcome finish(List<Adjacency> links, long nowNs) {
    Adjacency link = target;
    long tookNs = nowNs - startNs;
    target = null;
    endNs = Long.MAX_VALUE;
    if (link != null) {
      link.gauge.timeUnicast(tookNs * TRAIN_PACKETS / packets, nowNs);
      return new Outcome(link, tookNs, link.gauge.unicastNs() * packets / TRAIN_PACKETS, nowNs);
    }
    countedSerial = asksEcho ? soundings.serial() : countedSerial;
    links.forEach(each -> each.gauge.countSoundings(countedSerial, nowNs));
    return new Outcome(null, tookNs, broadcastNs(links) * packets / TRAIN_PACKETS, nowNs);
  }

  /**
   * The packets of a probe, within bounds, if a train takes {@code trainNs}; the fewest if that is
   * 0.
   */
  static int fitting(long trainNs, int fewest, int most) {
    return trainNs == 0
        ? fewest
        : (int) Math.max(fewest, Math.min(most, TRAIN_PACKETS * PROBE_NS / trainNs));
  }

  /** The links that may get trains now. */
  static Stream<Adjacency> takingTrains(List<Adjacency> links) {
    double best = links.stream().mapToDouble(each -> each.gauge.delivery()).max().orElse(1);
    return links.stream().filter(each -> each.gauge.takesTrains(best));
  }

  /** The least time of a train of broadcasts, or 0 if none is known. */
  static long broadcastNs(List<Adjacency> links) {
    return links.stream()
        .mapToLong(each -> each.gauge.broadcastNs())
        .filter(ns -> ns > 0)
        .min()
        .orElse(0);
  }

  static int paddingBytes(Radio radio) {
    return Math.min(PACKET_BYTES, radio.datagramBytes()) - RoutingPacket.OVERHEAD_BYTES;
  }
}
