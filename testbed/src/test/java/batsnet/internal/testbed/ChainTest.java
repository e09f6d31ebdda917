package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.gf.Kernels;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.relay.RelaySnapshot;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.wire.PacketType;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Several relays: in a row, side by side, wrongly numbered, and dying. */
class ChainTest {
  private static final int PACKETS = BLOCK_BYTES / PAYLOAD_BYTES;

  private TestNetwork net;
  private Content content;

  private List<VirtualEndpoint<RelayNode>> startChain(LinkSettings links, int relays, int blocks) {
    net = TestNetwork.over(links).relays(relays).lines(10 * MBIT).skewedClocks().build();
    content = net.content("file", blocks * BLOCK_BYTES);
    net.sink();
    return IntStream.rangeClosed(1, relays).mapToObj(this::startRelay).toList();
  }

  private VirtualEndpoint<RelayNode> startRelay(int hop) {
    return net.relay(hop, RelaySettings.auto());
  }

  private VirtualEndpoint<SourceNode> startSource() {
    return net.source(content, TestNetwork.sending(16, PAYLOAD_BYTES, Transmitter.NO_CAP));
  }

  @Test
  void eachRelayMeasuresItsOwnLinksAndSendsNothingThatWasOverheard() {
    var relays = startChain(losing(0.1, 0.3, 0.6), 3, 1);
    net.expectDelivery(startSource(), content);

    RelaySnapshot last = relays.get(2).node().status();
    assertThat(last.hop()).isEqualTo(3);
    assertThat(last.measuredLoss().sr()).isCloseTo(0.3, within(0.05));
    assertThat(last.measuredLoss().rd()).isCloseTo(0.3, within(0.05));
    assertThat(last.measuredLoss().sd()).isCloseTo(0.6, within(0.05));
    // Without overhearing, it would have to send 1 / 0.7 = 1.43 for each packet.
    assertThat(last.packetsSent()).isLessThan((long) (1.05 * PACKETS));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aTransferGoesOnAroundADeadRelayWhichJoinsInWhenItReturns(int hop) {
    var relays = startChain(PAPER, 3, 3);
    var source = startSource();
    net.run(SECOND);
    net.network.kill(relays.get(hop - 1));
    net.run(2 * SECOND);
    double without = gain(source, 6);
    startRelay(hop);
    net.run(2 * SECOND);
    double with = gain(source, 3);

    double slots = 10.0 * MBIT / (8 * TestNetwork.MTU);
    assertThat(without / slots).isGreaterThan(0.08);
    assertThat(with / slots).isGreaterThan(0.75);
    net.expectDelivery(source, content);
  }

  @Test
  void ofTwoRelaysAtOneHopOneStandsByUntilTheOtherDies() {
    var pair = new ArrayList<>(startChain(losing(0.2, 0.2, 1), 1, 2));
    pair.add(startRelay(1));
    var source = startSource();
    net.run(3 * SECOND);
    pair.sort(Comparator.comparingLong(relay -> relay.node().status().packetsSent()));
    assertThat(pair.get(0).node().status().packetsSent()).isLessThan(100);
    double both = gain(source, 2);

    net.network.kill(pair.get(1));
    net.run(2 * SECOND);
    assertThat(gain(source, 2)).isCloseTo(both, within(0.12 * both));
    net.expectDelivery(source, content);
  }

  @Test
  void aLaterRelayTimesEachOfTwoFlowsOnItsOwn() {
    net = TestNetwork.over(losing(0.2, 0.2, 1)).relays(2).build();
    net.sink();
    net.relay(1, RelaySettings.atRate(TestNetwork.RATE));
    var second = net.relay(2, RelaySettings.atRate(TestNetwork.RATE));
    net.source(net.content("one", BLOCK_BYTES));
    net.source(net.content("other", BLOCK_BYTES));
    net.run(2 * SECOND);
    assertThat(second.node().status().omega()).isCloseTo(1, within(0.2));
  }

  /** A first relay would stay silent here, and leave the rest to its source. */
  @Test
  void aLaterRelayWithAPoorLinkStillPlansToSend() {
    var relays = startChain(losing(0.1, 0.7, 0.1), 2, 1);
    var source = startSource();
    net.run(3 * SECOND);

    assertThat(relays.get(1).node().status().tAvg()).isPositive();
    net.expectDelivery(source, content);
  }

  @Test
  void nothingLoopsAmongRelaysThatAllHearEachOther() {
    net = TestNetwork.over(losing(0, 0, 0)).build();
    content = net.content("file", BLOCK_BYTES / 4);
    net.sink();
    var relays = new ArrayList<VirtualEndpoint<RelayNode>>();
    for (int hop : new int[] {3, 1, 1, 8, 3}) {
      RelaySettings settings = RelaySettings.atRate(TestNetwork.RATE).withPolicy(Policy.FORWARD);
      relays.add(net.startAt(1, context -> new RelayNode(settings, hop, Kernels.best(), context)));
    }
    net.expectDelivery(net.source(content), content);
    net.run(SECOND);

    List<Datagram> later = new ArrayList<>();
    net.tap = later::add;
    net.run(10 * SECOND);
    assertThat(later).isEmpty();
    assertThat(relays).allMatch(relay -> relay.node().status().packetsSent() < PACKETS / 3);
  }

  /** Too few packets cross the far links for their bursts to be measured. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12})
  void aShortMessageCrossesEightRelaysThroughBurstsOfLosses(long seed) {
    Duration timeout = Duration.ofSeconds(30);
    LinkSettings links = losing(0.4, 0.3, 1).withBurst(11);
    net = TestNetwork.over(links).relays(8).lines(10 * MBIT).seed(seed).build();
    net.sink(new SinkSettings(false, timeout), new SinkObserver() {});
    IntStream.rangeClosed(1, 8).forEach(this::startRelay);
    Content line = net.content("line", 40);
    var settings =
        new SourceSettings(16, TestNetwork.MTU, PAYLOAD_BYTES, Transmitter.NO_CAP, timeout, 1);
    net.expectDelivery(net.source(line, settings), line);
  }

  @Test
  void aConfirmationThatIsLostMidwayGoesOnFromTheRelayThatHoldsIt() {
    net = TestNetwork.over(losing(0, 0, 1)).relays(3).lines(10 * MBIT).build();
    content = net.content("file", BLOCK_BYTES / 16);
    var sink = net.sink();
    IntStream.rangeClosed(1, 3).forEach(this::startRelay);
    net.blocked =
        (datagram, receiver) ->
            datagram.type == PacketType.RELAY_RECEIPT && !net.store.files.isEmpty();
    var source = startSource();
    net.runUntil(() -> !net.store.files.isEmpty());
    net.run(SECOND);
    net.network.kill(sink);
    net.run(SECOND);

    net.blocked = (datagram, receiver) -> false;
    net.expectDelivery(source, content);
  }

  @Test
  void aSourceThatGivesUpSaysHowFarItsPacketsGet() {
    var relays = startChain(losing(0.2, 0.2, 1), 4, 1);
    net.network.kill(relays.get(2));
    var source = startSource();
    assertThat(net.expectFailure(source)).contains("as far as the relay at hop 2");
    assertThat(source.node().packetsSent()).isLessThan(1000);
  }

  /** Runs on, and returns the packets per second that the sink gains meanwhile. */
  private double gain(VirtualEndpoint<SourceNode> source, int seconds) {
    long before = source.node().arrivedBytes();
    net.run(seconds * SECOND);
    return (double) (source.node().arrivedBytes() - before) / PAYLOAD_BYTES / seconds;
  }
}
