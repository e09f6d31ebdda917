package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.BLOCK_BYTES;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.PAYLOAD_BYTES;
import static batsnet.internal.testbed.TestNetwork.RATE;
import static batsnet.internal.testbed.TestNetwork.losing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.core.Link;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.source.SourceSettings;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a node sends follows what it has to say, and no estimate keeps it from learning better. */
class AirtimeTest {
  @ParameterizedTest
  @CsvSource({
    "3, 20000000, 400",
    "3, 1000000000000, 400",
    "1000000, 20000000, 9000",
    "1000000, 1000000000000, 1000"
  })
  void littleIsSentWhileTheSinkIsOff(int bytes, long cap, int mostPackets) {
    TestNetwork net = TestNetwork.over(losing(0, 0, 1)).lines(RATE).build();
    var relay = net.relay(RelaySettings.auto().withRate(cap));
    var source =
        net.source(net.content("file", bytes), TestNetwork.sending(16, PAYLOAD_BYTES, cap));

    net.expectFailure(source);

    assertThat(source.node().packetsSent() + relay.node().status().packetsSent())
        .isLessThan(mostPackets);
  }

  @Test
  void aShortMessageCostsAFewPackets() {
    TestNetwork net = new TestNetwork(losing(0, 0, 1).withDelay(Duration.ofMillis(10)), 1);
    net.sink();
    net.relay();
    Content line = net.content("a", 6);
    var source = net.source(line);

    net.expectDelivery(source, line);

    assertThat(source.node().packetsSent()).isLessThanOrEqualTo(6);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
  void aRelayThatThinksAllIsOverheardLearnsWhenThatStops(long seed) {
    TestNetwork net = new TestNetwork(losing(0.2, 0.2, 0), seed);
    Duration timeout = Duration.ofSeconds(30);
    net.sink(new SinkSettings(false, timeout), new SinkObserver() {});
    var relay = net.relay(RelaySettings.atRate(32_000));
    Content content = net.content("file", 900 * PAYLOAD_BYTES);
    var source =
        net.source(
            content, new SourceSettings(16, TestNetwork.MTU, PAYLOAD_BYTES, 32_000, timeout, 1));
    net.runUntil(() -> source.node().packetsSent() >= 600);
    assertThat(relay.node().status().measuredLoss().sd()).isLessThan(0.02);

    net.emulator.setLoss(Link.SD, 1);

    net.expectDelivery(source, content);
    assertThat(relay.node().status().measuredLoss().sd()).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @EnumSource
  void theRelayCountsAllThatIsDeliveredHoweverFarItLags(Policy policy) {
    TestNetwork net = new TestNetwork(PAPER, 1);
    net.sink();
    var relay = net.relay(RelaySettings.atRate(RATE / 2).withPolicy(policy));
    Content content = net.content("file", BLOCK_BYTES / 2);

    net.expectDelivery(net.source(content), content);

    assertThat(relay.node().status().deliveredBytes())
        .isCloseTo(BLOCK_BYTES / 2, within(BLOCK_BYTES / 40L));
  }
}
