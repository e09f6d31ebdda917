package batsnet.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

class PackageFilesTest {
  private static final Path SETTINGS = Path.of("src/main/deb/relay.conf");

  @TempDir Path folder;

  @Test
  void theManualHasEveryOptionUnderItsCommand() {
    List<String> sections = List.of(Reference.manual(Main.COMMANDS).split("\\.SS ", -1));
    for (int i = 0; i < Main.COMMANDS.size(); i++) {
      String section = sections.get(i + 1).replace("\\-", "-");
      for (OptionSpec option : new CommandLine(Main.COMMANDS.get(i)).getCommandSpec().options()) {
        assertThat(section).contains(String.join(", ", option.names()) + "\\fR");
      }
      assertThat(section).doesNotContain("${", "%%", "%n");
    }
  }

  @Test
  void bashCompletesCommandsOptionsAndValues() throws IOException {
    Files.writeString(folder.resolve("completion"), Reference.completion(Main.COMMANDS));

    assertThat(complete("batsnet doc")).isEqualTo("doctor");
    assertThat(complete("batsnet relay --obj")).isEqualTo("--objective");
    assertThat(complete("batsnet relay --policy ea")).isEqualTo("eager");
  }

  @Test
  void theShippedSettingsLackOnlyARadioOrASink() {
    Run bare = Run.batsnet("relay", "--config", SETTINGS.toString(), "--check");
    assertThat(bare.status()).isEqualTo(2);
    assertThat(bare.err()).contains("--interface", "--to");
    for (String flag : new String[] {"--interface=wlan0", "--to=127.0.0.1"}) {
      Run.batsnet("relay", "--config", SETTINGS.toString(), flag, "--check").result();
    }
  }

  @Test
  void everyCommentedSettingIsOneThatTheRelayTakes() throws IOException {
    String all = Files.readString(SETTINGS).replaceAll("(?m)^#(?=[a-z])", "");
    Path file = Files.writeString(folder.resolve("relay.conf"), all);

    assertThat(Run.batsnet("relay", "--config", file.toString(), "--check").result())
        .contains("10.77.0.3", "wlan0");
  }

  @Test
  void everyCommentedSettingIsOneThatTheInboxTakes() throws IOException {
    String all =
        Files.readString(SETTINGS.resolveSibling("inbox.conf")).replaceAll("(?m)^#(?=[a-z])", "");
    Path file = Files.writeString(folder.resolve("inbox.conf"), all);

    assertThat(Run.batsnet("receive", "--config", file.toString(), "--check").result())
        .contains("/var/lib/batsnet-inbox", "wlan0");
  }

  @Test
  void theOutboxDeletesNothingUntilItIsToldWhoMustHaveIt() throws IOException {
    Path shipped = SETTINGS.resolveSibling("outbox.conf");
    assertThat(Run.batsnet("send", "--config", shipped.toString(), "--check").err())
        .contains("--remove-source-files needs --to-node");
    Path file =
        Files.writeString(
            folder.resolve("outbox.conf"),
            Files.readString(shipped).replaceAll("(?m)^#(?=[a-z])", ""));
    assertThat(Run.batsnet("send", "--config", file.toString(), "--check").result())
        .contains("base", "trap1");
  }

  @ParameterizedTest
  @CsvSource({"vehicle.conf, send", "base.conf, receive"})
  void everyCommentedSettingIsOneThatTheEndsOfStreamsTake(String name, String command)
      throws IOException {
    String all = Files.readString(SETTINGS.resolveSibling(name)).replaceAll("(?m)^#(?=[a-z])", "");
    Path file = Files.writeString(folder.resolve(name), all);

    assertThat(Run.batsnet(command, "--config", file.toString(), "--check").result())
        .contains("video=udp://", "mavlink=udp://", "ip=tun://bats0");
  }

  @Test
  void theServicesCheckTheirKeysToo() throws IOException {
    for (String unit : List.of("relay", "inbox", "outbox", "vehicle", "base")) {
      assertThat(Files.readString(SETTINGS.resolveSibling("batsnet-" + unit + ".service")))
          .containsPattern("(?m)^ExecCondition=.* --check --strict$");
    }
  }

  private String complete(String line) throws IOException {
    String script =
        """
        . ./completion
        COMP_LINE=$1 COMP_WORDS=($1)
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _complete_batsnet
        echo "${COMPREPLY[*]}"
        """;
    Process bash =
        new ProcessBuilder("bash", "-c", script, "bash", line).directory(folder.toFile()).start();
    return String.join("\n", bash.inputReader().lines().toList()).strip();
  }
}
