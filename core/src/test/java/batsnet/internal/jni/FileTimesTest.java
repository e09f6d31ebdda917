package batsnet.internal.jni;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import batsnet.internal.text.Utf8Paths;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Instant;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The dates are within what ext4, XFS, Btrfs and tmpfs hold. */
class FileTimesTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1969-12-31T23:59:59.5Z",
        "1902-01-01T00:00:00.000000001Z",
        "2400-01-01T00:00:00.123456789Z"
      })
  void anyDateIsSetAndReadToTheNanosecond(Instant time) throws IOException {
    assumeTrue(FileTimes.keepsLocks(), "no native library");
    Path file = Files.createFile(folder.resolve(Utf8Paths.exact("r\uDCE9 %41")));
    FileTimes.set(file, time);
    assertThat(read(file)).isEqualTo(time);
  }

  @ParameterizedTest
  @CsvSource({
    "1969-12-31T23:59:59.5Z, 1969-12-31T23:59:59Z",
    "2400-01-01T00:00:00.123456789Z, 2400-01-01T00:00:00.123Z"
  })
  void theJdkAloneKeepsTheSecond(Instant time, Instant kept) throws IOException {
    Path file = Files.createFile(folder.resolve("f"));
    FileTimes.setWithJdk(file, time);
    assertThat(read(file)).isEqualTo(kept);
  }

  private static Instant read(Path file) throws IOException {
    return FileTimes.read(file, Files.readAttributes(file, BasicFileAttributes.class));
  }
}
