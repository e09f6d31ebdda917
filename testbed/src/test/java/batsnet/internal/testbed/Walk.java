package batsnet.internal.testbed;

/**
 * Walks the source away from the sink, past each relay, and back again, as {@code tools/walk} does.
 */
final class Walk {
  private static final double HOP_DB = 14;
  private static final long STEP_NS = 100 * TestNetwork.MS;

  private Walk() {}

  static void start(TestNetwork net, long roundNs) {
    step(net, roundNs, false);
  }

  /** The mirror image, in which the sink walks. */
  static void startSink(TestNetwork net, long roundNs) {
    step(net, roundNs, true);
  }

  private static void step(TestNetwork net, long roundNs, boolean mirrored) {
    int sink = net.topology.sinkSite(0);
    double phase = (double) (net.network.nowNs() % roundNs) / roundNs;
    double walker = 0.3 + (sink - 0.3) * (1 - Math.abs(1 - 2 * phase));
    for (int far = 1; far <= sink; far++) {
      for (int near = 0; near < far; near++) {
        double hops = near == 0 ? Math.abs(walker - (sink - far)) : far - near;
        net.wifi()
            .signals()
            .set(
                mirrored ? sink - far : near,
                mirrored ? sink - near : far,
                HOP_DB - 40 * Math.log10(Math.max(0.25, hops)));
      }
    }
    net.network.after(STEP_NS, () -> step(net, roundNs, mirrored));
  }
}
