package batsnet.internal.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.link.LinkCounts;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.Report;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DeficitTest {
  private static final double SD = 0.7;
  private static final double RD = 0.3;
  private static final long RELAY = 77;

  private final Deficit deficit = new Deficit(8);

  @Test
  void theChanceIsThatOfPlayingTheEventsOut() {
    String events = "rrsrssrrsss";
    int index = 0;
    for (char event : events.toCharArray()) {
      if (event == 'r') {
        deficit.received(index++, 0, SD);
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
    deficit.received(0, 10, SD);
    deficit.received(1, 10, SD);
    deficit.received(2, 10, SD);
    deficit.sent(10, RD);
    deficit.sent(11, RD);
    // The sink overheard packet 1 and got the relay's 10: one is missing, and 11 is on its way.
    deficit.settle(report(RELAY, 10, 2, 0b010), SD, RD);
    assertThat(deficit.settled()).isEqualTo(1);
    assertThat(deficit.unsettledSends()).isEqualTo(1);
    assertThat(deficit.chance()).isCloseTo(RD, within(1e-12));
  }

  @Test
  void aPacketThatTheSinkMayStillOverhearStaysUnsettled() {
    deficit.received(0, 10, SD);
    deficit.received(5, 10, SD);
    deficit.settle(report(RELAY, 9, 1, 0b001), SD, RD);
    assertThat(deficit.unsettledPackets()).isEqualTo(1);
    assertThat(deficit.chance()).isCloseTo(SD, within(1e-12));
  }

  @Test
  void aReportOnAnotherRelaySettlesNoneOfThisOnesPackets() {
    deficit.received(0, 10, SD);
    deficit.sent(10, RD);
    deficit.settle(report(RELAY + 1, 500, 1, 0b010), SD, RD);
    assertThat(deficit.chance()).isCloseTo(RD, within(1e-12));
  }

  private static ReportEntry report(long relay, int sequence, int rank, long overheard) {
    Report report = new Packet().report();
    report.begin(1, 0, 8, 1);
    report.setRelay(relay, sequence, LinkCounts.ZERO);
    report.setEntry(0, rank, overheard);
    return new ReportEntry().at(report, 0, RELAY);
  }
}
