package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static batsnet.internal.testbed.TestNetwork.over;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.relay.RelayNode;
import batsnet.internal.wire.PacketType;
import batsnet.relay.RelaySettings;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Nodes whose socket toward the sink is full still send their replies, and nothing else. */
class FullSocketTest {
  private final List<Datagram> sent = new ArrayList<>();

  @Test
  void aRelayStillReportsAndPassesOnReceipts() {
    TestNetwork net = over(losing(0, 0, 0)).lines(10 * MBIT).build();
    net.sink();
    VirtualEndpoint<RelayNode> relay = net.relay();
    net.source(net.content("f", 2 * TestNetwork.BLOCK_BYTES));
    net.run(SECOND / 2);

    relay.fillSendSocket();
    net.tap = sent::add;
    net.run(5 * SECOND);

    assertThat(typesFrom(relay))
        .contains(PacketType.RELAY_HOP_REPORT, PacketType.RELAY_RECEIPT)
        .noneMatch(PacketType::towardSink);
  }

  @Test
  void aTunnelsWayBackStaysOpen() {
    TestNetwork net = over(losing(0.2, 0.2, 1)).lines(10 * MBIT).build();
    TestTunnel sink = TestTunnel.sink(net);
    VirtualEndpoint<RelayNode> relay = net.relay(1, RelaySettings.auto());
    TestTunnel source = TestTunnel.source(net, 200);
    net.run(SECOND);
    source.streamAndWait(MBIT, 600, SECOND / 10);

    relay.fillSendSocket();
    source.endpoint.fillSendSocket();
    net.tap = sent::add;
    int count = sink.streamAndWait(MBIT, 600, SECOND);

    assertThat(source.shareWithin(200, count)).isEqualTo(1);
    assertThat(typesFrom(source.endpoint)).isNotEmpty().allMatch(PacketType::isWayBackReport);
    assertThat(typesFrom(relay)).noneMatch(type -> type.isTunnelData() && type.towardSink());
  }

  private List<PacketType> typesFrom(VirtualEndpoint<?> node) {
    return sent.stream()
        .filter(each -> each.from.equals(node.address()))
        .map(each -> each.type)
        .distinct()
        .toList();
  }
}
