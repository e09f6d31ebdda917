package batsnet.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.slf4j.simple.SimpleServiceProvider;

/** SLF4J prints warnings of its own if one thread logs while another is still starting it. */
class LogStartTest {
  @Test
  void theLogIsReadyBeforeASecondThreadStarts() throws IOException {
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dslf4j.provider=" + ThreadListingProvider.class.getName(),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "relay",
                "--help")
            .redirectErrorStream(true)
            .start();

    assertThat(new String(java.getInputStream().readAllBytes(), UTF_8))
        .contains("running: main")
        .doesNotContain("running: batsnet", "SLF4J(W)");
  }

  /** Names the threads that run while the log starts. */
  public static final class ThreadListingProvider extends SimpleServiceProvider {
    @Override
    public void initialize() {
      Thread.getAllStackTraces()
          .keySet()
          .forEach(each -> System.out.println("running: " + each.getName()));
      super.initialize();
    }
  }
}
