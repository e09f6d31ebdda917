package batsnet.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.core.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r", "\r\r\n", "\u2028"})
  void aRefusalCountsTheLinesThatWereSkipped(String lineEnd) {
    String text = String.join(lineEnd, "```", "# comment", " ", " bad ");
    TextFile file = TextFile.decode("f", text.getBytes(UTF_8), 100);

    String message =
        Refusal.of(
            () ->
                file.forEachLine(
                    (line, number) -> {
                      throw new BadInputException("<" + line + ">");
                    }));

    assertThat(message).isEqualTo("f:4: <bad>");
  }

  @Test
  void readsUpToTheLimitAndNoFurther() throws IOException {
    Path file = Files.writeString(folder.resolve("f"), "12345");

    assertThat(TextFile.read(file, 5).text()).isEqualTo("12345");
    assertThat(Refusal.of(() -> TextFile.read(file, 4)))
        .isEqualTo(file + ": too big; the limit is 4 B");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void anEndlessFileIsRefused() {
    assertThat(Refusal.of(() -> TextFile.read(Path.of("/dev/zero"), 1000))).contains("too big");
  }

  @Test
  void saysWhyAFileCannotBeRead() throws IOException {
    Path zip = Files.write(folder.resolve("f.xlsx"), new byte[] {'P', 'K', 3, 4, 20, 0, 6, 1, 8});

    assertThat(Refusal.of(() -> TextFile.read(zip, 99))).contains("f.xlsx: not a text file");
    assertThat(Refusal.of(() -> TextFile.read(folder, 99))).endsWith(": a folder, not a file");
    assertThat(Refusal.of(() -> TextFile.read(zip.resolve("f"), 99))).contains("cannot be read");
    assertThat(Refusal.of(() -> TextFile.read(folder.resolve("a\nb"), 99)))
        .endsWith("a\\u{a}b: cannot be read: no such file or folder");
  }
}
