package batsnet.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class EmbeddingPageTest {
  @TempDir Path folder;

  /** Each block of Java on the page, with the block of text after it. */
  static Stream<Arguments> examples() throws IOException {
    String page = Files.readString(Path.of("../docs/embedding.md"));
    return Stream.of(page.split("```java\n", -1))
        .skip(1)
        .map(
            section -> {
              Matcher example =
                  Pattern.compile("(?s)(.*?class (\\w+).*?)```\\s*```text\n(.*?)```")
                      .matcher(section);
              assertThat(example.lookingAt()).as("what this prints: %s", section).isTrue();
              return Arguments.of(example.group(2), example.group(1), example.group(3));
            });
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("examples")
  void anExamplePrintsWhatThePageShowsAndEnds(String name, String code, String output)
      throws Exception {
    assertThat(code).doesNotContain("batsnet.internal");
    Run.batsnet("keygen", folder.resolve("keys").toString()).result();
    Path source = Files.writeString(folder.resolve(name + ".java"), code);
    Path log = folder.resolve("log");
    Process example =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "--class-path=" + System.getProperty("java.class.path"),
                source.toString())
            .directory(folder.toFile())
            .redirectError(log.toFile())
            .start();
    try {
      assertThat(example.waitFor(2, TimeUnit.MINUTES)).as("it ends").isTrue();
      assertThat(example.exitValue()).as(Files.readString(log)).isZero();
      assertThat(new String(example.getInputStream().readAllBytes(), UTF_8)).isEqualTo(output);
    } finally {
      example.destroyForcibly();
    }
  }
}
