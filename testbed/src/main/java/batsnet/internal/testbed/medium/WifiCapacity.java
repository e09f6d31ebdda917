package batsnet.internal.testbed.medium;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.emulation.CutSetBound;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.emulation.Topology;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongToDoubleFunction;

/**
 * What the airtime of a {@link WifiChannel} allows for IP packets of one size, if one radio sends
 * at a time and no two collide.
 */
public record WifiCapacity(WifiSettings settings, int wireBytes) {
  /** A mean over fading is taken at this many moments, a second apart. */
  private static final int MOMENTS = 2000;

  /** The mean time for each broadcast of a radio that has the channel to itself. */
  public long broadcastNs() {
    return waitNs() + settings.broadcastRate().airtimeNs(wireBytes + WifiRate.FRAMING_BYTES);
  }

  /** The time for each unicast at the fastest rate, in full aggregates. */
  public long unicastNs() {
    return Math.round(aggregatedNs(WifiRate.MCS_7));
  }

  /** The cut-set bound at the mean loss of broadcasts, in packets for each {@link #broadcastNs}. */
  public double byBroadcast(Topology topology) {
    PerLink loss =
        PerLink.of(link -> 1 - mean(link, snrDb -> success(settings.broadcastRate(), snrDb)));
    return new CutSetBound(topology, MediumKind.WIFI, 1).at(loss);
  }

  /**
   * The packets for each {@link #unicastNs} that go hop by hop to every sink, if each radio always
   * knows the best rate.
   */
  public double byUnicast(Topology topology) {
    double slots = 0;
    for (int site = 1; site < topology.sites(); site++) {
      slots += slotsOn(site == 1 || topology.relays() == 0 ? Link.SR : Link.RD);
    }
    return 1 / slots;
  }

  /** The same to one sink on a route that may skip relays, or by broadcasts if those carry more. */
  public double byBestRoute(Topology topology) {
    double[] slotsTo = new double[topology.sinkSite(0) + 1];
    slotsTo[1] = slotsOn(Link.SR);
    for (int site = 2; site < slotsTo.length; site++) {
      slotsTo[site] =
          Math.min(slotsTo[site - 1] + slotsOn(Link.RD), slotsTo[site - 2] + slotsOn(Link.SD));
    }
    return Math.max(
        1 / slotsTo[slotsTo.length - 1], byBroadcast(topology) * unicastNs() / broadcastNs());
  }

  private double slotsOn(Link link) {
    return 1 / (unicastNs() * mean(link, this::bestPacketsPerNs));
  }

  private double bestPacketsPerNs(double snrDb) {
    return WifiRate.UNICAST.stream()
        .mapToDouble(rate -> success(rate, snrDb) / aggregatedNs(rate))
        .max()
        .orElseThrow();
  }

  private double success(WifiRate rate, double snrDb) {
    boolean detected = SignalMap.ratioOf(snrDb) >= SinrReceiver.DETECTED_RATIO;
    return detected ? rate.successAt(snrDb, wireBytes + WifiRate.FRAMING_BYTES) : 0;
  }

  private double aggregatedNs(WifiRate rate) {
    int bytes = wireBytes + WifiRate.FRAMING_BYTES + PeerQueue.DELIMITER_BYTES;
    int frames = 1;
    while (PeerQueue.fitsOneAggregate(rate, frames + 1, (frames + 1) * bytes)) {
      frames++;
    }
    long answerNs = WifiTiming.SIFS_NS + rate.controlRate().airtimeNs(Ppdu.BLOCK_ACK_BYTES);
    return (double) (waitNs() + rate.airtimeNs(frames * bytes) + answerNs) / frames;
  }

  private long waitNs() {
    return settings.aifsNs() + WifiTiming.MIN_WINDOW * settings.backoffSlotNs() / 2;
  }

  private double mean(Link link, DoubleUnaryOperator atSnrDb) {
    LongToDoubleFunction gain = settings.fading().draw(new SplittableRandom(0));
    double sum = 0;
    for (long second = 0; second < MOMENTS; second++) {
      double fadeDb = SignalMap.decibelsOf(gain.applyAsDouble(second * 1_000_000_000));
      sum += atSnrDb.applyAsDouble(settings.snrDb().get(link) + fadeDb);
    }
    return sum / MOMENTS;
  }
}
