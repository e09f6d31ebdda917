package batsnet.internal.cli.option;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.cli.Main;
import batsnet.internal.cli.Run;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

class SettingsTest {
  private static final String USABLE = "rate = 1kbit\nto = 127.0.0.1:1\n";

  @TempDir Path dir;
  private final Map<String, String> environment = new HashMap<>();

  @Command(name = "node", description = "Reports its options.")
  static final class Node implements Callable<Integer> {
    @Spec CommandSpec command;

    @Parameters(paramLabel = "FILE", arity = "0..1")
    String file;

    @Option(names = "--to", paramLabel = "HOST", required = true, converter = Converters.Peer.class)
    List<InetSocketAddress> to = new ArrayList<>();

    @Option(names = "--rate", paramLabel = "R", required = true, converter = Converters.Rate.class)
    long rate;

    @Option(names = "--once")
    boolean once;

    @Settings.Secret
    @Option(names = "--token")
    String token;

    @Mixin CodeOptions code;
    @Mixin Settings settings;

    @Override
    public Integer call() {
      var ports = to.stream().map(InetSocketAddress::getPort).toList();
      command.commandLine().getOut().printf("%s %d %b %d", ports, rate, once, code.batchSize());
      return 0;
    }
  }

  /** Runs with a settings file, whose name in the output is shortened to node.conf. */
  private Run run(String content, String flags) throws IOException {
    Path file = Files.writeString(dir.resolve("node.conf"), content);
    var args = new ArrayList<>(List.of("node", "--config", file.toString()));
    args.addAll(List.of(flags.split(" ")));
    Run run = Run.of(List.of(Node.class), environment, args.toArray(String[]::new));
    return new Run(
        run.status(), run.out().replace(dir + "/", ""), run.err().replace(dir + "/", ""));
  }

  @Test
  void flagsWinOverVariablesAndVariablesOverTheFile() throws IOException {
    String file = USABLE + "batch-size = 4\n";
    assertThat(run(file, "-").result()).isEqualTo("[1] 1000 false 4");
    environment.putAll(Map.of("BATSNET_BATCH_SIZE", "8", "BATSNET_RATE", ""));
    assertThat(run(file, "-").result()).isEqualTo("[1] 1000 false 8");
    assertThat(run(file, "--batch-size 32 -- -f").result()).isEqualTo("[1] 1000 false 32");
  }

  @Test
  void aRepeatableOptionComesWholeFromOneLayer() throws IOException {
    String file = USABLE + "to = 127.0.0.1:2, [::1]:3\n";
    assertThat(run(file, "f").result()).startsWith("[1, 2, 3]");
    environment.put("BATSNET_TO", "127.0.0.1:4 127.0.0.1:5");
    assertThat(run(file, "f").result()).startsWith("[4, 5]");
    assertThat(run(file, "f --to [::1]:6 --to [::1]:7").result()).startsWith("[6, 7]");
  }

  @Test
  void aFlagThatTakesOneValueWarnsIfItIsGivenMore() throws IOException {
    Run run = run(USABLE, "f --rate 2kbit --rate=3kbit --rate 4kbit --token a --token b");

    assertThat(run.out()).isEqualTo("[1] 4000 false 16");
    assertThat(run.err().lines())
        .containsExactly(
            "batsnet: warning: --rate takes one value; using the last that was given",
            "batsnet: warning: --token takes one value; using the last that was given");
    assertThat(run(USABLE, "--check --token a --token b").err()).containsOnlyOnce("--token takes");
    assertThat(run(USABLE, "f --rate 2kbit --once --once --to [::1] --to [::1]:7").err()).isEmpty();
  }

  @Test
  void eachLayerCanTurnASwitchOnOrOff() throws IOException {
    String file = USABLE + "once = Yes\n";
    assertThat(run(file, "f").result()).contains("true");
    assertThat(run(file, "f --once=false").result()).contains("false");
    environment.put("BATSNET_ONCE", "0");
    assertThat(run(file, "f").result()).contains("false");
    assertThat(run(file, "--once f").result()).contains("true");
  }

  @Test
  void aVariableCanNameTheFile() throws IOException {
    environment.put("BATSNET_CONFIG", Files.writeString(dir.resolve("other"), USABLE).toString());
    assertThat(Run.of(List.of(Node.class), environment, "node", "f").result()).startsWith("[1]");
    assertThat(run("to = [::1]\n", "f").refusal()).startsWith("missing --rate R");
  }

  @Test
  void aBadValueIsTracedToItsOrigin() throws IOException {
    assertThat(run(USABLE + "to = [::1]:0\n", "f").refusal()).startsWith("node.conf:3: to: '0' is");
    assertThat(run(USABLE + "once = maybe\n", "f").refusal()).startsWith("node.conf:3: once: 'may");
    assertThat(run(USABLE, "f --mtu 1").refusal()).startsWith("--mtu: '1' is not");
    environment.put("BATSNET_MTU", "2");
    assertThat(run(USABLE, "f").refusal()).startsWith("BATSNET_MTU: mtu: '2' is not");
  }

  @Test
  void aMistypedOrRepeatedNameInTheFileIsRefused() throws IOException {
    assertThat(run(USABLE + "onec = 1\n", "f").refusal()).contains(":3", "did you mean 'once'?");
    assertThat(run(USABLE + "rate = 2kbit\n", "f").refusal())
        .isEqualTo("node.conf:3: rate was already set at node.conf:1");
  }

  @Test
  void onlyAVariableThatNearlyNamesASettingDrawsAWarning() throws IOException {
    environment.putAll(Map.of("BATSNET_RAET", "1", "BATSNET_KERNEL", "java", "BATSNET_OUT", "x"));
    Run run = run(USABLE, "f");
    assertThat(run.status()).isZero();
    assertThat(run.err()).isEqualTo("batsnet: ignoring BATSNET_RAET; did you mean BATSNET_RATE?\n");
  }

  @Test
  void checkShowsEachSettingAndItsOriginButNoSecret() throws IOException {
    environment.put("BATSNET_TOKEN", "sesame");
    assertThat(run(USABLE + "to = ::1\n", "--check --mtu 1500 --once").result())
        .isEqualTo(
            """
            to          127.0.0.1:1, ::1  (node.conf:2, node.conf:3)
            rate        1kbit  (node.conf:1)
            once        true  (flag)
            token       hidden  (BATSNET_TOKEN)
            batch-size  16  (default)
            mtu         1500  (flag)
            verbose     false  (default)
            quiet       false  (default)
            """);
  }

  @Test
  void checkRefusesWhatARunWouldRefuse() throws IOException {
    assertThat(run("rate = 1kbit\n", "--check").refusal()).startsWith("missing --to HOST");
    assertThat(run(USABLE, "--check --onec").refusal()).startsWith("unknown option --onec");
  }

  @Test
  void receiveLeavesAloneTheVariablesOfSendAndStatus() {
    environment.putAll(Map.of("BATSNET_JSON", "true", "BATSNET_HTTP", "[fe80::2%absent0]"));
    Run run = Run.of(Main.COMMANDS, environment, "receive", "--out=-", "--insecure", "--check");
    assertThat(run.result()).containsPattern("json +false").containsPattern("http +none");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void helpWorksWhateverTheFileHolds() throws IOException {
    assertThat(run("nonsense = 1\n", "--help").result()).contains("--config FILE");
  }
}
