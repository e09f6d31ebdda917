package batsnet.internal.sink.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import batsnet.internal.sink.folder.Sample.Tree;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocaleTest {
  /** Stores a tree in the folder that it is given. */
  static final class Sink {
    private Sink() {}

    public static void main(String[] args) throws IOException {
      new Tree().folder("é").file("ü", "1").end().build().send(new FolderStore(Path.of(args[0])));
    }
  }

  /** The property is what the JVM makes of LANG=de_DE.ISO-8859-1, which few hosts have. */
  @Test
  void namesKeepTheirBytesUnderALocaleThatHasOthersForThem(@TempDir Path folder) throws Exception {
    Process sink =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dsun.jnu.encoding=ISO-8859-1",
                "-cp",
                System.getProperty("java.class.path"),
                Sink.class.getName(),
                folder.toString())
            .redirectErrorStream(true)
            .start();
    byte[] said = sink.getInputStream().readAllBytes();
    assertThat(sink.waitFor()).as(new String(said, UTF_8)).isZero();
    assertThat(Sample.listing(folder)).containsOnlyKeys("é", "é/ü");
  }
}
