package batsnet.internal.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.cli.Run;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
  @Test
  void theJsonHasTheFieldsThatScriptsRelyOn() {
    String out = Run.batsnet("simulate", "--packets", "50", "--runs", "4", "--json").result();
    JsonObject json = JsonParser.parseString(out).getAsJsonObject();
    assertThat(json.keySet())
        .contains("efficiency", "ci95", "capacity", "overhead", "source_packets", "relay_packets");
    assertThat(json.get("runs").getAsInt()).isEqualTo(4);
    assertThat(json.get("failures").getAsInt()).isZero();
  }

  @Test
  void comparesEveryPolicyInOneTableAndOnePlot(@TempDir Path folder) {
    Path plot = folder.resolve("policies.svg");
    String table =
        Run.batsnet("simulate", "--packets=30,60", "--runs=2", "--compare", "--plot=" + plot)
            .result();
    assertThat(table).hasLineCount(9).contains("eager", "paper", "fixed", "forward");
    assertThat(plot).content().contains("eager", "forward", "capacity");
  }

  @Test
  void aDeadChannelFailsItsRuns() {
    Run run = Run.batsnet("simulate", "--packets=9", "--runs=1", "--loss-sr=1", "--loss-sd=1");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("1 of 1 runs did not deliver");
  }

  @ParameterizedTest
  @CsvSource({
    "--packets=0, --packets must be",
    "--runs=0, --runs must be",
    "--omega=0, --omega must be",
    "--feedback=idael, did you mean 'ideal'",
    "--burst=1.5, burst",
    "--plot=a.png, .svg"
  })
  void refusesWhatItCannotDo(String flag, String cause) {
    assertThat(Run.batsnet("simulate", "--packets=9", flag).refusal()).contains(cause);
  }
}
