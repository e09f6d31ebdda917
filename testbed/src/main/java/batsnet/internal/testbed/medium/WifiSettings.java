package batsnet.internal.testbed.medium;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.emulation.Topology;

/**
 * What a {@link WifiChannel} is like.
 *
 * @param snrDb the mean signal-to-noise ratio of each link of a {@link Topology}
 * @param broadcastRate one of {@link WifiRate#BROADCAST}; 1 Mbit/s puts the channel at 2.4 GHz
 */
public record WifiSettings(PerLink snrDb, WifiRate broadcastRate, Fading fading) {
  /** The ratio of a link that does not exist. */
  public static final double OUT_OF_REACH = Double.NEGATIVE_INFINITY;

  private static final long SLOT_AT_2_4_GHZ_NS = 20_000;

  /** These ratios in dB, with broadcasts at 6 Mbit/s and the usual fading. */
  public static WifiSettings of(double sr, double rd, double sd) {
    return new WifiSettings(new PerLink(sr, rd, sd), WifiRate.OFDM_6, Fading.USUAL);
  }

  public WifiSettings withBroadcastRate(WifiRate rate) {
    return new WifiSettings(snrDb, rate, fading);
  }

  public WifiSettings withFading(Fading fading) {
    return new WifiSettings(snrDb, broadcastRate, fading);
  }

  SignalMap signals(Topology topology, long seed) {
    SignalMap signals = new SignalMap(topology.sites(), fading, seed);
    for (int far = 1; far < topology.sites(); far++) {
      for (int near = 0; near < far; near++) {
        Link link = topology.link(near, far);
        if (link != null) {
          signals.set(near, far, snrDb.get(link));
        }
      }
    }
    return signals;
  }

  long backoffSlotNs() {
    return broadcastRate == WifiRate.DSSS_1 ? SLOT_AT_2_4_GHZ_NS : WifiTiming.BACKOFF_SLOT_NS;
  }

  /** The quiet that comes before the back-off of best-effort traffic. */
  long aifsNs() {
    return WifiTiming.SIFS_NS + 3 * backoffSlotNs();
  }
}
