package batsnet.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddingPageTest {
  @TempDir Path folder;

  @Test
  void theExamplePrintsWhatThePageShowsAndEnds() throws Exception {
    Run.batsnet("keygen", folder.toString()).result();
    Path source = Files.writeString(folder.resolve("Embedded.java"), block("java"));
    Path log = folder.resolve("log");
    Process example =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "--class-path=" + System.getProperty("java.class.path"),
                source.toString(),
                folder.resolve("relay.key").toString(),
                "127.0.0.1")
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(example.waitFor(2, TimeUnit.MINUTES)).as("it ends").isTrue();
      assertThat(example.exitValue()).as(Files.readString(log)).isZero();
      assertThat(new String(example.getInputStream().readAllBytes(), UTF_8))
          .isEqualTo(block("text"));
    } finally {
      example.destroyForcibly();
    }
  }

  @Test
  void theExampleNeedsOnlyTheSupportedPackages() throws IOException {
    assertThat(block("java")).doesNotContain("batsnet.internal");
  }

  private static String block(String language) throws IOException {
    Matcher fence =
        Pattern.compile("(?s)```" + language + "\n(.*?)```")
            .matcher(Files.readString(Path.of("../docs/embedding.md")));
    assertThat(fence.find()).as("a block of " + language).isTrue();
    return fence.group(1);
  }
}
