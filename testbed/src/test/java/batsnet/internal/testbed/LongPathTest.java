package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.source.SourceNode;
import batsnet.internal.transport.Workers.JobKind;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Paths on which about five blocks are sent before the first is confirmed. */
class LongPathTest {
  private static final long RATE = 100 * MBIT;
  private static final Duration DELAY = Duration.ofMillis(600);
  private static final int BLOCKS = 24;

  private TestNetwork net;
  private Content content;
  private FaultyEndpoint<SinkNode> sink;
  private FaultyEndpoint<SourceNode> source;

  @ParameterizedTest
  @CsvSource({"0.2, 0.8, 0.84", "0.01, 1, 0.99"})
  void theLineCarriesNewDataAllTheTime(double hopLoss, double directLoss, double capacity) {
    start(TestNetwork.losing(hopLoss, hopLoss, directLoss));
    net.runUntil(() -> net.store.files.containsKey(content.name()));
    double seconds = (net.network.nowNs() - 2 * DELAY.toNanos()) / 1e9;
    double slots = seconds * RATE / 8 / TestNetwork.MTU;
    assertThat(BLOCKS * 4096 / slots / capacity).isBetween(0.95, 1.0);
    net.expectDelivery(source, content);
  }

  @Test
  void aDiskThatStallsForLongerThanTheTimeoutIsWaitedFor() {
    start(TestNetwork.PAPER);
    net.run(6 * SECOND);
    sink.slowDown(JobKind.IO, 3 * TestNetwork.TIMEOUT.toNanos());
    net.run(3 * SECOND);
    sink.slowDown(JobKind.IO, 0);
    net.expectDelivery(source, content);
    assertThat(net.network.nowNs()).isGreaterThan(3 * TestNetwork.TIMEOUT.toNanos());
  }

  private void start(LinkSettings links) {
    net = new TestNetwork(links.withDelay(DELAY), 1);
    content = net.content("file", BLOCKS * BLOCK_BYTES);
    sink = net.sink();
    net.relay(RelaySettings.atRate(RATE));
    source = net.source(content, TestNetwork.sending(16, PAYLOAD_BYTES, RATE));
  }
}
