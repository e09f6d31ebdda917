package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.internal.sink.SinkNode;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.input.GeneratedInput;
import batsnet.internal.testbed.medium.Host;
import batsnet.internal.testbed.medium.LinkFrame;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The media themselves, against arithmetic and against ns-3. */
class MediumTest {
  private static final int BYTES = 1280;

  private TestNetwork net;
  private Host[] hosts;

  /** Broadcasts frames at a steady rate, and counts those that reach each site. */
  private final class Flood implements LinkFrame {
    final long[] arrivals = new long[hosts.length];
    private final Host sender;
    private final int bytes;

    Flood(int site, int bytes, long bitsPerSecond) {
      this.sender = hosts[site];
      this.bytes = bytes;
      repeat(bytes * 8 * SECOND / bitsPerSecond);
    }

    private void repeat(long intervalNs) {
      net.network.medium().send(this);
      net.network.after(intervalNs, () -> repeat(intervalNs));
    }

    double shareAt(int site) {
      return (double) arrivals[site] / sender.frames();
    }

    @Override
    public Host sender() {
      return sender;
    }

    @Override
    public int wireBytes() {
      return bytes;
    }

    @Override
    public boolean isUnicast() {
      return false;
    }

    @Override
    public boolean isFor(Host host) {
      return true;
    }

    @Override
    public void arriveAt(Host host) {
      arrivals[host.site()]++;
    }
  }

  private void build(NetworkBuilder builder) {
    net = builder.build();
    hosts =
        IntStream.range(0, net.topology.sites())
            .mapToObj(net.network::newHost)
            .toArray(Host[]::new);
  }

  private static NetworkBuilder lossless() {
    return TestNetwork.over(losing(0, 0, 0));
  }

  @Test
  void aLineCarriesItsRateOfTheMomentAndDropsTheRest() {
    build(lossless().lines(10 * MBIT));
    Flood flood = new Flood(0, 1250, 20 * MBIT);
    net.run(SECOND);
    assertThat(flood.arrivals[1]).isEqualTo(1000);
    net.line(hosts[0]).setRate(5 * MBIT);
    net.run(SECOND);
    assertThat(flood.arrivals[1]).isCloseTo(1500, within(1L));
    assertThat(hosts[0].queueDrops()).isCloseTo(4000 - 1500 - 76, within(2L));
  }

  @ParameterizedTest
  @CsvSource({"200, 140, 200", "5, 2, 7"})
  void tcpFillsABottlenecksQueueAndAPingShowsIt(long queueMs, long leastMs, long mostMs) {
    build(lossless().lines(100 * MBIT));
    net.bottleneck(hosts[0], 10 * MBIT, queueMs * MS);
    Ping ping = new Ping(net.network, hosts);
    TcpFlow tcp = new TcpFlow(net.network, hosts);
    net.run(20 * SECOND);
    assertThat(ping.takeMedianNs()).isBetween(leastMs * MS, mostMs * MS);
    assertThat(tcp.deliveredBytes() * 8 / 20).isBetween(9 * MBIT, 10 * MBIT);
  }

  @Test
  void aPolicerDropsWithoutDelaying() {
    build(lossless().lines(100 * MBIT));
    net.policer(hosts[0], 10 * MBIT, 12_500);
    Flood flood = new Flood(0, 1250, 20 * MBIT);
    Ping ping = new Ping(net.network, hosts[0], hosts[1]);
    net.run(SECOND);
    assertThat(flood.arrivals[1]).isCloseTo(1008, within(3L));
    assertThat(ping.takeMedianNs()).isLessThan(MS / 5);
  }

  @Test
  void eachDirectionHasItsOwnLossAndDelay() {
    build(lossless().relays(3).lines(10 * MBIT).oneWay(0, 1, 0.3, Duration.ofMillis(40)));
    Ping ping = new Ping(net.network, hosts[0], hosts[1]);
    Flood flood = new Flood(1, BYTES, 5 * MBIT);
    Flood back = new Flood(0, BYTES, 5 * MBIT);
    net.run(10 * SECOND);
    assertThat(ping.takeMedianNs()).isBetween(40 * MS, 43 * MS);
    assertThat(back.shareAt(1)).isCloseTo(0.67, within(0.02));
    assertThat(flood.arrivals[0]).isEqualTo(flood.arrivals[3]).isGreaterThan(4800);
    assertThat(flood.arrivals[4]).as("three hops away").isZero();
  }

