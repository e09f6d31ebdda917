package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static batsnet.internal.testbed.TestNetwork.over;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.relay.RelayNode;
import batsnet.internal.tunnel.Ordering;
import batsnet.internal.wire.Role;
import batsnet.relay.RelaySettings;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Time that a datagram spends in a socket's buffer counts against its deadline. */
class StaleDatagramTest {
  private static final int DEADLINE_MS = 200;

  private final TestNetwork net = over(losing(0, 0, 1)).sinks(2).lines(10 * MBIT).build();
  private final TestTunnel sink = TestTunnel.sink(net);
  private final FaultyEndpoint<RelayNode> relay = net.relay(1, RelaySettings.auto());
  private final TestTunnel source = TestTunnel.source(net, DEADLINE_MS);

  @BeforeEach
  void connect() {
    net.run(SECOND);
    source.streamAndWait(MBIT, 600, SECOND / 10);
    sink.arrivals.clear();
  }

  @ParameterizedTest
  @CsvSource({"SOURCE, 100, 1", "SOURCE, 3000, 0", "SINK, 100, 1", "SINK, 3000, 0"})
  void aWaitInTheProgramsSocketCounts(Role role, int waitedMs, int delivered) {
    TestTunnel near = role == Role.SOURCE ? source : sink;
    TestTunnel far = role == Role.SOURCE ? sink : source;

    near.endpoint.tell(node -> near.ports.get(0).offer(new byte[20], waitedMs * MS));
    net.run(3 * SECOND);

    assertThat(far.arrivals).hasSize(delivered);
    assertThat(near.endpoint.node().status().dropped()).isEqualTo(1 - delivered);
    assertThat(far.endpoint.node().status().late()).isEqualTo(1 - delivered);
  }

  @ParameterizedTest
  @EnumSource
  void whatWaitedInTheRadiosSocketIsDroppedAndCounted(Role role) {
    FaultyEndpoint<?> node =
        role == Role.RELAY ? relay : (role == Role.SINK ? sink : source).endpoint;
    TestTunnel near = role == Role.SOURCE ? sink : source;
    TestTunnel far = role == Role.SOURCE ? source : sink;
    long staleBefore = node.context().drops().snapshot().get("stale");
    int count = near.stream(MBIT / 10, 600, 6 * SECOND);
    net.run(SECOND);

    node.preempt(3 * SECOND);
    net.run(8 * SECOND);

    assertThat(node.context().drops().snapshot().get("stale") - staleBefore).isGreaterThan(10);
    assertThat(far.arrivals).allMatch(each -> each.delayNs() <= DEADLINE_MS * MS);
    assertThat(far.numbers()).contains(count - 1L);
    assertThat(far.endpoint.node().status().late()).isEqualTo(count - far.arrivals.size());
  }

  @Test
  void aSinkThatIsHeldUpAgainWithinItsBacklogDoesNotTakeTheWaitForThePathsDelay() {
    // A second sink keeps the source sending.
    TestTunnel.sink(net, 1, Ordering.ORDERED);
    net.run(SECOND);
    source.stream(MBIT / 10, 600, 12 * SECOND);
    sink.endpoint.preempt(5 * SECOND);
    net.run(SECOND / 10);
    net.network.after(4900 * MS, () -> sink.endpoint.preempt(5 * SECOND));

    net.run(12 * SECOND);

    assertThat(sink.arrivals).isNotEmpty().allMatch(each -> each.delayNs() <= DEADLINE_MS * MS);
  }
}
