package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.RATE;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.core.PerLink;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.relay.RelaySnapshot;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.input.GeneratedInput;
import batsnet.internal.transport.Workers.JobKind;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a relay in the middle of an endless transfer measures and plans. */
class TuningTest {
  private static final long THOUSAND_PACKETS = 512 * MS;

  private TestNetwork net;
  private FaultyEndpoint<RelayNode> relay;
  private FaultyEndpoint<SourceNode> source;

  private void settleOn(LinkSettings links) {
    net = new TestNetwork(links, 4);
    net.sink();
    relay = net.relay();
    source = net.source(new GeneratedInput(1L << 40, 4));
    net.run(3 * SECOND);
  }

  private RelaySnapshot status() {
    return relay.node().status();
  }

  private void change(UnaryOperator<RelaySettings> change) {
    relay.tell(node -> node.change(change.apply(node.settings())));
  }

  @Test
  void steadyLossIsMeasuredThroughReorderingAndRepeatsAndThePlanHolds() {
    PerLink truth = new PerLink(0.35, 0.1, 0.6);
    settleOn(
        LinkSettings.independent(truth).withReorder(0.2, Duration.ofMillis(20)).withDuplicate(0.2));
    net.run(10 * SECOND);
    long replans = status().replans();
    double squares = 0;
    for (int i = 0; i < 40; i++) {
      net.run(THOUSAND_PACKETS);
      for (Link link : Link.values()) {
        squares += Math.pow(status().measuredLoss().get(link) - truth.get(link), 2);
      }
    }
    assertThat(Math.sqrt(squares / 120)).isLessThan(0.015);
    assertThat(status().replans() - replans).isLessThanOrEqualTo(3);
  }

  @Test
  void aLossThatKeepsJumpingDrawsAtMostFourPlansASecond() {
    settleOn(PAPER);
    long replans = status().replans();
    for (int jump = 0; jump < 40; jump++) {
      net.emulator.setLoss(Link.SR, jump % 2 == 0 ? 0.7 : 0);
      net.run(100 * MS);
    }
    assertThat(status().replans() - replans).isBetween(4L, 17L);
  }

  @ParameterizedTest
  @EnumSource(Link.class)
  void aStepIsFollowedWithinAThousandPackets(Link link) {
    settleOn(PAPER);
    List<Double> before = status().t();
    net.emulator.setLoss(link, 0.5);
    net.run(THOUSAND_PACKETS);
    assertThat(status().measuredLoss().get(link)).isCloseTo(0.5, within(0.05));
    assertThat(status().t()).isNotEqualTo(before);
  }

  @Test
  void burstsAreMeasuredAndChangeThePlan() {
    settleOn(PAPER);
    List<Double> independent = status().t();
    settleOn(PAPER.withBurst(8));
    net.run(6 * SECOND);
    for (Link link : Link.values()) {
      assertThat(status().measuredBurst().get(link)).isCloseTo(8, within(2.0));
    }
    assertThat(status().t()).isNotEqualTo(independent);
  }

  @Test
  void aFasterRelaySeesASlowerSourceAndPlansMore() {
    settleOn(PAPER);
    assertThat(status().omega()).isCloseTo(1, within(0.01));
    change(settings -> settings.withRate(2 * RATE));
    net.run(SECOND);
    assertThat(status().omega()).isCloseTo(2, within(0.02));
    assertThat(status().tAvg()).isGreaterThan(18);
  }

  @Test
  void aQuietSourceIsNeitherLossNorAChangeOfPace() {
    settleOn(PAPER);
    source.freeze(5 * SECOND);
    net.run(5 * SECOND + 200 * MS);
    assertThat(status().measuredLoss().sr()).isCloseTo(0.2, within(0.04));
    assertThat(status().omega()).isCloseTo(1, within(0.01));
  }

  @Test
  void pinsRuleThePlanUntilTheyAreReleased() {
    settleOn(PAPER);
    double free = status().tAvg();
    change(settings -> settings.withPinnedTAvg(6));
    net.run(100 * MS);
    long sent = status().packetsSent();
    net.run(1600 * 512_000L);
    assertThat(status().tAvg()).isCloseTo(6, within(1e-6));
    assertThat((status().packetsSent() - sent) / 100.0).isCloseTo(6, within(0.5));

    change(settings -> settings.withoutPinnedTAvg().withObjective(Objective.PACKETS));
    net.run(100 * MS);
    double thrifty = status().tAvg();
    change(settings -> settings.withPinnedLoss(Link.SD, 0.3));
    net.run(100 * MS);
    assertThat(status().tAvg()).isLessThan(thrifty / 2);
    assertThat(status().measuredLoss().sd()).isCloseTo(0.8, within(0.04));

    change(settings -> RelaySettings.atRate(RATE));
    net.run(100 * MS);
    assertThat(status().tAvg()).isCloseTo(free, within(0.5));
  }

  @Test
  void aSlowOptimizerStallsNothingAndSteeringLosesNothing() {
    net = new TestNetwork(PAPER, 4);
    net.sink();
    relay = net.relay();
    relay.slowDown(JobKind.COMPUTE, SECOND);
    Content content = net.content("f", TestNetwork.BLOCK_BYTES);
    source = net.source(content);
    for (Policy policy : Policy.values()) {
      long sent = status().packetsSent();
      change(settings -> settings.withPolicy(policy));
      net.run(THOUSAND_PACKETS);
      assertThat(status().packetsSent() - sent).isGreaterThan(500);
    }
    net.expectDelivery(source, content);
  }
}
