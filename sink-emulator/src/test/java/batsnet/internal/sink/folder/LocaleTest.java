package batsnet.internal.sink.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import batsnet.internal.sink.folder.Sample.Tree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocaleTest {
  private static final String LOCALE = "de_DE.ISO-8859-1";

  /** Stores a tree in the folder that it is given. */
  static final class Sink {
    private Sink() {}

    public static void main(String[] args) throws IOException {
      new Tree().folder("é").file("ü", "1").end().build().send(new FolderStore(Path.of(args[0])));
    }
  }

  @Test
  void namesKeepTheirBytesUnderALocaleThatHasOthersForThem(@TempDir Path root) throws Exception {
    assumeTrue(Files.exists(Path.of("/usr/share/i18n/locales/de_DE")), "no sources of locales");
    run(new ProcessBuilder("localedef", "-i", "de_DE", "-f", "ISO-8859-1", root + "/" + LOCALE));
    var sink =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            Sink.class.getName(),
            root + "/in");
    sink.environment().putAll(Map.of("LOCPATH", root.toString(), "LC_ALL", LOCALE));
    run(sink);
    assertThat(Sample.listing(root.resolve("in"))).containsOnlyKeys("é", "é/ü");
  }

  private static void run(ProcessBuilder command) throws Exception {
    Process process = command.redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
  }
}
