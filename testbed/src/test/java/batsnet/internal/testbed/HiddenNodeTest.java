package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.congestion.CongestionControl;
import batsnet.internal.source.SourceNode;
import batsnet.internal.wire.PacketType;
import batsnet.relay.RelaySettings;
import org.junit.jupiter.api.Test;

/** Two relays on one channel, where the source and the sink cannot sense each other. */
class HiddenNodeTest {
  /** A lone radio sends this many full packets a second. */
  private static final int SLOTS_PER_SECOND = 998;

  private final TestNetwork net =
      TestNetwork.over(losing(0, 0, 0)).relays(2).shared(12 * MBIT).build();
  private final Content content = net.content("file", BLOCK_BYTES);

  private VirtualEndpoint<SourceNode> start() {
    net.sink();
    net.relay(1, RelaySettings.auto());
    net.relay(2, RelaySettings.auto());
    return net.source(content, TestNetwork.sending(16, PAYLOAD_BYTES, CongestionControl.NO_CAP));
  }

  /** The first relay has nothing to add, so each packet needs two slots. */
  @Test
  void theSourceWaitsForASecondRelayThatOverhearsEverything() {
    net.expectDelivery(start(), content);

    double slots = (double) net.network.nowNs() / SECOND * SLOTS_PER_SECOND;
    assertThat(BLOCK_BYTES / PAYLOAD_BYTES / slots).isBetween(0.2, 0.5);
  }

  @Test
  void aSourceThatGetsReportsButNoReceiptsLeavesTheChannelFree() {
    var source = start();
    net.run(SECOND);
    net.blockFor(7 * SECOND, (datagram, receiver) -> datagram.type == PacketType.RELAY_RECEIPT);
    net.run(4 * SECOND);
    long before = source.node().packetsSent();
    net.run(3 * SECOND);

    assertThat(source.node().packetsSent() - before).isBetween(1L, 7L);
    net.expectDelivery(source, content);
  }
}
