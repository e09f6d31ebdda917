package batsnet.internal.cli.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import batsnet.internal.cli.Run;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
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
  void drawsEfficiencyAgainstHops(@TempDir Path folder) {
    Path plot = folder.resolve("hops.svg");
    String table =
        Run.batsnet(
                "simulate",
                "--packets=60",
                "--runs=2",
                "--relays=0,3",
                "--compare",
                "--plot=" + plot)
            .result();
    assertThat(table).hasLineCount(9).contains("relays");
    assertThat(plot).content().contains("hops from source to sink", "forward", "capacity");
  }

  @Test
  void nodesThatAreGivenNoRateFindThatOfTheLinks() {
    assertThat(simulate("--rate=auto", "--link-rate=3mbit").get("efficiency").getAsDouble())
        .isBetween(0.76, 0.86);
  }

  @Test
  void aDeadChannelFailsItsRuns() {
    Run run = Run.batsnet("simulate", "--packets=9", "--runs=1", "--loss-sr=1", "--loss-sd=1");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("1 of 1 runs did not deliver: no answer");
  }

  @Test
  void theNodesWarningsAreNotPrinted() {
    PrintStream original = System.err;
    var log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log));
    try {
      Run.batsnet("simulate", "--packets=3000", "--runs=1", "--feedback=none").result();
    } finally {
      System.setErr(original);
    }
    assertThat(log.toString(UTF_8)).isEmpty();
  }

  @Test
  void onASharedMediumSourceAndRelayDivideTheSlots() {
    JsonObject json = simulate("--medium=shared");
    assertThat(json.get("capacity").getAsDouble()).isCloseTo(0.84 / 1.8, within(1e-9));
    assertThat(json.get("efficiency").getAsDouble()).isBetween(0.35, 0.84 / 1.8);
  }

  @Test
  void aRateCapsTheNodesOnASharedChannelAndLeavesTheChannelAlone() {
    assertThat(simulate("--medium=shared", "--rate=2mbit"))
        .isEqualTo(simulate("--medium=shared", "--rate=2mbit", "--link-rate=12mbit"));
  }

  @Test
  void onWifiUnicastBeatsBroadcastAndNeitherPassesItsCapacity() {
    JsonObject unicast = simulate("--medium=wifi", "--unicast");
    JsonObject broadcast = simulate("--medium=wifi");
    JsonObject slow = simulate("--medium=wifi", "--broadcast-rate=1mbit");
    assertThat(unicast.get("goodput_bps").getAsDouble()).isBetween(7e6, 17e6);
    assertThat(broadcast.get("goodput_bps").getAsDouble()).isBetween(3e6, 6e6);
    assertThat(slow.get("goodput_bps").getAsDouble()).isBetween(0.4e6, 1e6);
    for (JsonObject json : List.of(unicast, broadcast, slow)) {
      assertThat(json.get("efficiency").getAsDouble())
          .isLessThan(json.get("capacity").getAsDouble());
    }
  }

  @Test
  void aRouteThatIsFoundLeavesOutTheRelayWhereTheSinkIsNear() {
    JsonObject found = simulate("--medium=wifi", "--snr-sd=25", "--find-route");
    assertThat(found.get("relay_packets").getAsDouble()).isZero();
    assertThat(found.get("efficiency").getAsDouble())
        .isStrictlyBetween(
            simulate("--medium=wifi", "--snr-sd=25", "--unicast").get("efficiency").getAsDouble(),
            found.get("capacity").getAsDouble());
  }

  @Test
  void aSignalFarBelowTheNoiseCarriesNothing() {
    Run run =
        Run.batsnet(
            "simulate", "--packets=9", "--runs=1", "--medium=wifi", "--snr-sr=-20", "--snr-sd=-20");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("1 of 1 runs did not deliver: no answer");
  }

  @ParameterizedTest
  @CsvSource({
    "--loss-sr=0.1, --loss-sr does not go with --medium wifi",
    "--link-rate=6mbit, --link-rate does not go with --medium wifi",
    "--snr-rd=61, between -30 and 60 dB",
    "--snr-rd=-31, between -30 and 60 dB",
    "--snr-sd=NaN, --snr-sd",
    "--broadcast-rate=7mbit, '1mbit, 6mbit, 12mbit or 24mbit'",
    "--omega=2, --omega needs --medium lines",
    "--tuning=oracle, needs --tuning live"
  })
  void refusesWhatDoesNotSuitWifi(String flag, String cause) {
    assertThat(Run.batsnet("simulate", "--packets=9", "--medium=wifi", flag).refusal())
        .contains(cause);
  }

  @Test
  void twoSourcesOfLossAreRefused() {
    assertThat(Run.batsnet("simulate", "--packets=9", "--schedule=a", "--loss-sr=0").refusal())
        .contains("both set the losses");
  }

  @Test
  void aRateBelowThatOfTheLinksLeavesSlotsEmpty() {
    assertThat(simulate("--rate=5mbit", "--link-rate=10mbit").get("efficiency").getAsDouble())
        .isCloseTo(0.42, within(0.03));
  }

  @ParameterizedTest
  @CsvSource({
    "--packets=0, --packets must be",
    "'--packets=1,000', commas part several sizes",
    "--runs=0, --runs must be",
    "--relays=9, is not between 0 and 8",
    "--sinks=17, between 1 and 16",
    "--unicast, --unicast needs --medium wifi",
    "--omega=0, --omega must be",
    "--feedback=idael, did you mean 'ideal'",
    "--burst=1.5, burst",
    "--plot=a.png, .svg"
  })
  void refusesWhatItCannotDo(String flag, String cause) {
    assertThat(Run.batsnet("simulate", "--packets=9", flag).refusal()).contains(cause);
  }

  private static JsonObject simulate(String... flags) {
    Stream<String> usual = Stream.of("simulate", "--packets=2000", "--runs=1", "--json");
    String[] args = Stream.concat(usual, Stream.of(flags)).toArray(String[]::new);
    return JsonParser.parseString(Run.batsnet(args).result()).getAsJsonObject();
  }
}
