package batsnet.internal.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.cli.Run;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The service runs {@code relay --check} before any interface is up, and stays down if it fails.
 */
class CheckAtBootTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--to=fe80::3%absent0",
        "--listen=[fe80::2%absent0]:9",
        "--group=ff02::77%absent0"
      })
  void anInterfaceThatIsNotUpYetPasses(String flag) {
    Run run = Run.batsnet("relay", "--check", "--to=127.0.0.1", "--rate=1mbit", "--insecure", flag);

    assertThat(run.status()).isZero();
    assertThat(run.err()).isEmpty();
  }

  @Test
  void aKeyThatCannotBeReadDrawsAWarning(@TempDir Path folder) {
    String key = "--key=" + folder.resolve("missing.key");
    Run run = Run.batsnet("relay", "--check", "--to=127.0.0.1", "--rate=1mbit", key);

    assertThat(run.status()).isZero();
    assertThat(run.err()).contains("warning", "missing.key");
  }
}
