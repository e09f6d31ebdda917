package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.tunnel.Ordering;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A tunnel in a {@link Shake}, with an end of its own beside each sink. */
final class ShakenTunnel implements ShakenFlow {
  private static final long MEAN_GAP_NS = 40 * MS;

  /** Of this many datagrams that are echoed after the faults, some must return. */
  private static final int ECHOES = 30;

  /** The stream goes on for this long after the last fault, and some round trips more. */
  private static final long RECOVERY_NS = 6 * SECOND;

  /** A stream goes first, and may leave files only a trickle. So it pauses for them after this. */
  private static final long LONGEST_STREAM_NS = 180 * SECOND;

  private final ShakenNetwork network;
  private final TestNetwork net;
  private final SplittableRandom random;
  private final int deadlineMs;
  private final Ordering ordering;
  private final boolean echoed;
  private final long meanGapNs;
  private final List<TestTunnel> sinks = new ArrayList<>();
  private final List<byte[]> sent = new ArrayList<>();
  private @Nullable TestTunnel source;
  private long startNs;
  private long endNs = Long.MAX_VALUE;
  private int sentBeforeRecovery;
  private boolean killed;
  private boolean over;

  ShakenTunnel(ShakenNetwork network, SplittableRandom random) {
    this.network = network;
    this.net = network.net;
    this.random = random;
    deadlineMs = (int) (2 * network.flightNs() / MS) + random.nextInt(50, 500);
    ordering = Ordering.values()[random.nextInt(Ordering.values().length)];
    echoed = random.nextInt(3) == 0;
    // A narrow channel must carry each datagram once for every node, or files would get nothing.
    meanGapNs = MEAN_GAP_NS * (network.isNarrow() ? net.topology.sites() / 2 : 1);
  }

  @Override
  public long expectedNs() {
    return 2 * SECOND + 4 * network.flightNs();
  }

  @Override
  public void start() {
    startNs = net.network.nowNs();
    long cap = network.drawCap();
    network.note(
        "a tunnel starts: deadline %d ms, %s, cap %d, echoed %b",
        deadlineMs, ordering, cap, echoed);
    for (int index = 0; index < net.topology.sinks(); index++) {
      sinks.add(TestTunnel.sink(net, index, ordering));
    }
    sinks.get(0).echoes = echoed;
    source = TestTunnel.source(net, deadlineMs, cap);
    sendNext();
  }

  @Override
  public @Nullable FaultyEndpoint<?> source() {
    return source == null ? null : source.endpoint;
  }

  @Override
  public void killSource() {
    if (source != null) {
      network.note("the tunnel's source is killed");
      source.kill();
      killed = true;
    }
  }

  @Override
  public void faultsHaveEnded() {
    sentBeforeRecovery = sent.size();
    endNs = net.network.nowNs() + RECOVERY_NS + 8 * network.flightNs();
  }

  @Override
  public boolean isOver() {
    return over;
  }

  @Override
  public void check() {
    for (TestTunnel sink : sinks) {
      assertThat(sink.numbers()).as("the tunnel's datagrams").doesNotHaveDuplicates();
      if (ordering == Ordering.ORDERED) {
        assertThat(sink.numbers()).as("the tunnel's datagrams").isSorted();
      }
      for (TestTunnel.Arrival arrival : sink.arrivals) {
        assertThat(arrival.bytes().array()).isEqualTo(sent.get((int) arrival.number()));
      }
      checkAges(sink);
    }
    checkEchoes();
    long served = sinks.stream().filter(sink -> arrivalsAfterFaults(sink) > 0).count();
    assertThat(served)
        .as("the sinks that the tunnel serves after the faults")
        .isGreaterThanOrEqualTo(killed ? 0 : network.reachableSinks());
  }

  /**
   * The ends share no clock, so they know a datagram's age only roughly. They cannot see a queue
   * that every packet so far has met, as when a file has filled a shared channel before them.
   */
  private void checkAges(TestTunnel sink) {
    long unseenNs = network.isShared() ? Long.MAX_VALUE : 0;
    for (TestTunnel.Arrival arrival : sink.arrivals) {
      unseenNs = Math.min(unseenNs, Math.max(0, arrival.delayNs() - network.flightNs()));
      if (!network.isNarrow() || arrival.number() >= sentBeforeRecovery) {
        assertThat((arrival.delayNs() - unseenNs) / MS)
            .as("a datagram's age")
            .isLessThan(deadlineMs * 3L / 2);
      }
    }
  }

  private void checkEchoes() {
    List<Long> echoes = sinks.get(0).numbers();
    assertThat(echoes.stream().filter(Set.copyOf(source.numbers())::contains).toList())
        .as("what came back")
        .isEqualTo(source.numbers());
    for (TestTunnel.Arrival arrival : source.arrivals) {
      assertThat(arrival.bytes().array()).isEqualTo(sent.get((int) arrival.number()));
    }
    if (echoed && arrivalsAfterFaults(sinks.get(0)) >= ECHOES) {
      assertThat(arrivalsAfterFaults(source)).as("echoes after the faults").isPositive();
    }
  }

  private long arrivalsAfterFaults(TestTunnel end) {
    return end.numbers().stream().filter(number -> number >= sentBeforeRecovery).count();
  }

  private void sendNext() {
    if (net.network.nowNs() >= endNs) {
      source.kill();
      sinks.forEach(TestTunnel::kill);
      over = true;
      return;
    }
    boolean paused = endNs == Long.MAX_VALUE && net.network.nowNs() - startNs > LONGEST_STREAM_NS;
    if (!killed && !paused) {
      int bytes = random.nextInt(2 * Long.BYTES, random.nextInt(20) == 0 ? 4000 : 300);
      sent.add(DelayProbe.datagram(sent.size(), net.network.nowNs(), bytes));
      source.send(sent.get(sent.size() - 1).clone());
    }
    net.network.after(random.nextLong(2 * meanGapNs), this::sendNext);
  }
}
