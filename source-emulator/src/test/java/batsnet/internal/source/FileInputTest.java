package batsnet.internal.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileInputTest {
  @TempDir private Path folder;
  private final byte[] buffer = new byte[4];
  private Path file;

  @BeforeEach
  void makeFile() throws IOException {
    file = Files.writeString(folder.resolve("f"), "12345678");
    Files.setLastModifiedTime(file, FileTime.fromMillis(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "abcdefgh", "123456789"})
  void aChangeWhileBeingReadIsAFailure(String changed) throws IOException {
    try (Input input = FileInput.open(file, "f")) {
      assertThat(input.read(0, buffer, 4)).isEqualTo(4);
      Files.writeString(file, changed);
      assertThatThrownBy(() -> input.read(4, buffer, 4)).hasMessageContaining("changed");
    }
  }

  @Test
  void aFileThatIsReplacedOrDeletedIsStillReadWhole() throws IOException {
    try (Input input = FileInput.open(file, "f")) {
      Path next = Files.writeString(folder.resolve("next"), "other");
      Files.move(next, file, StandardCopyOption.REPLACE_EXISTING);
      input.read(0, buffer, 4);
      assertThat(buffer).asString().isEqualTo("1234");
      Files.delete(file);
      input.read(4, buffer, 4);
      assertThat(buffer).asString().isEqualTo("5678");
    }
  }

  @Test
  void aFolderOrAMissingFileIsRefusedByName() {
    assertThatThrownBy(() -> FileInput.open(folder, "f")).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> FileInput.open(folder.resolve("gone"), "f"))
        .hasMessageEndingWith("gone: no such file");
  }
}
