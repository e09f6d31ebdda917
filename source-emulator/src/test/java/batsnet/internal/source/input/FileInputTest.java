package batsnet.internal.source.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assumptions.assumeThat;

import batsnet.internal.text.Utf8Paths;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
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

  @ParameterizedTest
  @ValueSource(ints = {5000, 10_000})
  void aChangeToWhatAnEarlierPassHasReadIsAFailure(int readBefore) throws IOException {
    byte[] content = new byte[10_000];
    Files.write(file, content);
    try (Input input = FileInput.open(file, "f")) {
      readFromStart(input, readBefore);
      content[readBefore - 1] = 1;
      Files.write(file, Arrays.copyOf(content, 11_000));
      assertThatThrownBy(() -> readFromStart(input, 10_000)).hasMessageContaining("changed");
    }
  }

  @Test
  void aLogThatGrowsCanBeReadAgainAndAgain() throws IOException {
    byte[] content = new byte[10_000];
    new SplittableRandom(1).nextBytes(content);
    Files.write(file, content);
    try (Input input = FileInput.open(file, "f")) {
      for (int bytes : List.of(5000, 100, 10_000, 7000, 10_000)) {
        assertThat(readFromStart(input, bytes)).isEqualTo(Arrays.copyOf(content, bytes));
        Files.writeString(file, "more", StandardOpenOption.APPEND);
      }
    }
  }

  /** Each version is longer than the last, and starts with its own length. */
  @Test
  void aFileThatIsReplacedWhileBeingOpenedIsReadWhole() throws IOException {
    replaceWithVersion(4);
    var writer =
        CompletableFuture.runAsync(
            () -> IntStream.range(5, 1000).forEach(this::replaceWithVersion));
    try {
      while (!writer.isDone()) {
        try (Input input = FileInput.open(file, "f")) {
          byte[] content = readFromStart(input, (int) input.size());
          assertThat(content.length).isEqualTo(ByteBuffer.wrap(content).getInt());
        }
      }
    } finally {
      writer.join();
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

  @ParameterizedTest
  @ValueSource(ints = {6000, 9999})
  void aFileThatIsSavedAgainAndGrowsIsNoLog(int changedAt) throws IOException {
    byte[] longer = new byte[11_000];
    longer[changedAt] = 1;
    Files.write(file, new byte[10_000]);
    try (Input input = FileInput.open(file, "f")) {
      Files.write(file, longer, StandardOpenOption.WRITE);
      assertThatThrownBy(() -> readFromStart(input, 10_000)).hasMessageContaining("changed");
    }
  }

  private void replaceWithVersion(int length) {
    try {
      Path next =
          Files.write(folder.resolve("next"), ByteBuffer.allocate(length).putInt(length).array());
      Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] readFromStart(Input input, int bytes) throws IOException {
    ByteBuffer content = ByteBuffer.allocate(bytes);
    byte[] chunk = new byte[768];
    while (content.hasRemaining()) {
      int wanted = Math.min(chunk.length, content.remaining());
      content.put(chunk, 0, input.read(content.position(), chunk, wanted));
    }
    return content.array();
  }
}
