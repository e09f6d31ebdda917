package batsnet.internal.emulation;

import batsnet.core.Link;
import batsnet.core.PerLink;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The three emulated links. It decides each packet's fate and leaves the delivery to its caller, so
 * it serves virtual time and real sockets alike. Each direction depends only on the seed and on its
 * own packets: separate processes that share a seed agree on all of them.
 */
public final class LinkEmulator {
  private static final int LINKS = Link.values().length;

  private final LinkSettings settings;
  private final Direction[] forward = new Direction[LINKS];
  private final Direction[] backward = new Direction[LINKS];
  private final AtomicReferenceArray<@Nullable Double> overrides =
      new AtomicReferenceArray<>(LINKS);

  /** Sets up both directions of each link. */
  public LinkEmulator(LinkSettings settings, long seed) {
    this.settings = settings;
    SplittableRandom random = new SplittableRandom(seed);
    // One broadcast crosses both sr and sd, so their traces start at the same frame.
    int broadcastFrame = anyFrame(random);
    for (Link link : Link.values()) {
      int frame = link == Link.RD ? anyFrame(random) : broadcastFrame;
      forward[link.ordinal()] = new Direction(link, frame, random.split());
      backward[link.ordinal()] = new Direction(link, anyFrame(random), random.split());
    }
  }

  /** One direction of a link; the same object on every call. */
  public Direction direction(Link link, boolean towardSink) {
    return (towardSink ? forward : backward)[link.ordinal()];
  }

  /**
   * Fixes a link's loss rate from now on, in place of its rate, schedule or trace. If the burst
   * length is impossible at this rate, the nearest possible is used. Any thread may call this.
   */
  public void setLoss(Link link, double loss) {
    LinkSettings.checkProbability("the loss on link " + link, loss);
    overrides.set(link.ordinal(), loss);
  }

  /** The loss rates in force at a time since the start. Any thread may call this. */
  public PerLink loss(long elapsedNs) {
    return PerLink.of(link -> loss(link, elapsedNs));
  }

  private double loss(Link link, long elapsedNs) {
    Double override = overrides.get(link.ordinal());
    return override != null ? override : settings.lossAt(elapsedNs).get(link);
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

    private Direction(Link link, long firstFrame, RandomGenerator random) {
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
      if (loses(elapsedNs)) {
        return;
      }
      deliverAfterNs.accept(delayNs());
      if (happens(settings.duplicate())) {
        deliverAfterNs.accept(delayNs());
      }
    }

    private boolean loses(long elapsedNs) {
      frame++;
      if (settings.pattern() instanceof Traces traces && overrides.get(link.ordinal()) == null) {
        return traces.loses(link, frame);
      }
      return chain.loses(loss(link, elapsedNs));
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
