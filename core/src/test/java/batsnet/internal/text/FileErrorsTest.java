package batsnet.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class FileErrorsTest {
  /** Prints whether a write to a full device is known for what it is. */
  static final class FullWrite {
    private FullWrite() {}

    public static void main(String[] args) {
      try (OutputStream full = new FileOutputStream("/dev/full")) {
        full.write(0);
      } catch (IOException e) {
        System.out.println(FileErrors.isDiskFull(e));
      }
    }
  }

  /** The system speaks German only where the C library's translations are installed. */
  @Test
  @EnabledOnOs(OS.LINUX)
  void aFullDiskIsKnownInAnotherLanguage() throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    var command =
        new ProcessBuilder(
            java, "-cp", System.getProperty("java.class.path"), FullWrite.class.getName());
    command.environment().putAll(Map.of("LC_ALL", "C.UTF-8", "LANGUAGE", "de"));

    assertThat(command.start().inputReader().lines()).contains("true");
  }

  @Test
  void anotherFailureIsNoFullDisk() {
    assertThat(FileErrors.isDiskFull(new IOException("Input/output error"))).isFalse();
  }
}
