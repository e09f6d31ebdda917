package batsnet.internal.cli.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import batsnet.core.PerLink;
import batsnet.internal.emulation.LinkSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

class LinkOptionsTest {
  static final class Emulate {
    @Mixin LinkOptions links;
  }

  private static LinkSettings settings(String... args) {
    var command = new Emulate();
    var line = new CommandLine(command);
    Converters.register(line);
    line.parseArgs(args);
    return command.links.settings();
  }

  @Test
  void theDefaultIsThePapersChannel() {
    assertThat(settings().lossAt(0)).isEqualTo(new PerLink(0.2, 0.2, 0.8));
  }

  @Test
  void eachFlagReachesItsSetting() {
    String flags =
        "--loss-sr 10% --loss-rd 0.3 --loss-sd 0.5 --burst 4 --delay 20ms"
            + " --reorder 1% --hold-back 2ms --duplicate 0.02";
    assertThat(settings(flags.split(" ")))
        .isEqualTo(
            LinkSettings.independent(new PerLink(0.1, 0.3, 0.5))
                .withBurst(4)
                .withDelay(Duration.ofMillis(20))
                .withReorder(0.01, Duration.ofMillis(2))
                .withDuplicate(0.02));
  }

  @Test
  void lossesCanComeFromAScheduleOrFromTraces(@TempDir Path dir) throws IOException {
    Path schedule = dir.resolve("steps.csv");
    Files.writeString(schedule, "seconds,loss_sr,loss_rd,loss_sd\n0,0,0.5,1\n");
    Files.writeString(dir.resolve("sr.txt"), "1110");
    Files.writeString(dir.resolve("rd.txt"), "1100");
    Files.writeString(dir.resolve("sd.txt"), "1000");
    assertThat(settings("--schedule=" + schedule).lossAt(0)).isEqualTo(new PerLink(0, 0.5, 1));
    assertThat(settings("--traces=" + dir).lossAt(0)).isEqualTo(new PerLink(0.25, 0.5, 0.75));
  }

  @ParameterizedTest
  @CsvSource({
    "--schedule, --loss-rd",
    "--traces, --loss-sd",
    "--traces, --schedule",
    "--traces, --burst"
  })
  void twoSourcesOfLossAreRefused(String flag, String rival) {
    assertThatThrownBy(() -> settings(flag, "1", rival, "1"))
        .hasMessageStartingWith(flag + " and " + rival);
  }
}
