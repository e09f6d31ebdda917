package batsnet.internal.emulation;

import batsnet.core.Link;
import batsnet.core.PerLink;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The emulated links of a {@link Topology}. It decides each packet's fate and leaves the delivery
 * to its caller, so it serves virtual time and real sockets alike. Each direction depends only on
 * the seed and on its own packets: separate processes that share a seed agree on all of them.
 */
public final class LinkEmulator {
  private final LinkSettings settings;
  private final @Nullable Direction[][] directions;

  /** The three links between a source, a relay and a sink. */
  public LinkEmulator(LinkSettings settings, long seed) {
    this(settings, Topology.TRIANGLE, seed);
  }

  /** Sets up both directions between all sites that are within reach of each other. */
  public LinkEmulator(LinkSettings settings, Topology topology, long seed) {
    this.settings = settings;
    directions = new Direction[topology.sites()][topology.sites()];
    SplittableRandom random = new SplittableRandom(seed);
    // One broadcast crosses both sr and sd, so their traces start at the same frame.
    int broadcastFrame = anyFrame(random);
    for (int far = 1; far < topology.sites(); far++) {
      for (int near = far - 1; near >= 0; near--) {
        Link link = topology.link(near, far);
        if (link != null) {
          boolean recordedTogether = near == 0 && far == (link == Link.SR ? 1 : 2);
          int frame = recordedTogether ? broadcastFrame : anyFrame(random);
          directions[near][far] =
              new Direction(
                  link,
                  frame,
                  recordedTogether && far == 1 && topology.relays() > 0,
                  random.split());
          directions[far][near] = new Direction(link, anyFrame(random), false, random.split());
        }
      }
    }
  }

  /** The way from one site to another, or null if there is none; the same object on every call. */
  public @Nullable Direction between(int fromSite, int toSite) {
    return directions[fromSite][toSite];
  }

  /**
   * Fixes the loss rate of all links of one kind from now on, in place of their rate, schedule or
   * trace. If the burst length is impossible at this rate, the nearest possible is used. Any thread
   * may call this.
   */
  public void setLoss(Link link, double loss) {
    LinkSettings.checkProbability("the loss on link " + link, loss);
    directionsOf(link).forEach(direction -> direction.override = loss);
  }

  /** The same for the one link between two sites, in both directions. */
  public void setLoss(int oneSite, int otherSite, double loss) {
    LinkSettings.checkProbability("a link's loss", loss);
    Objects.requireNonNull(directions[oneSite][otherSite]).override = loss;
    Objects.requireNonNull(directions[otherSite][oneSite]).override = loss;
  }

  /**
   * The loss rate in force on the first link of each kind, at a time since the start. Any thread
   * may call this.
   */
  public PerLink loss(long elapsedNs) {
    return PerLink.of(
        link ->
            directionsOf(link)
                .findFirst()
                .map(first -> first.lossAt(elapsedNs))
                .orElse(settings.lossAt(elapsedNs).get(link)));
  }

  /**
   * The capacity of the stretches of traces that have been played so far, which may be better or
   * worse than the whole. Empty for any other losses.
   */
  public OptionalDouble replayedCapacity(CutSetBound bound) {
    if (!(settings.pattern() instanceof Traces)) {
      return OptionalDouble.empty();
    }
    return OptionalDouble.of(
        bound.at(
            (from, to) -> {
              Direction direction = directions[from][to];
              return direction == null ? 1 : direction.replayedLoss();
            }));
  }

  private Stream<Direction> directionsOf(Link link) {
    return Stream.of(directions)
        .flatMap(Stream::of)
        .filter(each -> each != null && each.link == link);
  }

  private static int anyFrame(RandomGenerator random) {
    return random.nextInt(Integer.MAX_VALUE);
  }

  /** One direction of one link, for use by one thread. */
  public final class Direction {
    private final Link link;
    private final RandomGenerator random;
    private final LossChain chain;
    private long frame;

    /** NaN unless the loss rate has been fixed by hand. */
    private volatile double override = Double.NaN;

    /**
     * Whether the sink's side of each broadcast is in the trace of sd. What that has needs no
     * relay, and is not counted.
     */
    private final boolean besideOverhearing;

    private long countedFrames;
    private long lostFrames;

    private Direction(
        Link link, long firstFrame, boolean besideOverhearing, RandomGenerator random) {
      this.besideOverhearing = besideOverhearing;
      this.link = link;
      this.random = random;
      this.chain = new LossChain(settings.burst(), random);
      this.frame = firstFrame;
    }

    /**
     * Sends one packet at a time since the start.
     *
     * @param deliverAfterNs given the delay of each copy that arrives: none, one or two
     */
    public void carry(long elapsedNs, LongConsumer deliverAfterNs) {
      carry(elapsedNs, 1, deliverAfterNs);
    }

    /**
     * Sends a packet that is {@code length} times as long as those whose loss the settings give.
     * Independent loss comes from bit errors, so it hits short packets less often. A burst hits all
     * sizes alike.
     */
    public void carry(long elapsedNs, double length, LongConsumer deliverAfterNs) {
      if (loses(elapsedNs, length)) {
        return;
      }
      deliverAfterNs.accept(delayNs());
      if (happens(settings.duplicate())) {
        deliverAfterNs.accept(delayNs());
      }
    }

    /** The loss rate in force at a time since the start. */
    public double lossAt(long elapsedNs) {
      double fixed = override;
      return Double.isNaN(fixed) ? settings.lossAt(elapsedNs).get(link) : fixed;
    }

    private boolean loses(long elapsedNs, double length) {
      frame++;
      if (settings.pattern() instanceof Traces traces && Double.isNaN(override)) {
        boolean lost = traces.loses(link, frame);
        if (!besideOverhearing || traces.loses(Link.SD, frame)) {
          countedFrames++;
          lostFrames += lost ? 1 : 0;
        }
        return lost;
      }
      double loss = lossAt(elapsedNs);
      boolean byLength = length != 1 && settings.burst() == 0;
      return chain.loses(byLength ? 1 - Math.pow(1 - loss, length) : loss);
    }

    private double replayedLoss() {
      return countedFrames == 0 ? lossAt(0) : (double) lostFrames / countedFrames;
    }

    private long delayNs() {
      long heldNs = happens(settings.reorder()) ? settings.holdBack().toNanos() : 0;
      return settings.delay().toNanos() + heldNs;
    }

    private boolean happens(double chance) {
      return chance > 0 && random.nextDouble() < chance;
    }
  }
}
