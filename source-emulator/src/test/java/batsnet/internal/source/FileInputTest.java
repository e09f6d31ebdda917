package batsnet.internal.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assumptions.assumeThat;

import batsnet.internal.text.Utf8Paths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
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
  @ValueSource(strings = {"", "abcdefgh", "abcdefghi"})
  void aChangeWhileBeingReadIsAFailure(String changed) throws IOException {
    try (Input input = FileInput.open(file, "f")) {
      assertThat(input.read(0, buffer, 4)).isEqualTo(4);
      Files.writeString(file, changed);
      assertThatThrownBy(() -> input.read(4, buffer, 4)).hasMessageContaining("changed");
    }
  }

  @Test
  void aChangeThatHidesBehindTheOldSizeAndTimeIsAFailure() throws IOException {
    try (Input input = FileInput.open(file, "f")) {
      Object opened = Files.getAttribute(file, "unix:ctime");
      input.read(0, buffer, 4);
      while (Files.getAttribute(file, "unix:ctime").equals(opened)) {
        Files.writeString(file, "abcdefgh");
      }
      Files.setLastModifiedTime(file, FileTime.fromMillis(0));
      assertThatThrownBy(() -> input.read(4, buffer, 4)).hasMessageContaining("changed");
    }
  }

  @Test
  void aLogThatGrowsIsReadAsItWasAtTheStart() throws IOException {
    try (Input input = FileInput.open(file, "f")) {
      input.read(0, buffer, 4);
      Files.writeString(file, "more", StandardOpenOption.APPEND);
      assertThat(input.read(4, buffer, 4)).isEqualTo(4);
      assertThat(buffer).asString().isEqualTo("5678");
      assertThat(input.read(8, buffer, 4)).isNegative();
    }
  }

  /** The first claims to be empty, and the second to have a page. */
  @ParameterizedTest
  @ValueSource(strings = {"/proc/version", "/sys/devices/system/cpu/online"})
  void aFileThatClaimsAFalseSizeIsReadToItsEnd(String name) throws IOException {
    Path path = Path.of(name);
    assumeThat(path).exists();
    try (Input input = FileInput.open(path, "f")) {
      byte[] content = new byte[4096];
      int length = input.read(0, content, content.length);
      assertThat(input.size()).isEqualTo(Input.UNKNOWN_SIZE);
      assertThat(Arrays.copyOf(content, length)).isEqualTo(Files.readAllBytes(path));
      assertThat(input.read(length, content, content.length)).isNegative();
    }
  }

  @Test
  void aLatin1NameKeepsItsBytes() throws IOException {
    String name = Utf8Paths.name(new byte[] {'r', (byte) 0xE9}, 0, 2);
    Path path = Files.writeString(folder.resolve(Utf8Paths.of(name)), "1");
    assertThat(path.toUri().toString()).endsWith("/r%E9");
    try (Input input = Inputs.open(List.of(path), null, false)) {
      assertThat(Utf8Paths.bytes(input.name())).containsExactly('r', 0xE9);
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
        .hasMessageEndingWith("gone: no such file or folder");
  }
}
