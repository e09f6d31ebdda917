package batsnet.internal.route;

import batsnet.internal.wire.MapMessage.Measuring;
import java.util.List;
import java.util.random.RandomGenerator;

/** Sounds the links for a map, which needs far more soundings than a route does. */
final class MapSoundings implements ProbePlan {
  // The nodes in range of each other take this share of the time, beside flows and with none. Each
  // sounding counts as at least so long.
  private static final double BUSY_SHARE = 0.1;
  private static final double IDLE_SHARE = 0.3;
  private static final long LEAST_SOUNDING_NS = 2_000_000;

  /** Those who hear them count them, so few need echoes, which would collide with the next. */
  private static final int SOUNDINGS_PER_ECHO = 8;

  private final RandomGenerator random;

  /** What a map has last asked for. */
  Measuring wish = Measuring.NOTHING;

  MapSoundings(RandomGenerator random) {
    this.random = random;
  }

  @Override
  public void start(LinkProbes probes, List<Adjacency> links, long nowNs) {
    // A first echo may have waited for a cold program or for ARP, and must not set the pace.
    long timedNs = LinkProbes.broadcastNs(links);
    long trainNs = timedNs > LinkProbes.TRAIN_PACKETS * LinkProbes.FIRST_PATIENCE_NS ? 0 : timedNs;
    boolean asksEcho = trainNs == 0 || probes.soundings() % SOUNDINGS_PER_ECHO == 0;
    probes.sound(links, 1, asksEcho, trainNs, nowNs);
  }

  @Override
  public long finish(LinkProbes.Outcome outcome, List<Adjacency> links) {
    double share = wish == Measuring.LOSS_BESIDE_FLOWS ? BUSY_SHARE : IDLE_SHARE;
    long eachNs =
        Math.max(LEAST_SOUNDING_NS, Math.min(LinkProbes.FIRST_PATIENCE_NS, outcome.usualNs()));
    // Chance keeps the nodes from falling into step, and colliding every time.
    return (long) (eachNs * ProbePlan.sharers(links) / share * random.nextDouble(0.5, 1.5));
  }
}
