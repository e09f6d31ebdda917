package batsnet.internal.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.cli.Run;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The service runs {@code --check --strict} before any interface is up, and stays down if it fails.
 */
class CheckAtBootTest {
  @TempDir static Path keys;

  @BeforeAll
  static void makeKeys() {
    Run.batsnet("keygen", keys.toString()).result();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--to=fe80::3%absent0",
        "--listen=[fe80::2%absent0]:9",
        "--group=ff02::77%absent0"
      })
  void anInterfaceThatIsNotUpYetPasses(String flag) {
    Run run = Run.batsnet("relay", "--check", "--strict", "--to=127.0.0.1", "--insecure", flag);

    assertThat(run.status()).isZero();
    assertThat(run.err()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "relay --to=127.0.0.1 --key=DIR/relay.key --port=7700, the port that this node listens on",
    "relay --to=127.0.0.1 --key=DIR/relay.key --insecure, contradict",
    "relay --to=127.0.0.1 --insecure --emulate-loss-sr=1 --emulate-schedule=a, not both",
    "receive --out=in --group=10.0.0.1, no multicast group",
    "receive --out=in --group=239.77.0.1 --listen=[fe80::2%absent0]:9, hears no multicast",
    "receive --out=in --key=DIR/relay.key, is a relay's key",
    "receive --out=- --insecure --json, cannot share",
    "receive --out=udp://:5600 --insecure --once, does not go with",
    "send --to=127.0.0.1 --key=DIR/relay.key, is a relay's key",
    "send file - --to=127.0.0.1 --insecure, cannot go with other paths"
  })
  void settingsThatCanNeverStartAreShownAndRefused(String words, String cause) {
    Run run = check(words);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).contains("(flag)");
    assertThat(run.err()).hasLineCount(1).contains(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "relay --to=127.0.0.1, missing --key",
    "relay --to=127.0.0.1 --key=DIR/missing.key, missing.key",
    "receive --out=in, missing --key",
    "receive --out=in --insecure --emulate-schedule=DIR/missing.csv, missing.csv",
    "send --to=127.0.0.1 --key=DIR/missing.key, missing.key"
  })
  void aFileThatMayComeLaterFailsOnlyAStrictCheck(String words, String cause) {
    Run lenient = check(words);
    Run strict = check(words + " --strict");

    assertThat(lenient.status()).isZero();
    assertThat(lenient.err()).contains("warning", cause);
    assertThat(strict.status()).isEqualTo(2);
    assertThat(strict.err()).contains(cause).doesNotContain("warning");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "relay --to=127.0.0.1 --key=DIR/relay.key",
        "relay --to=127.0.0.1 --key=DIR/endpoint.key",
        "receive --out=in --key=DIR/endpoint.key",
        "send --to=127.0.0.1 --key=DIR/endpoint.key"
      })
  void aKeyThatServesPassesAStrictCheck(String words) {
    Run run = check(words + " --strict");

    assertThat(run.status()).isZero();
    assertThat(run.err()).isEmpty();
  }

  private static Run check(String words) {
    return Run.batsnet(
        Stream.of((words + " --check").split(" "))
            .map(word -> word.replace("DIR", keys.toString()))
            .toArray(String[]::new));
  }
}
