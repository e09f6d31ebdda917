package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.tunnel.Ordering;
import batsnet.internal.tunnel.TunnelSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** A tunnel in a {@link Shake}, with an end of its own beside each sink. */
final class ShakenTunnel implements ShakenFlow {
  private static final long MEAN_GAP_NS = 40 * MS;

  /** After the last fault, the stream gets this long and some round trips to recover. */
  private static final long RECOVERY_NS = 6 * SECOND;

  /** Then it is judged on at least this many datagrams. */
  private static final int JUDGED = 200;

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
  private int firstJudged = Integer.MAX_VALUE;
  private boolean stopped;
  private boolean killed;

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

    long cap = network.drawCap();
    network.note(
        "a tunnel starts: deadline %d ms, %s, cap %d, echoed %b",
        deadlineMs, ordering, cap, echoed);
    for (int index = 0; index < net.topology.sinks(); index++) {
      sinks.add(TestTunnel.sink(net, index, ordering, "tunnel"));
    }
    sinks.get(0).echoes = echoed;
    source =
        TestTunnel.source(
            net,
            new TunnelSettings(
                Duration.ofMillis(deadlineMs),
                1472,
                cap,
                "source",
                network.toNodes("tunnel"),
                TunnelSettings.DEFAULT_TIMEOUT));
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
    net.network.after(RECOVERY_NS + 8 * network.flightNs(), () -> firstJudged = sent.size());
  }

  @Override
  public boolean hasHadItsTime() {
    return killed || lastJudged() - (long) firstJudged >= JUDGED;
  }

  @Override
  public void stop() {
    stopped = true;
    source.kill();
    sinks.forEach(TestTunnel::kill);
  }

  @Override
  public void checkSafety() {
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
  }

  @Override
  public void checkService() {
    for (int index = 0; index < sinks.size() && !killed; index++) {
      checkShare(
          "sink " + index,
          judged(sinks.get(index)),
          lastJudged() - firstJudged,
          network.plainShare(index));
    }
    if (echoed && !killed) {
      checkShare("the source", judged(source), judged(sinks.get(0)), network.plainShare(0));
    }
  }

  /**
   * The ends share no clock, so they know a datagram's age only roughly. They cannot see a queue
   * that every packet so far has met, as when a file has filled a shared channel before them.
   */
  private void checkAges(TestTunnel sink) {
    long unseenNs = network.isShared() ? Long.MAX_VALUE : 0;
    for (TestTunnel.Arrival arrival : sink.arrivals) {
      unseenNs = Math.min(unseenNs, Math.max(0, arrival.delayNs() - network.flightNs()));
      assertThat((arrival.delayNs() - unseenNs) / MS)
          .as("a datagram's age")
          .isLessThan(deadlineMs * 3L / 2);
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
  }

  /**
   * A relay's policy may forbid repairs, so the measure is plain forwarding. Half of what that
   * would deliver must arrive, less what chance explains in bursts of losses.
   */
  private static void checkShare(String where, long arrived, long offered, double plainShare) {
    double expected = plainShare * offered;
    assertThat((double) arrived)
        .as("of %d datagrams after the faults, those at %s", offered, where)
        .isGreaterThanOrEqualTo(Math.min(expected / 2, expected - 6 * Math.sqrt(expected)));
  }

  /** The datagrams after this one may still be on their way there and back. */
  private int lastJudged() {
    return sent.size() - (int) (2 * deadlineMs * MS / meanGapNs) - 1;
  }

  private long judged(TestTunnel end) {
    return end.numbers().stream()
        .filter(number -> number >= firstJudged && number < lastJudged())
        .count();
  }

  private void sendNext() {
    if (stopped) {
      return;
    }
    if (!killed) {
      int bytes = random.nextInt(2 * Long.BYTES, random.nextInt(20) == 0 ? 4000 : 300);
      sent.add(DelayProbe.datagram(sent.size(), net.network.nowNs(), bytes));
      source.send(sent.get(sent.size() - 1).clone());
    }
    net.network.after(random.nextLong(2 * meanGapNs), this::sendNext);
  }
}