  @Test
  void aLoneRadioSendsAFrameEachTurnAndShortOnesAreLostLess() {
    build(TestNetwork.over(PAPER).shared(12 * MBIT));
    Flood full = new Flood(0, BYTES, 20 * MBIT);
    net.run(10 * SECOND);
    // 900 us on the air, 34 of DIFS and 7.5 back-off slots of 9.
    assertThat(hosts[0].frames()).isCloseTo(9985, within(20L));
    assertThat(hosts[0].queueDrops()).isCloseTo(19_531 - 9985 - 100, within(20L));
    assertThat(full.shareAt(1)).isCloseTo(0.8, within(0.015));
    assertThat(full.shareAt(2)).isCloseTo(0.2, within(0.015));

    build(TestNetwork.over(PAPER).shared(12 * MBIT));
    Flood brief = new Flood(0, 96, MBIT);
    net.run(5 * SECOND);
    assertThat(brief.shareAt(2)).isCloseTo(Math.pow(0.2, 0.1), within(0.015));
  }

  @Test
  void aRadioDropsFramesThatHaveWaitedHalfASecond() {
    build(lossless().shared(MBIT));
    new Flood(0, BYTES, 3 * MBIT / 2);
    net.run(2 * SECOND);
    // Of 293 frames, 187 have left, and the 73 of the last half second wait.
    assertThat(hosts[0].queueDrops()).isCloseTo(293 - 187 - 73, within(3L));
  }

  @Test
  void twoBusyRadiosShareTheChannelAndCollideOnAboutOneFrameInNine() {
    build(lossless().shared(12 * MBIT));
    Flood first = new Flood(0, BYTES, 12 * MBIT);
    Flood second = new Flood(1, BYTES, 12 * MBIT);
    net.run(10 * SECOND);
    assertThat(first.shareAt(2)).isCloseTo(1 - 2.0 / 17, within(0.015));
    assertThat(first.arrivals[2]).isCloseTo(second.arrivals[2], withinPercentage(5));
  }

  @Test
  void radiosThatCannotSenseEachOtherDrownEachOther() {
    build(lossless().relays(2).shared(12 * MBIT));
    Flood first = new Flood(0, BYTES, 12 * MBIT);
    new Flood(3, BYTES, 12 * MBIT);
    net.run(SECOND);
    assertThat(hosts[0].frames()).isGreaterThan(990);
    assertThat(first.arrivals[1]).isZero();
  }

  @Test
  void aUnicastIsTriedSevenTimesAndDeliveredOnce() {
    build(TestNetwork.over(PAPER).shared(12 * MBIT));
    List<Integer> arrived = new ArrayList<>();
    for (int i = 0; i < 2000; i++) {
      int number = i;
      List<Host> path = List.of(hosts[0], hosts[2]);
      new RoutedPacket(net.network.medium(), path, BYTES, () -> arrived.add(number)).send();
      net.run(30 * MS);
    }
    double delivered = 1 - Math.pow(0.8, 7);
    assertThat(arrived).doesNotHaveDuplicates();
    assertThat(arrived.size() / 2000.0).isCloseTo(delivered, within(0.025));
    assertThat(hosts[0].frames() / 2000.0).isCloseTo(delivered / 0.2, within(0.15));
  }

  /** The references are Linux's TCP on ns-3's model of the same channel, in Mbit/s. */
  @ParameterizedTest
  @CsvSource({"1, 0.2, 0.8, 3.35", "1, 0.2, 0.5, 3.35", "1, 0, 1, 4.29", "3, 0.2, 0.8, 1.73"})
  void routedTcpIsAsFastAsOnNs3(int relays, double near, double far, double reference) {
    build(TestNetwork.over(losing(near, near, far)).relays(relays).shared(12 * MBIT));
    TcpFlow tcp = new TcpFlow(net.network, hosts);
    net.run(20 * SECOND);
    assertThat(tcp.deliveredBytes() * 8e-6 / 20).isCloseTo(reference, withinPercentage(6));
  }

  @Test
  void aNodeIsPacedToItsCapOnAFasterLineAndEachUnicastCopyCounts() {
    net = lossless().lines(100 * MBIT).build();
    VirtualEndpoint<SinkNode> sink = net.sink();
    VirtualEndpoint<SourceNode> source =
        net.source(new GeneratedInput(1L << 30, 1), TestNetwork.sending(16, 64, 8 * MBIT));
    source.unicastTo(sink, net.relay());
    net.run(2 * SECOND);
    assertThat(source.host().bytes()).isBetween(1_800_000L, 2_010_000L);
    assertThat(source.host().frames())
        .isCloseTo(2 * source.node().packetsSent(), withinPercentage(10));
  }

  @Test
  void aFileCrossesASharedChannelBetweenClocksThatDisagree() {
    net = TestNetwork.over(PAPER).shared(12 * MBIT).skewedClocks().build();
    VirtualEndpoint<SinkNode> sink = net.sink();
    net.relay().unicastTo(sink);
    Content content = net.content("f", 100_000);
    net.expectDelivery(net.source(content, TestNetwork.sending(16, 64, 5 * MBIT)), content);
    assertThat(sink.context().nowNs()).isGreaterThan(net.network.nowNs() + SECOND);
  }
}
