package batsnet.internal.emulation.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.core.PerLink;
import batsnet.internal.emulation.CutSetBound;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.LossSchedule;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.emulation.Topology;
import batsnet.internal.text.Refusal;
import batsnet.internal.text.Variant;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ScheduleReaderTest {
  private static final CutSetBound BOUND = new CutSetBound(Topology.TRIANGLE, MediumKind.LINES, 1);

  private static final String HEADER = "seconds,loss_sr,loss_rd,loss_sd\n";
  private static final String SAMPLE = HEADER + "0,0.2,0.2,0.8\n1.5,0.1,0.4,0.7\n";
  private static final long STEP_NS = 1_500_000_000;

  @ParameterizedTest
  @EnumSource
  void everyVariantGivesTheSameSchedule(Variant variant) {
    assertIsTheSample(ScheduleReader.parse("f.csv", variant.of(SAMPLE)));
  }

  static Stream<String> readsATableHoweverItIsLaidOut() {
    return Stream.of(
        SAMPLE.replace(',', '\t'),
        SAMPLE.replace(',', ';'),
        SAMPLE.replace(",", " , "),
        SAMPLE.replace(',', ';').replace('.', ','),
        SAMPLE.replace(',', '\t').replace('.', ','),
        SAMPLE.replaceAll("0\\.(\\d)", "$10%"),
        SAMPLE.replaceAll("[^,\n]+", "\"$0\"").replace('.', ','),
        SAMPLE.replace("\n", ",\n") + ",,,,\n",
        SAMPLE.replace(HEADER, "SECONDS,Loss SR,loss-rd,LossSd\n"),
        SAMPLE.replace("1.5", "#1,0,0,0\n# TUNNEL!\n  # the 5\" mast\n1500ms"),
        "sep=,\n\"Trial 3,,,\n# was: seconds,loss_sd,loss_rd,loss_sr,seconds\n" + SAMPLE,
        """
        loss_sd,note,loss_rd,loss_sr,seconds
        0.8,"dry,
        calm",0.2,0.2,0
        0.7,rain,0.4,0.1,1.5
        """);
  }

  @ParameterizedTest
  @MethodSource
  void readsATableHoweverItIsLaidOut(String text) {
    assertIsTheSample(parse(text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          9,20,0,0      | loss_sr: '20' is not a probability
          9,0,,0        | loss_rd has no value
          9,0,0         | loss_sd has no value
          9,0,2,0,2,0,8 | more cells than the header has; with decimal commas
          -9,0,0,0      | seconds: '-9' is negative
          1,0,0,0       | times must rise, but 1s follows 1.5s
          1.5,0,0,0     | times must rise
          9,"0,0,0      | a quotation mark is unmatched
          '#DIV/0!,0,0,0' | seconds: '#DIV/0!' is not a number
          '#N/A,0,0,0'    | seconds: '#N/A' is not a number
          """)
  void aBadRowIsRefusedWithItsLineAndTheCause(String row, String cause) {
    String text = "Title\n" + SAMPLE + "\n# comment\n" + row + "\n99,0,0,0";

    assertThat(Refusal.of(() -> parse(text))).startsWith("f.csv:7: " + cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                                       | 1: no header
          0,0.2,0.2,0.8                            | 1: no header
          seconds,loss_sr,loss_rd,loss_sd          | 1: no rows follow the header
          seconds,loss_sr,loss_rd                  | 1: no column loss_sd; a schedule needs
          secnods,loss_sr,loss_rd,loss_sd          | 1: no column seconds; is 'secnods' meant
          seconds,loss_sr,loss_sr,loss_sd          | 1: the column loss_sr appears twice
          seconds,loss_sr,loss_rd,loss_sd/5,0,0,0  | 2: the first row must be at 0 seconds
          seconds;loss_sr;loss_rd;loss_sd/0;12,5%;0;0/1.200;0;0;0 | 3: seconds: '1.200' is ambiguous
          """)
  void aBadTableIsRefusedWithItsLineAndTheCause(String lines, String cause) {
    assertThat(Refusal.of(() -> parse(lines.replace('/', '\n')))).startsWith("f.csv:" + cause);
  }

  @Test
  void anImpossibleBurstLengthNamesTheRow() {
    LinkSettings links = LinkSettings.of(parse(SAMPLE + "9,0,0.9,0"));

    assertThat(Refusal.of(() -> links.withBurst(4)))
        .startsWith("f.csv:4: a burst length of 4 is impossible on link rd");
  }

  @Test
  void meanCapacityWeighsEachRowByItsTime() {
    LossSchedule schedule = parse(SAMPLE);

    assertThat(schedule.meanCapacity(0, BOUND)).isCloseTo(0.84, within(1e-9));
    assertThat(schedule.meanCapacity(3 * STEP_NS, BOUND))
        .isCloseTo((0.84 + 2 * 0.9) / 3, within(1e-9));
  }

  @Test
  void holdsTwoDaysAtARowPerSecondButNoMoreThan8Megabytes() {
    var text = new StringBuilder(HEADER);
    LongStream.range(0, 172_800).forEach(second -> text.append(second + ",0.125,0.125,0.125\n"));

    assertThat(parse(text + "172800,1,1,1").lossAt(Long.MAX_VALUE).sr()).isOne();
    assertThat(Refusal.of(() -> ScheduleReader.parse("f.csv", new byte[8_000_001])))
        .isEqualTo("f.csv: too big; the limit is 8 MB");
  }

  private static void assertIsTheSample(LossSchedule schedule) {
    var first = new PerLink(0.2, 0.2, 0.8);
    var second = new PerLink(0.1, 0.4, 0.7);
    assertThat(LongStream.of(0, STEP_NS - 1, STEP_NS, Long.MAX_VALUE).mapToObj(schedule::lossAt))
        .containsExactly(first, first, second, second);
  }

  private static LossSchedule parse(String text) {
    return ScheduleReader.parse("f.csv", Variant.PLAIN.of(text));
  }
}
