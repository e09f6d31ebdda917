package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.congestion.Transmitter;
import batsnet.internal.source.SourceNode;
import batsnet.internal.wire.PacketType;
import batsnet.relay.RelaySettings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sink whose receipts get no further than the relays, which still say that they hear it. */
class HeardSinkTest {
  private TestNetwork net;
  private Content content;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void outlastsTheTimeout(long seed) {
    var source = start(seed);
    net.blockFor(25 * SECOND, (datagram, receiver) -> datagram.type == PacketType.RELAY_RECEIPT);
    net.expectDelivery(source, content);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void isGivenUpInTheEnd(long seed) {
    var source = start(seed);
    net.blocked = (datagram, receiver) -> datagram.type == PacketType.RELAY_RECEIPT;
    assertThat(net.expectFailure(source)).contains("silent");
    assertThat(net.network.nowNs()).isBetween(40 * SECOND, 43 * SECOND);
  }

  private VirtualEndpoint<SourceNode> start(long seed) {
    net = TestNetwork.over(losing(0.2, 0.2, 0.8)).seed(seed).relays(2).shared(12 * MBIT).build();
    content = net.content("file", BLOCK_BYTES);
    net.sink();
    net.relay(1, RelaySettings.auto());
    net.relay(2, RelaySettings.auto());
    var source = net.source(content, TestNetwork.sending(16, PAYLOAD_BYTES, Transmitter.NO_CAP));
    net.run(SECOND);
    return source;
  }
}
