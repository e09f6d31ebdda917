package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/** One seed of {@link ShakeTest}: it draws flows and faults, runs them, and judges the outcome. */
final class Shake {
  enum Paths {
    ANY,
    /** Long and fast, and crossed by folders in small blocks, so that the window is the limit. */
    LONG,

    /** The nodes find their routes, and on 802.11n the sources walk past the relays. */
    FOUND
  }

  /** Far more than any seed needs. A node that spins without letting time pass ends here. */
  private static final long MAX_STEPS = 30_000_000;

  /** Together, a seed's outages stay well under {@link ShakenNetwork#TIMEOUT}. */
  private static final int MAX_FAULTS = 4;

  private static final long LONGEST_OUTAGE_NS = 4 * SECOND;

  private final SplittableRandom random;
  private final ShakenNetwork network;
  private final TestNetwork net;
  private final List<ShakenFlow> flows = new ArrayList<>();
  private int pending;
  private long steps;

  Shake(long seed, Paths paths) {
    random = new SplittableRandom(seed);
    network = new ShakenNetwork(seed, paths, random.split());
    net = network.net;
  }

  /** Runs the seed, and checks what must hold however crowded the channel is. */
  Shake checkSafety() {
    try {
      int flowCount = random.nextInt(4) == 0 ? random.nextInt(2, 4) : 1;
      for (int i = 0; i < flowCount; i++) {
        boolean tunnel = i == flowCount - 1 && random.nextInt(flowCount == 1 ? 5 : 2) == 0;
        ShakenFlow flow =
            tunnel
                ? new ShakenTunnel(network, random.split())
                : new ShakenTransfer("flow" + i, network, random.split());
        flows.add(flow);
        later(i == 0 ? 0 : random.nextLong(flows.get(0).expectedNs()), flow::start);
      }
      for (int faults = random.nextInt(MAX_FAULTS + 1); faults > 0; faults--) {
        later(random.nextLong(flows.get(0).expectedNs()), this::strike);
      }
      runUntil(() -> pending == 0, 900 * SECOND);
      runFor(LONGEST_OUTAGE_NS);
      flows.forEach(ShakenFlow::faultsHaveEnded);
      runUntil(() -> flows.stream().allMatch(ShakenFlow::hasHadItsTime), 900 * SECOND);
      flows.forEach(ShakenFlow::stop);
      flows.forEach(ShakenFlow::checkSafety);
      checkThatAllComesToRest();
    } catch (AssertionError | RuntimeException e) {
      throw withStory(e);
    }
    return this;
  }

  /** Checks that each flow was served while a path remained. */
  void checkService() {
    try {
      flows.forEach(ShakenFlow::checkService);
    } catch (AssertionError e) {
      throw withStory(e);
    }
  }

  private AssertionError withStory(Throwable failure) {
    return new AssertionError(network.story() + "\n" + failure, failure);
  }

  private void strike() {
    ShakenFlow flow = flows.get(random.nextInt(flows.size()));
    int site = random.nextInt(1, net.topology.sites());
    FaultyEndpoint<?> victim = random.nextInt(3) == 0 ? flow.source() : network.nodeAt(site);
    long outageNs = random.nextLong(random.nextBoolean() ? 100 * MS : LONGEST_OUTAGE_NS);
    switch (random.nextInt(12)) {
      case 0 -> flow.killSource();
      case 1 -> network.kill(site);
      case 2, 3 -> {
        network.kill(site);
        later(outageNs, () -> network.start(site));
      }
      case 4, 5, 6 -> network.blackOut(outageNs);
      case 7, 8 -> network.freeze(victim, outageNs);
      case 9 -> network.changeLoss();
      default -> network.move(victim);
    }
  }

  /** Once the timeouts have passed, no sink holds a partial file and nobody sends. */
  private void checkThatAllComesToRest() {
    runFor(2 * ShakenNetwork.TIMEOUT.toNanos());
    network.checkNothingIsLeftOpen();
    List<Datagram> sent = new ArrayList<>();
    net.tap = sent::add;
    runFor(10 * SECOND);
    assertThat(sent).extracting(datagram -> datagram.type).as("packets after the end").isEmpty();
  }

  private void later(long delayNs, Runnable action) {
    pending++;
    net.network.after(
        delayNs,
        () -> {
          pending--;
          action.run();
        });
  }

  private void runFor(long durationNs) {
    long endNs = net.network.nowNs() + durationNs;
    net.network.after(durationNs, () -> {});
    runUntil(() -> net.network.nowNs() >= endNs, durationNs);
  }

  private void runUntil(BooleanSupplier done, long maxDurationNs) {
    net.network.runUntil(() -> ++steps > MAX_STEPS || done.getAsBoolean(), maxDurationNs);
    assertThat(done.getAsBoolean())
        .as("over after %d steps and %d ms", steps, net.network.nowNs() / MS)
        .isTrue();
  }
}
