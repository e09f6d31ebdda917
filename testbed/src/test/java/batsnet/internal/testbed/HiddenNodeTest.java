package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.source.SourceNode;
import batsnet.relay.RelaySettings;
import org.junit.jupiter.api.Test;

/** Two relays on one channel, where the source and the sink cannot sense each other. */
class HiddenNodeTest {
  /** A lone radio sends this many full packets a second. */
  private static final int SLOTS_PER_SECOND = 998;

  private static final int SEEDS = 12;

  private TestNetwork net;
  private Content content;

  private VirtualEndpoint<SourceNode> start(long seed) {
    net = TestNetwork.over(losing(0, 0, 0)).seed(seed).relays(2).shared(12 * MBIT).build();
    content = net.content("file", BLOCK_BYTES);
    net.sink();
    net.relay(1, RelaySettings.auto());
    net.relay(2, RelaySettings.auto());
    return net.source(content, TestNetwork.sending(16, PAYLOAD_BYTES, Transmitter.NO_CAP));
  }

  /** The first relay has nothing to add, so each packet needs two slots. Runs differ widely. */
  @Test
  void theSourceWaitsForASecondRelayThatOverhearsEverything() {
    double packetsPerSlot = 0;
    for (long seed = 1; seed <= SEEDS; seed++) {
      var source = start(seed);
      net.expectDelivery(source, content);
      double slots = (double) net.network.nowNs() / SECOND * SLOTS_PER_SECOND;
      packetsPerSlot += BLOCK_BYTES / PAYLOAD_BYTES / slots / SEEDS;
    }

    assertThat(packetsPerSlot).isBetween(0.24, 0.5);
  }
}
