package batsnet.internal.relay.batch;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.Link;
import batsnet.core.Objective;
import batsnet.internal.code.Recoder;
import batsnet.internal.gf.Kernels;
import batsnet.internal.plan.Channel;
import batsnet.internal.plan.TVector;
import batsnet.internal.relay.tuning.MeasuredHop;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SendRuleTest {
  private static final int M = 8;
  private static final RelaySettings KNOWN_LINKS =
      RelaySettings.atRate(1_000_000).withPinnedLoss(Link.RD, 0.2).withPinnedLoss(Link.SD, 0.8);

  private final MeasuredHop sink = new MeasuredHop(List.of(), Channel.PAPER.loss());
  private final List<MeasuredHop> served = new ArrayList<>(List.of(sink));
  private final Packet packet = new Packet();
  private final SplittableRandom random = new SplittableRandom(1);
  private long serial;

  @ParameterizedTest
  @CsvSource({"FORWARD, 5, 5", "FIXED, 0, 8", "PAPER, 0, 7", "EAGER, 9, 9"})
  void eachPolicySendsItsOwnNumberBeforeABatchEndsAndInAll(Policy policy, int before, int inAll) {
    SendRule rule = rule(KNOWN_LINKS.withPolicy(policy), Objective.TIME, SendRule.Outlook.REPORTS);
    HeldBatch batch = batchOf(5, 4096);

    assertThat(sendAll(batch, rule)).isEqualTo(before);
    batch.setEnded(true);
    assertThat(sendAll(batch, rule)).isEqualTo(inAll);
  }

  @ParameterizedTest
  @CsvSource({"REPORTS, 4096, 3", "NO_REPORTS, 4096, 7", "PAUSE, 4096, 7", "REPORTS, 10, 7"})
  void wherePacketsCountTheRelayWaitsForAReportIfOneIsComing(
      SendRule.Outlook outlook, int blockPackets, int sent) {
    HeldBatch batch = batchOf(5, blockPackets);
    batch.setEnded(true);

    assertThat(sendAll(batch, rule(KNOWN_LINKS.withAutoObjective(), Objective.PACKETS, outlook)))
        .isEqualTo(sent);
  }

  @Test
  void theLikelierBatchGoesFirstAndAmongEqualsTheOlder() {
    SendRule rule = rule(KNOWN_LINKS, Objective.TIME, SendRule.Outlook.REPORTS);
    long ofOneRow = rule.claim(batchOf(1, 4096), served);
    long older = rule.claim(batchOf(8, 4096), served);
    long newer = rule.claim(batchOf(8, 4096), served);

    assertThat(List.of(SendRule.BUDGETED, ofOneRow, newer, older))
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void aBatchThatTwoSinksLackGoesBeforeOneThatOnlyOneWants() {
    SendRule rule = rule(KNOWN_LINKS, Objective.TIME, SendRule.Outlook.REPORTS);
    served.add(new MeasuredHop(served, Channel.PAPER.loss()));
    HeldBatch forOne = batchOf(8, 4096);
    HeldBatch forBoth = batchOf(1, 4096);
    forOne.deficit(sink).close();

    assertThat(rule.claim(forBoth, served)).isGreaterThan(rule.claim(forOne, served));
    forOne.deficit(served.get(1)).close();
    assertThat(rule.claim(forOne, served)).isEqualTo(SendRule.NO_CLAIM);
  }

  @ParameterizedTest
  @CsvSource({"true, 2", "false, 8"})
  void rowsThatTheNextHopCannotHaveOverheardAreBudgetedAsInnovative(boolean near, int budget) {
    SendRule rule =
        new SendRule(
            KNOWN_LINKS,
            Objective.TIME,
            TVector.proportional(M, 2),
            TVector.proportional(M, 0.5),
            SendRule.Outlook.REPORTS);
    HeldBatch batch = batchOf(0, 4096);
    for (int index = 0; index < 4; index++) {
      packet.data().setIndex(index);
      batch.add(packet, near, served, KNOWN_LINKS, 0);
    }
    while (rule.claim(batch, served) >= SendRule.BUDGETED) {
      batch.send(packet, batch.sent(), served, KNOWN_LINKS, random);
    }

    assertThat(batch.sent()).isEqualTo(budget);
  }

  private static SendRule rule(
      RelaySettings settings, Objective objective, SendRule.Outlook outlook) {
    TVector t = TVector.proportional(M, 1.5);
    return new SendRule(settings, objective, t, t, outlook);
  }

  private HeldBatch batchOf(int rows, int blockPackets) {
    HeldBatch batch = new HeldBatch(0, new Recoder(Kernels.best(), M, 32), M);
    packet.data().begin(PacketType.SOURCE_DATA, 1, M, 32);
    packet.data().label(0, 0, blockPackets, 1);
    batch.start(packet.data(), ++serial, 0);
    for (int index = 0; index < rows; index++) {
      packet.data().setIndex(index);
      batch.add(packet, true, served, KNOWN_LINKS, 0);
    }
    return batch;
  }

  /** Sends for as long as the batch has a claim, and returns how many it has had in all. */
  private int sendAll(HeldBatch batch, SendRule rule) {
    while (rule.claim(batch, served) != SendRule.NO_CLAIM) {
      batch.send(packet, batch.sent(), served, rule.settings(), random);
    }
    return batch.sent();
  }
}
