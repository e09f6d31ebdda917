package batsnet.internal.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import batsnet.internal.cli.Run;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SweepTest {
  @TempDir private Path folder;

  @Test
  void oneRunDrawsBothOfThePapersFiguresAndWritesTheirCurves() throws IOException {
    Path svg = folder.resolve("paper.svg");
    List<Map<String, String>> rows =
        csv("plan --packets 512,100,256 --batch-size 8,16 --plot " + svg);

    assertThat(svg)
        .content(UTF_8)
        .contains("objectives, M = 8", "objectives, M = 16", "optimum, M = 8", "optimum, M = 16")
        .contains("F = 100<", "F = 256<", "F = 512<", "optimum: 0.7414 at t_avg = 14.1");
    assertThat(
            rows.stream()
                .map(row -> row.get("figure") + row.get("packets") + "/" + row.get("batch_size"))
                .distinct())
        .containsExactly(
            "objectives100/8",
            "objectives256/8",
            "objectives512/8",
            "zigzag100/8",
            "objectives100/16",
            "objectives256/16",
            "objectives512/16",
            "zigzag100/16");
    assertThat(rows)
        .allMatch(row -> number(row, "time_efficiency") <= number(row, "source_limit") + 1e-9);
  }

  @ParameterizedTest
  @CsvSource({
    "plan, loss-rd, loss_rd, 10%:30%:10%, 0.3, time_efficiency",
    "plan, batch-size, batch_size, '8,4,12', 12, time_efficiency",
    "plan, t-avg, t_avg, 6:14:4, 14, time_efficiency",
    "simulate --runs 3, loss-sr, loss_sr, 0.1:0.3:0.1, 0.3, efficiency",
    "simulate --runs 3, batch-size, batch_size, 4:12:4, 12, efficiency"
  })
  void aStepGivesWhatARunOfItsOwnDoes(
      String command, String setting, String column, String values, String last, String figure)
      throws IOException {
    List<Map<String, String>> rows =
        csv(command + " --packets 100 --sweep " + setting + "=" + values);
    String alone = run(command + " --packets 100 --json --" + setting + " " + last).result();

    assertThat(rows).hasSize(3);
    assertThat(number(rows.get(2), column)).isCloseTo(Double.parseDouble(last), within(1e-9));
    assertThat(number(rows.get(2), figure))
        .isEqualTo(JsonParser.parseString(alone).getAsJsonObject().get(figure).getAsDouble())
        .isNotEqualTo(number(rows.get(0), figure));
  }

  @Test
  void aSimulatedRelaySendsWhatIsSwept() throws IOException {
    var rows = csv("simulate --packets 2000 --runs 2 --policy paper --sweep t-avg=4,12");
    for (Map<String, String> row : rows) {
      assertThat(16 * number(row, "relay_packets") / number(row, "source_packets"))
          .isCloseTo(number(row, "pinned_t_avg"), withinPercentage(15));
    }
  }

  @Test
  void aDeadChannelIsAPointOfTheCurve() throws IOException {
    var rows =
        csv(
            "plan --packets 100 --loss-sd 1 --sweep loss-rd=0.5,1 --plot "
                + folder.resolve("a.svg"));
    assertThat(number(rows.get(1), "time_efficiency")).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "plan --sweep loss-rd, is not NAME=VALUES",
    "plan --sweep los-rd=0, did you mean 'loss-rd'?",
    "plan --sweep loss-rd=0:2:1, is not a probability",
    "plan --sweep loss-rd=0:1, is not FROM:TO:STEP",
    "plan --sweep t-avg=3:1:1, is not FROM:TO:STEP",
    "plan --sweep t-avg=1:3:0, is not FROM:TO:STEP",
    "plan --sweep t-avg=0:9:1e-9, at most 1000 values",
    "plan --sweep t-avg=300, --t-avg can be at most",
    "plan --sweep M=4.5, a whole number from 4 to 64",
    "plan --sweep loss-rd=0 --loss-rd 0.1, both set loss-rd",
    "simulate --sweep t-avg=3 --policy fixed, has no t-avg",
    "simulate --sweep loss-rd=0 --medium wifi, no loss rates"
  })
  void refusesWhatCannotBeSwept(String words, String cause) {
    assertThat(run(words + " --packets 9").refusal()).contains(cause);
  }

  private List<Map<String, String>> csv(String words) throws IOException {
    Path file = folder.resolve("curves.csv");
    run(words + " --csv " + file).result();
    List<String[]> lines =
        Files.readAllLines(file).stream().map(line -> line.split(",", -1)).toList();
    String[] header = lines.get(0);
    return lines.stream()
        .skip(1)
        .map(
            cells ->
                IntStream.range(0, header.length)
                    .boxed()
                    .collect(Collectors.toMap(i -> header[i], i -> cells[i])))
        .toList();
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  private static Run run(String words) {
    return Run.batsnet(words.split(" "));
  }
}
