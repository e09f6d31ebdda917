package batsnet.internal.hop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.code.Recoder;
import batsnet.internal.code.Subspace;
import batsnet.internal.gf.Kernels;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DeficitTest {
  private static final double SD = 0.7;
  private static final double RD = 0.3;

  private final Deficit deficit = new Deficit(8);
  private final Recoder rows = new Recoder(Kernels.best(), 8, 1);

  @Test
  void theChanceIsThatOfPlayingTheEventsOut() {
    String events = "rrsrssrrsss";
    for (char event : events.toCharArray()) {
      if (event == 'r') {
        deficit.received(0, SD);
      } else {
        deficit.sent(0, RD);
      }
    }

    SplittableRandom random = new SplittableRandom(1);
    int lacking = 0;
    for (int run = 0; run < 100_000; run++) {
      int rank = 0;
      for (char event : events.toCharArray()) {
        rank += event == 'r' && random.nextDouble() < SD ? 1 : 0;
        rank -= event == 's' && rank > 0 && random.nextDouble() >= RD ? 1 : 0;
      }
      lacking += rank > 0 ? 1 : 0;
    }
    assertThat(deficit.chance()).isCloseTo(lacking / 1e5, within(0.005));
  }

  @Test
  void aReportResetsItAndLaterEventsAreReplayed() {
    receive(0, 100);
    receive(1, 200);
    receive(2, 300);
    deficit.sent(10, RD);
    deficit.sent(11, RD);

    // The next hop overheard packet 1 and got our 10: one is missing, and 11 is on its way.
    report(2, 0b010, new Coverage(10, true, 300));

    assertThat(deficit.reported()).isEqualTo(1);
    assertThat(deficit.innovativeRank()).isEqualTo(2);
    assertThat(deficit.unreportedSends()).isEqualTo(1);
    assertThat(deficit.chance()).isCloseTo(RD, within(1e-12));
  }

  @Test
  void aRowThatMayStillBeOverheardStaysOpen() {
    receive(0, 100);
    receive(5, 200);

    report(1, 0b001, new Coverage(9, true, 199));

    assertThat(deficit.unreportedRows()).isEqualTo(1);
    assertThat(deficit.chance()).isCloseTo(SD, within(1e-12));
  }

  @Test
  void onlyAReportThatCoversAnEventOrListsTheBatchNeedsAnUpdate() {
    receive(0, 100);
    deficit.sent(10, RD);
    Coverage neither = new Coverage(9, true, 99);

    assertThat(deficit.needsUpdate(neither)).isFalse();
    assertThat(deficit.needsUpdate(new Coverage(9, true, 100))).isTrue();
    assertThat(deficit.needsUpdate(new Coverage(10, true, 99))).isTrue();
    deficit.hear(1);
    assertThat(deficit.needsUpdate(neither)).isTrue();
  }

  @Test
  void aReportOnAnotherSenderCoversNoneOfThisOnesPackets() {
    receive(0, 100);
    deficit.sent(10, RD);

    report(1, 0b010, new Coverage(500, false, 100));

    assertThat(deficit.chance()).isCloseTo(RD, within(1e-12));
  }

  @Test
  void anOverheardCombinationCountsOnlyAsFarAsItLiesWithinTheRows() {
    receive(0, 100);
    receive(1, 100);
    deficit.overheard().add(new byte[] {3, 5, 0, 0, 0, 0, 0, 0}, 0);
    deficit.overheard().add(new byte[] {0, 1, 0, 0, 0, 0, 0, 9}, 0);

    report(2, 0, new Coverage(0, true, 100));

    assertThat(deficit.reported()).isEqualTo(1);
  }

  @Test
  void aBatchThatNoReportListsHasNotChangedUnlessReportsWereMissed() {
    receive(0, 100);
    deficit.sent(10, RD);
    update(new Coverage(10, true, 100));
    assertThat(deficit.chance()).isOne();

    deficit.sent(11, RD);
    deficit.missReports();
    update(new Coverage(11, true, 100));
    assertThat(deficit.chance()).isCloseTo(RD, within(1e-12));
  }

  @Test
  void aRowFromFurtherBackIsTakenToBeMissingUntilAReportCoversIt() {
    rows.add(0, new byte[1], 0);
    deficit.receivedFromAfar(200);
    update(new Coverage(0, true, 100));
    assertThat(deficit.chance()).isOne();

    report(1, 0b1, new Coverage(0, true, 200));
    assertThat(deficit.chance()).isZero();
  }

  @Test
  void rowsFromAfarAreCountedApartUntilAReportCoversThem() {
    receive(0, 100);
    rows.add(1, new byte[1], 0);
    deficit.receivedFromAfar(200);
    rows.add(2, new byte[1], 0);
    deficit.receivedFromAfar(300);
    assertThat(deficit.unreportedFarRows()).isEqualTo(2);

    report(0, 0, new Coverage(9, true, 200));
    assertThat(deficit.unreportedFarRows()).isEqualTo(1);
    deficit.clear();
    assertThat(deficit.unreportedFarRows()).isZero();
  }

  private void receive(int index, long nowNs) {
    rows.add(index, new byte[1], 0);
    deficit.received(nowNs, SD);
  }

  private void report(int rank, long overheard, Coverage coverage) {
    deficit.hear(rank);
    deficit.overheard().addUnits(overheard);
    update(coverage);
  }

  private void update(Coverage coverage) {
    deficit.update(coverage, rows, new Subspace(8), SD, RD);
  }
}
