package batsnet.internal.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.cli.Run;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanCommandTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "--packets 100, batches, 8, 0",
    "--packets 100, t_avg, 14.17, 0.05",
    "--packets 100, expected_rank, 13.22, 0.01",
    "--packets 100, time_efficiency, 0.7414, 0.0001",
    "--packets 100, upper_bound, 0.8370, 0.0001",
    "--packets 100 --omega 2, capacity, 0.42, 1e-9",
    "--packets 100 --batch-size 8 --t-avg 7.03, idle_per_batch, 1.4421, 0.0001",
    "--packets 100 --batch-size 8 --t-avg 7.03, idle_per_batch_monte_carlo, 1.4421, 0.01",
    "--packets 100 --objective packets, packet_efficiency, 0.448, 0.001",
    "--packets 100 --loss-sr 100%, time_efficiency, 0.2, 1e-9",
    "--packets 1000000000, time_efficiency, 0.837, 0.001"
  })
  void jsonGivesTheModelsFigures(String options, String field, double value, double tolerance) {
    assertThat(json(options).get(field).getAsDouble()).isCloseTo(value, within(tolerance));
  }

  @Test
  void theVectorHasAnEntryForEveryRank() {
    assertThat(json("--packets 3 --batch-size 64").getAsJsonArray("t")).hasSize(65);
  }

  @Test
  void aTinyInputIsNotCreditedWithAWholeBatch() {
    assertThat(plan("--packets 3").result()).contains("of which 0.1061 are wanted");
    assertThat(plan("--packets 512").result()).doesNotContain("wanted");
  }

  @Test
  void burstsReachTheModel() {
    assertThat(json("--packets 512 --burst 8").get("upper_bound").getAsDouble()).isLessThan(0.8);
  }

  @Test
  void theSummaryFitsATerminal() {
    String summary = plan("--packets 512 --batch-size 64").result();

    assertThat(summary).containsPattern("Capacity +0.8400");
    assertThat(summary.lines()).allMatch(line -> line.length() <= 80);
  }

  @ParameterizedTest
  @CsvSource({
    "--packets 0, --packets must be from 1",
    "--packets 9 --omega 0, --omega must be from",
    "--packets 9 --loss-rd 1 --loss-sd 1, nothing can reach the sink",
    "--packets 9 --loss-sd 1 --t-avg 0, nothing reaches the sink with --t-avg 0",
    "--packets 9 --t-avg 300, --t-avg can be at most 255.99",
    "--packets 9 --burst 2, a burst length of 2 is impossible",
    "--packets 9 --plot plan.png, must end in .svg"
  })
  void refusesWhatHasNoAnswer(String options, String cause) {
    assertThat(plan(options).refusal()).contains(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "--t-avg, 16, this plan: 0.7",
    "--objective, packets, this plan: 0.4482",
    "--loss-sd, 0.8, optimum: 0.7414 at t_avg = 14.1",
    "--loss-sd, 0, optimum: 1.0000 at t_avg = 0.00"
  })
  void thePlotMarksThePlan(String option, String value, String mark) {
    Path file = folder.resolve("plan.svg");

    Run.batsnet("plan", "--packets", "100", option, value, "--plot", file.toString()).result();

    assertThat(file).content(UTF_8).contains("E1,", "E2,", "zigzag", mark);
  }

  @Test
  void aPlotThatCannotBeWrittenNamesTheFile() {
    String file = folder.resolve("missing/plan.svg").toString();

    assertThat(Run.batsnet("plan", "--packets", "9", "--plot", file).failure()).contains(file);
  }

  private static Run plan(String options) {
    return Run.batsnet(("plan " + options).split(" "));
  }

  private static JsonObject json(String options) {
    return JsonParser.parseString(plan(options + " --json").result()).getAsJsonObject();
  }
}
