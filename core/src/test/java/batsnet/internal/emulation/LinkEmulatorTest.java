package batsnet.internal.emulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.core.BadInputException;
import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.emulation.file.TraceReader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkEmulatorTest {
  private static final int SOURCE = 0;
  private static final int RELAY = 1;
  private static final int SINK = 2;
  private static final int PACKETS = 200_000;
  private static final LinkSettings PAPER = LinkSettings.independent(new PerLink(0.2, 0.2, 0.8));
  private static final LinkSettings CLEAN = LinkSettings.independent(new PerLink(0, 0, 0));

  @ParameterizedTest(name = "loss {0}, burst {1}")
  @CsvSource({"0.2, 0, 1.25", "0.8, 0, 5", "0.2, 1, 1", "0.2, 8, 8", "0.8, 4, 4", "0.8, 20, 20"})
  void losesTheShareAskedForInRunsOfTheLengthAskedFor(double loss, double burst, double meanRun) {
    var emulator =
        new LinkEmulator(LinkSettings.independent(new PerLink(0, loss, 0)).withBurst(burst), 1);

    for (boolean towardSink : List.of(true, false)) {
      BitSet lost =
          lost(
              towardSink ? emulator.between(RELAY, SINK) : emulator.between(SINK, RELAY),
              PACKETS,
              0);

      assertThat(share(lost)).isCloseTo(loss, within(0.01));
      assertThat(meanRun(lost)).isCloseTo(meanRun, withinPercentage(5));
    }
  }

  @ParameterizedTest
  @CsvSource({"0", "8"})
  void lossesOfZeroAndOneAreExact(double burst) {
    var emulator =
        new LinkEmulator(LinkSettings.independent(new PerLink(0, 0, 1)).withBurst(burst), 1);

    assertThat(share(lost(emulator.between(SOURCE, RELAY), PACKETS, 0))).isZero();
    assertThat(share(lost(emulator.between(SOURCE, SINK), PACKETS, 0))).isOne();
  }

  @Test
  void aChainHasTheFirstHopsLossThenTheLaterOnesAndEachSinkLosesItsOwnPackets() {
    var links = LinkSettings.independent(new PerLink(0.1, 0.3, 0.7));
    var chain = new LinkEmulator(links, new Topology(3, 2), 1);
    assertThat(IntStream.range(0, 4).mapToObj(site -> chain.between(site, site + 1).lossAt(0)))
        .containsExactly(0.1, 0.3, 0.3, 0.3);
    assertThat(chain.between(5, 2).lossAt(0)).isEqualTo(0.7);
    assertThat(chain.between(1, 5)).isNull();
    assertThat(lost(chain.between(3, 4), 100, 0)).isNotEqualTo(lost(chain.between(3, 5), 100, 0));
  }

  @Test
  void aDirectionDependsOnlyOnTheSeedAndItsOwnPackets() {
    var busy = new LinkEmulator(PAPER, 1);
    BitSet otherLink = lost(busy.between(SOURCE, RELAY), 500, 0);
    BitSet otherWay = lost(busy.between(SINK, RELAY), 500, 0);

    assertThat(lost(busy.between(RELAY, SINK), 500, 0))
        .isEqualTo(lost(new LinkEmulator(PAPER, 1).between(RELAY, SINK), 500, 0))
        .isNotIn(
            otherLink, otherWay, lost(new LinkEmulator(PAPER, 2).between(RELAY, SINK), 500, 0));
  }

  @Test
  void delaysHoldsBackAndRepeats() {
    LinkSettings settings =
        CLEAN.withDelay(Duration.ofNanos(20)).withReorder(0.1, Duration.ofNanos(5));
    LinkEmulator.Direction link =
        new LinkEmulator(settings.withDuplicate(0.25), 1).between(SOURCE, RELAY);
    List<Long> delays = new ArrayList<>();

    for (int i = 0; i < 20_000; i++) {
      link.carry(0, delays::add);
    }

    assertThat(delays.stream().distinct()).containsOnly(20L, 25L);
    assertThat(delays.size()).isCloseTo(25_000, withinPercentage(1));
    assertThat(Collections.frequency(delays, 25L)).isCloseTo(2500, withinPercentage(6));
  }

  @Test
  void aRampKeepsItsBursts() {
    var emulator = new LinkEmulator(CLEAN.withBurst(8), 1);
    var lost = new BitSet();

    for (int i = 0; i < PACKETS; i++) {
      emulator.setLoss(Link.SR, 0.4 * i / PACKETS);
      lost.set(i, lost(emulator.between(SOURCE, RELAY), 1, 0).get(0));
    }

    assertThat(share(lost)).isCloseTo(0.2, within(0.01));
    assertThat(meanRun(lost)).isCloseTo(8, withinPercentage(5));
  }

  @Test
  void followsASchedule() {
    var schedule =
        new LossSchedule(
            List.of(
                new LossSchedule.Row(Duration.ZERO, new PerLink(0, 0, 0)),
                new LossSchedule.Row(Duration.ofNanos(100), new PerLink(0.5, 0, 0))));
    LinkEmulator.Direction link =
        new LinkEmulator(LinkSettings.of(schedule), 1).between(SOURCE, RELAY);

    assertThat(share(lost(link, PACKETS, 99))).isZero();
    assertThat(share(lost(link, PACKETS, 100))).isCloseTo(0.5, within(0.01));
  }

  @Test
  void tracesLoopWithBothEndsOfABroadcastInStep() {
    var traces = TraceReader.parse("t", link -> "1110010".getBytes(UTF_8));
    var emulator = new LinkEmulator(LinkSettings.of(traces), 1);

    BitSet lost = lost(emulator.between(SOURCE, RELAY), 70, 0);

    assertThat(lost.cardinality()).isEqualTo(30);
    assertThat(lost.get(7, 70)).isEqualTo(lost.get(0, 63));
    assertThat(lost(emulator.between(SOURCE, SINK), 70, 0)).isEqualTo(lost);
  }

  @Test
  void aLossSetByHandReplacesATrace() {
    var emulator =
        new LinkEmulator(LinkSettings.of(TraceReader.parse("t", link -> "10".getBytes(UTF_8))), 1);

    emulator.setLoss(Link.RD, 0);

    assertThat(emulator.loss(0)).isEqualTo(new PerLink(0.5, 0, 0.5));
    assertThat(share(lost(emulator.between(RELAY, SINK), PACKETS, 0))).isZero();
  }

  @Test
  void aLossSetByHandStretchesBurstsThatAreTooShortForIt() {
    var emulator = new LinkEmulator(CLEAN.withBurst(2), 1);

    emulator.setLoss(Link.SR, 0.9);

    BitSet lost = lost(emulator.between(SOURCE, RELAY), PACKETS, 0);
    assertThat(share(lost)).isCloseTo(0.9, within(0.01));
    assertThat(meanRun(lost)).isCloseTo(9, withinPercentage(5));
  }

  @ParameterizedTest
  @CsvSource({
    "3.999, 'a burst length of 3.99 is impossible on link sd, which loses 80%; the least possible"
        + " is 4'",
    "0.5, 'on link sr, which loses 20%; the least possible is 1'",
    "-1, is impossible",
    "NaN, must be a number"
  })
  void refusesAnImpossibleBurstLength(double burst, String cause) {
    assertThatThrownBy(() -> PAPER.withBurst(burst))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void refusesOtherImpossibleSettings() {
    assertThatThrownBy(() -> PAPER.withDelay(Duration.ofHours(2)))
        .hasMessage("the delay must be from 0 to one hour");
    assertThatThrownBy(() -> PAPER.withReorder(0.1, Duration.ofNanos(-1)))
        .hasMessageContaining("held must be from 0");
    assertThatThrownBy(() -> PAPER.withDuplicate(1.5))
        .hasMessage("the chance of a duplicate must be from 0 to 1, not 1.5");
    assertThatThrownBy(() -> new LinkEmulator(PAPER, 1).setLoss(Link.SD, Double.NaN))
        .hasMessage("the loss on link sd must be from 0 to 1, not NaN");
  }

  private static BitSet lost(LinkEmulator.Direction direction, int packets, long elapsedNs) {
    var lost = new BitSet();
    lost.set(0, packets);
    for (int i = 0; i < packets; i++) {
      int packet = i;
      direction.carry(elapsedNs, delayNs -> lost.clear(packet));
    }
    return lost;
  }

  private static double share(BitSet lost) {
    return (double) lost.cardinality() / PACKETS;
  }

  private static double meanRun(BitSet lost) {
    return (double) lost.cardinality() / lost.stream().filter(i -> !lost.get(i + 1)).count();
  }
}
