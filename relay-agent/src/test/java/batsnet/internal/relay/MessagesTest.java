package batsnet.internal.relay;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.hop.PreviousHops;
import batsnet.internal.link.Arrivals;
import batsnet.internal.link.Arrivals.Arrival;
import batsnet.internal.link.LinkCounts;
import batsnet.internal.transport.Endpoint;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Node;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.Authenticator;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.internal.wire.Probe;
import batsnet.internal.wire.Receipt;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.TransferState;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessagesTest {
  private static final long MS = 1_000_000;
  private static final long SINK = 77;
  private static final EndpointKey KEY = EndpointKey.insecure();

  /** A relay that passes on nothing but messages. */
  private final class Messenger implements Node {
    @Override
    public Role role() {
      return Role.RELAY;
    }

    @Override
    public void receive(Inbound in) {
      previousHops.hear(in);
      messages.takeProbe(in.packet(), dataFlows);
    }

    @Override
    public long advance() {
      return messages.dueNs();
    }

    @Override
    public boolean poll(Outbound out) {
      return messages.pollReceipt(out, 1, previousHops.nearest()) || messages.pollProbe(out, 1);
    }

    @Override
    public long bitsPerSecond() {
      return 10_240_000;
    }
  }

  private final SplittableRandom random = new SplittableRandom(1);
  private final NodeContext context = new NodeContext(random, null, 0);
  private final PreviousHops previousHops = new PreviousHops(context, Role.RELAY, 1);
  private final SinkProgress sinks = new SinkProgress();
  private int flows = 1;
  private final Messages messages =
      new Messages(
          sinks,
          new RelayServices(
              context, context.legs().own(), null, null, null, null, null, null, () -> flows));
  private final Endpoint<Messenger> relay = new Endpoint<>(context, KEY.hopKey(), new Messenger());

  /** It declares no hop, as in release 0.1.0. */
  private final Numbering sender = new Numbering(random);

  private PacketType probeType = PacketType.SOURCE_PROBE;
  private boolean dataFlows;

  @ParameterizedTest
  @CsvSource({
    "ECHO, false, 8",
    "ECHO, true, 1",
    "OFFER, false, 8",
    "FAREWELL, true, 32",
    "PAUSE, true, 32"
  })
  void eachKindOfProbeHasItsNumberOfTries(Probe.Kind kind, boolean dataFlows, int tries) {
    this.dataFlows = dataFlows;
    probe(kind, SINK);
    assertThat(messages.dueNs()).isLessThanOrEqualTo(context.nowNs());
    assertThat(sentWithin(1000)).hasSize(tries).containsOnly(PacketType.RELAY_PROBE);
    assertThat(messages.dueNs()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void aProbeIsRepeatedAfterTwoRoundTripsAndALittleMore() {
    Transmitter transmitter = context.transmitter();
    transmitter.sent(0, 100, 0);
    sentWithin(30);
    transmitter.hear(
        1,
        new Arrivals(
            transmitter.numbering().sender(), LinkCounts.ZERO, 0, List.of(new Arrival(0, 0))),
        LinkCounts.ZERO,
        context.nowNs());
    probe(Probe.Kind.ECHO, SINK);
    assertThat(sentWithin(80)).hasSize(1);
    assertThat(sentWithin(1)).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"ECHO, 77, 0", "ECHO, 78, 7", "OFFER, 78, 0"})
  void aReceiptEndsTheRepeatsOfTheProbesThatItAnswers(Probe.Kind kind, long value, int repeats) {
    probe(kind, value);
    sentWithin(1);
    receipt(0);
    assertThat(Collections.frequency(sentWithin(1000), PacketType.RELAY_PROBE)).isEqualTo(repeats);
  }

  @Test
  void aProbeForAnySinkDoesNotDisplaceAnOffer() {
    dataFlows = true;
    probe(Probe.Kind.OFFER, 5);
    probe(Probe.Kind.ECHO, 0);
    assertThat(sentWithin(1000)).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"0.05, 1", "0.2, 2", "0.9, 3"})
  void aReceiptGoesMoreOftenOverALossyLink(double loss, int tries) {
    dataFlows = true;
    probe(Probe.Kind.ECHO, SINK);
    sentWithin(1);
    receipt(loss);
    assertThat(sentWithin(1000)).hasSize(tries).containsOnly(PacketType.RELAY_RECEIPT);
  }

  @Test
  void aProbeDrawsTheLastReceiptAgain() {
    probe(Probe.Kind.ECHO, SINK);
    receipt(0);
    sentWithin(1000);
    probe(Probe.Kind.ECHO, SINK);
    assertThat(sentWithin(1000)).containsOnlyOnce(PacketType.RELAY_RECEIPT);
  }

  @Test
  void aRelayOfTheFirstReleaseGetsReceiptsAsIfFromASink() {
    probeType = PacketType.RELAY_PROBE;
    probe(Probe.Kind.ECHO, SINK);
    receipt(0);
    assertThat(sentWithin(1)).contains(PacketType.SINK_RECEIPT);
  }

  @ParameterizedTest
  @CsvSource({"1, 19", "2, 14"})
  void flowsShareTheRoomForMessages(int flows, int sent) {
    this.flows = flows;
    probe(Probe.Kind.FAREWELL, SINK);
    assertThat(sentWithin(41)).hasSize(sent);
  }

  private void probe(Probe.Kind kind, long value) {
    Packet packet = relay.inbox();
    new Probe(kind, value).write(packet, 1, KEY);
    packet.wrap(probeType, 1, packet.copyBody());
    sender.stamp(packet);
    new Authenticator(KEY.hopKey()).sign(packet);
    InetAddress loopback = InetAddress.getLoopbackAddress();
    relay.receive(new InetSocketAddress(loopback, 1), loopback, 100);
  }

  private void receipt(double loss) {
    List<Integer> missing = Collections.nCopies(Limits.RECEIPT_BLOCKS, Receipt.UNSEEN);
    byte[] body = {1};
    sinks.take(
        new Receipt(SINK, 1, TransferState.RECEIVING, false, 0, 0, missing, List.of()),
        body,
        context.nowNs());
    messages.takeReceipt(SINK, body, loss);
  }

  private List<PacketType> sentWithin(int milliseconds) {
    List<PacketType> sent = new ArrayList<>();
    for (int i = 0; i < milliseconds; i++) {
      for (Outbound out = relay.poll(); out != null; out = relay.poll()) {
        assertThat(out.address() == null)
            .as("only probes go on toward the sink")
            .isEqualTo(out.packet().type().isProbe());
        sent.add(out.packet().type());
      }
      relay.setTime(context.nowNs() + MS);
    }
    return sent;
  }
}
