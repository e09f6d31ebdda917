package batsnet.internal.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.core.PerLink;
import batsnet.internal.cli.Run;
import batsnet.internal.emulation.file.TraceReader;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TestbedCommandTest {
  @Test
  void aRecordingOfTheTestbedReplaysItsLosses(@TempDir Path traces) {
    // The flow must outlast the relay's first exchange with its next hop, across a lossy link.
    Run.batsnet("testbed", "--size", "9MB", "--loss-rd", "40%", "--record", traces.toString())
        .result();
    PerLink loss = TraceReader.read(traces).lossAt(0);

    assertThat(loss.sr()).isCloseTo(0.2, within(0.1));
    assertThat(loss.rd()).isCloseTo(0.4, within(0.1));
    assertThat(loss.sd()).isCloseTo(0.8, within(0.1));
  }

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--policy=paper",
        "--mtu=9000",
        "--delay=10ms",
        "--loss-sr=1",
        "--medium=shared",
        "--medium=wifi",
        "--medium=wifi --unicast --relays=2 --sinks=2",
        "--rate=auto",
        "--find-route --relays=2",
        "--find-route --medium=wifi",
        "--relays=3",
        "--sinks=3"
      })
  void copiesAFileExactlyOverRealSockets(String flags) throws IOException {
    byte[] content = new byte[300_000];
    new SplittableRandom(1).nextBytes(content);
    Path input = Files.write(folder.resolve("input"), content);
    Path copy = Files.writeString(folder.resolve("copy"), "an earlier copy");
    Stream<String> usual = Stream.of("testbed", "--input=" + input, "--output=" + copy, "--json");
    String[] args = Stream.concat(usual, Stream.of(flags.split(" "))).toArray(String[]::new);
    String out = Run.batsnet(args).result();
    assertThat(copy).hasBinaryContent(content);
    JsonObject json = JsonParser.parseString(out).getAsJsonObject();
    assertThat(json.get("ok").getAsBoolean()).isTrue();
    assertThat(json.get("bytes").getAsLong()).isEqualTo(content.length);
    assertThat(json.getAsJsonArray("t")).hasSize(17);
    assertThat(json.getAsJsonObject("measured_loss").keySet()).containsExactly("sr", "rd", "sd");
    assertThat(json.keySet())
        .contains("seconds", "efficiency", "capacity", "kernel", "measured_links");
  }

  @Test
  void theSummaryIsForPeople() {
    assertThat(Run.batsnet("testbed", "--size=0").result())
        .contains("0 B", "verified", "Goodput", "capacity", "Measured loss", "t-vector", "Kernel");
  }

  @Test
  void aFirstGuessIsNotShownAsMeasured() {
    assertThat(Run.batsnet("testbed", "--size=0", "--loss-sr=1", "--loss-sd=0").result())
        .contains("source-relay unknown");
  }

  @ParameterizedTest
  @CsvSource({
    "--loss-sr=1.5, --loss-sr",
    "--input=no-such-file, no such file",
    "--relays=9, is not between 1 and 8",
    "--rate=20furlongs, furlongs",
    "--output=no-such-folder/copy, no such folder"
  })
  void namesTheCauseOfBadInputInOneLine(String flag, String cause) {
    assertThat(Run.batsnet("testbed", flag).refusal()).contains(cause);
  }
}
