package batsnet.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  /** Prints whether a read that fails with EIO is known for what it is. */
  static final class FaultyRead {
    private FaultyRead() {}

    public static void main(String[] args) {
      try (InputStream memory = new FileInputStream("/proc/self/mem")) {
        memory.read();
      } catch (IOException e) {
        System.out.println(FileErrors.isDiskFault(e));
      }
    }
  }

  /** The system speaks German only where the C library's translations are installed. */
  @ParameterizedTest
  @ValueSource(classes = {FullWrite.class, FaultyRead.class})
  @EnabledOnOs(OS.LINUX)
  void aFullOrFaultyDiskIsKnownInAnotherLanguage(Class<?> program) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    var command =
        new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), program.getName());
    command.environment().putAll(Map.of("LC_ALL", "C.UTF-8", "LANGUAGE", "de"));

    assertThat(command.start().inputReader().lines()).contains("true");
  }

  @Test
  void anotherFailureIsNoFullDisk() {
    assertThat(FileErrors.isDiskFull(new IOException("Input/output error"))).isFalse();
    assertThat(FileErrors.isDiskFault(new IOException("Invalid argument"))).isFalse();
  }
}
