package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.overWifi;

import batsnet.internal.testbed.medium.SignalMap;
import batsnet.internal.testbed.medium.WifiSettings;

/** A source, a relay, and four sinks that hear the relay ever less well and the source barely. */
final class Star {
  private Star() {}

  static NetworkBuilder plan() {
    return overWifi(WifiSettings.of(18, 18, 8)).sinks(4);
  }

  static ScoredPath shape(ScoredPath path) {
    double[] fromRelayDb = {22, 20, 18, 16};
    double[] fromSourceDb = {10, 8, 8, 6};
    SignalMap signals = path.net.wifi().signals();
    for (int i = 0; i < fromRelayDb.length; i++) {
      int site = path.net.topology.sinkSite(i);
      signals.set(1, site, fromRelayDb[i]);
      signals.set(0, site, fromSourceDb[i]);
      for (int other = 0; other < i; other++) {
        signals.set(path.net.topology.sinkSite(other), site, 20);
      }
    }
    return path;
  }

  static void toWeakestSink(ScoredPath path) {
    path.net.network.unicastHopByHop();
    path.relays.get(0).unicastTo(path.sinks.get(3));
  }
}
