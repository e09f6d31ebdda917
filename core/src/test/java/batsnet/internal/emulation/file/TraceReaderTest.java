package batsnet.internal.emulation.file;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.emulation.CutSetBound;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.emulation.MediumKind;
import batsnet.internal.emulation.Topology;
import batsnet.internal.emulation.Traces;
import batsnet.internal.text.Refusal;
import batsnet.internal.text.Variant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class TraceReaderTest {
  private static final CutSetBound BOUND = new CutSetBound(Topology.TRIANGLE, MediumKind.LINES, 1);

  @TempDir private Path folder;

  @ParameterizedTest
  @EnumSource
  void everyVariantGivesTheSameFrames(Variant variant) {
    assertThat(tenFrames(TraceReader.parse("t", link -> variant.of("110\n10\n"))))
        .isEqualTo("1101011010");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1,1,0,1,0", "1;1;0\t1 0", "\"1\"\n\"1\"\n010", "Run 101\n110 # 1 lost\n10"})
  void separatorsTitlesAndCommentsHoldNoFrames(String text) {
    assertThat(tenFrames(parse(text, text, text))).isEqualTo("1101011010");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          11/1x             | t/rd.txt:2: 'x' is neither 1 (received) nor 0 (lost)
          l1010/11          | t/rd.txt:1: 'l' is neither
          l1010 # calm/11   | t/rd.txt:1: 'l' is neither
          11/the end        | t/rd.txt:2: 't' is neither
          0.25              | t/rd.txt:1: '.' is neither
          Only a title      | t/rd.txt: no frames
          """)
  void aRefusalGivesTheLineAndTheCause(String lines, String message) {
    assertThat(Refusal.of(() -> parse("1", lines.replace('/', '\n'), "1"))).startsWith(message);
  }

  @Test
  void bothEndsOfTheBroadcastMustHaveTheSameFrames() {
    assertThat(Refusal.of(() -> parse("110", "1", "10")))
        .startsWith("t/sd.txt: 2 frames, but sr.txt has 3");
  }

  @Test
  void capacityCountsTheFramesThatNeitherRelayNorSinkHeard() {
    assertThat(parse("1100", "1", "1100").meanCapacity(0, BOUND)).isCloseTo(0.5, within(1e-9));
    assertThat(parse("1100", "1", "0011").meanCapacity(0, BOUND)).isCloseTo(1, within(1e-9));
    assertThat(parse("1100", "1", "1111").meanCapacity(0, BOUND)).isCloseTo(1, within(1e-9));
  }

  @Test
  void tracesHaveTheirOwnBursts() {
    assertThat(Refusal.of(() -> LinkSettings.of(parse("1", "1", "1")).withBurst(8)))
        .contains("cannot be set for traces");
  }

  @Test
  void readsAFolderWhoseNamesAreInCapitals() throws IOException {
    Path file = Files.writeString(folder.resolve("sr.txt"), "1110");
    Files.writeString(folder.resolve("RD.TXT"), "10");
    assertThat(Refusal.of(() -> TraceReader.read(folder))).contains("sd.txt", "no such file");
    assertThat(Refusal.of(() -> TraceReader.read(file))).contains("sr.txt: not a folder");

    Files.writeString(folder.resolve("SD.txt"), "0001");

    assertThat(TraceReader.read(folder).lossAt(0)).isEqualTo(new PerLink(0.25, 0.5, 0.75));
  }

  @Test
  void theLimitIs8MegabytesForEachFile() {
    String full = "10".repeat(4_000_000);

    assertThat(parse("1", full, "1").lossAt(0).rd()).isEqualTo(0.5);
    assertThat(Refusal.of(() -> parse("1", full + "1", "1")))
        .isEqualTo("t/rd.txt: too big; the limit is 8 MB");
  }

  private static String tenFrames(Traces traces) {
    return IntStream.range(0, 10)
        .mapToObj(frame -> traces.loses(Link.RD, frame) ? "0" : "1")
        .collect(joining());
  }

  private static Traces parse(String... srRdSd) {
    return TraceReader.parse("t", link -> Variant.PLAIN.of(srRdSd[link.ordinal()]));
  }
}
